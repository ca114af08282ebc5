import type { Moisture } from "../../../sim/plan/plan.ts";
import { cancelDrag, removeLastPoint } from "../../map/tools/tool.ts";
import { usePreferences } from "../../state/preferences.ts";
import {
  edit,
  openProject,
  openProjectFile,
  redo,
  saveProjectAs,
  undo,
  useProject,
} from "../../state/project.ts";
import { attempt, toast } from "../../ui/index.ts";

const sayWhere = () =>
  toast(`You are now working on a copy, at ${useProject.getState().open?.path}`, { severity: "note" });

/** A page cannot write to a file that it was handed, so in the browser it goes on in a copy. */
export async function chooseProject(): Promise<void> {
  if (usePreferences.getState().host === "desktop") return void (await openProject());
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".loamlink" });
  input.addEventListener("change", () => attempt(() => openProjectFile(input.files![0]).then(sayWhere)));
  input.click();
}

export async function saveCopy(): Promise<void> {
  if (await saveProjectAs()) sayWhere();
}

export function setMoisture(moisture: Moisture): Promise<void> {
  return edit(`Switch to ${moisture} soil`, ({ settings }) =>
    settings.moisture === moisture ? [] : [{ kind: "settings", values: { moisture } }],
  );
}

/** Takes back the drag or the corner in progress on the map, or else the last stored edit. */
export const undoLast = () => cancelDrag() || removeLastPoint() || undo();

export const redoLast = () => cancelDrag() || redo();
