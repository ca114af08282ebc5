import { BookOpen, Copy, FilePlus, FolderOpen, House, Keyboard } from "lucide-react";
import { capitalised } from "../../../sim/base/words.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import type { Command } from "../../feature.ts";
import { closeProject } from "../../state/project.ts";
import { showDialog } from "./dialogs.ts";
import { chooseProject, redoLast, saveCopy, setMoisture, undoLast } from "./project-actions.ts";
import { focusNextRegion } from "./regions.ts";
import { toggleTable } from "./table-layout.ts";

/** A command that reads nothing from the project, and so can run on the start screen too. */
type PlainCommand = Command & { run(): unknown };

export const START_COMMANDS: PlainCommand[] = [
  {
    id: "newProject",
    label: "New project…",
    icon: FilePlus,
    place: "menu",
    order: 1,
    run: () => showDialog("newProject"),
  },
  {
    id: "openProject",
    label: "Open…",
    icon: FolderOpen,
    shortcut: "Mod+O",
    place: "menu",
    order: 2,
    run: chooseProject,
  },
  {
    id: "glossary",
    label: "Glossary",
    icon: BookOpen,
    shortcut: "F1",
    place: "menu",
    order: 90,
    run: () => showDialog("glossary"),
  },
  {
    id: "shortcuts",
    label: "Keyboard shortcuts",
    icon: Keyboard,
    shortcut: "?",
    place: "menu",
    order: 91,
    run: () => showDialog("shortcuts"),
  },
];

export const BUILT_IN_COMMANDS: Command[] = [
  ...START_COMMANDS,
  {
    id: "saveProjectAs",
    label: "Save a copy",
    hint: "Every edit is already saved",
    icon: Copy,
    place: "menu",
    order: 3,
    run: saveCopy,
  },
  { id: "closeProject", label: "Close project", icon: House, place: "menu", order: 4, run: closeProject },
  { id: "undo", label: "Undo", shortcut: "Mod+Z", order: 5, run: undoLast },
  { id: "redo", label: "Redo", shortcut: "Mod+Shift+Z", order: 6, run: redoLast },
  { id: "redoToo", label: "Redo", shortcut: "Mod+Y", order: 7, run: redoLast },
  ...MOISTURES.map((moisture, i) => ({
    id: `${moisture}Soil`,
    label: `${capitalised(moisture)} soil`,
    shortcut: String(i + 1),
    run: () => setMoisture(moisture),
  })),
  { id: "table", label: "Show or hide the table", shortcut: "L", run: toggleTable },
  { id: "nextRegion", label: "Go to the next part of the window", shortcut: "F6", run: focusNextRegion },
];
