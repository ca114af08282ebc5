import type { Plan } from "../../../sim/plan/plan.ts";
import { clearSelection, useSelection } from "../../state/selection.ts";
import { deleteItems } from "../../state/selection-actions.ts";
import { attempt, toast } from "../../ui/index.ts";
import { describe, mapSelection, selectedArea, submit } from "../editing.ts";
import { positionOf, removeCorner, type Handle } from "./corners.ts";
import { boundaryChange } from "./drags.ts";
import { useTool } from "./tool.ts";

export function deleteCorner(plan: Plan, handle: Handle): void {
  const area = selectedArea(plan);
  if (!area || handle.midpoint || !positionOf(area.boundary, handle)) return;
  const boundary = removeCorner(area.boundary, handle);
  useTool.setState({ handle: null });
  if (boundary)
    void submit(`Remove a corner of ${area.name}`, boundaryChange(area.list, area.name, boundary));
  else toast(`${area.name} needs at least three corners.`, { severity: "note" });
}

export function deleteSelection(): void {
  const { selection } = useSelection.getState();
  const onMap = mapSelection(selection);
  if (!selection || !(onMap || selection.list === "scatter")) return;
  clearSelection();
  void attempt(() => deleteItems(selection, onMap ? describe(onMap.list, onMap.names) : "scatter"));
}
