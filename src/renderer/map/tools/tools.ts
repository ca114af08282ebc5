import { Grip } from "lucide-react";
import { select } from "../../state/selection.ts";
import { toast } from "../../ui/index.ts";
import { shownPlan } from "../editing.ts";
import { areaAt } from "../items.ts";
import { useMapState } from "../map-state.ts";
import { buildingTool, fieldTool, holeTool, measureTool, noGoTool, treesTool, zoneTool } from "./draw.ts";
import { gatewayTool, nodeTool, siteTool } from "./place.ts";
import { selectTool } from "./select.ts";
import { chooseTool, type Tool } from "./tool.ts";

/** Only picks the field: `FillCard` does the rest. */
export const fillTool: Tool = {
  label: "Node grid",
  icon: Grip,
  shortcut: "R",
  prompt: () => "Click the field to fill with nodes.",
  unavailable: (plan) => (plan.fields.length > 0 ? null : "Draw or import a field first."),
  click({ plan, view, pixel }) {
    const hit = areaAt(plan, view, pixel, ["fields"]);
    if (hit) select("fields", [hit.name]);
  },
};

export const MAIN_TOOLS = [selectTool, fieldTool, nodeTool, fillTool, gatewayTool, measureTool];
export const MORE_TOOLS = [zoneTool, treesTool, buildingTool, siteTool, noGoTool, holeTool];

/** Takes up a tool and gives the map the keyboard, or says why the tool cannot be used. */
export function startTool(tool: Tool): void {
  const reason = tool.unavailable?.(shownPlan());
  if (reason) return void toast(reason, { severity: "note" });
  const { map, picking } = useMapState.getState();
  picking?.answer(null);
  chooseTool(tool === selectTool ? null : tool);
  map?.getContainer().focus({ preventScroll: true });
}

const NAMED_TOOLS = {
  field: fieldTool,
  zone: zoneTool,
  node: nodeTool,
  fill: fillTool,
  gateway: gatewayTool,
  site: siteTool,
  noGo: noGoTool,
};

export function startMapTool(name: keyof typeof NAMED_TOOLS): void {
  startTool(NAMED_TOOLS[name]);
}

export const MAP_SHORTCUTS: { keys: string; label: string }[] = [
  ...[...MAIN_TOOLS, ...MORE_TOOLS].map(({ shortcut, label }) => ({ keys: shortcut, label })),
  { keys: "Arrows", label: "Move the map under the crosshair" },
  { keys: "Enter", label: "Click at the crosshair" },
  { keys: "Shift+Arrows", label: "Nudge the selection" },
  { keys: "PgUp / PgDn", label: "Previous or next item" },
  { keys: ", / .", label: "Previous or next corner" },
  { keys: "Mod+A", label: "Select the nodes in view" },
  { keys: "Delete", label: "Delete the selection" },
  { keys: "+ / −", label: "Zoom" },
  { keys: "Home", label: "Show the whole plan" },
  { keys: "Escape", label: "Cancel, or deselect" },
];
