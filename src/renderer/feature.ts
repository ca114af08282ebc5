import type { LucideIcon } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import type { UnitSystem } from "../sim/base/units.ts";
import type { NodeResult } from "../sim/network/result.ts";
import type { Plan, PlanNode } from "../sim/plan/plan.ts";
import type { Project } from "../sim/plan/project.ts";
import type { Evaluation } from "../sim/results/evaluate.ts";
import type { Selection, SelectionKind } from "./state/selection.ts";
import type { Term } from "./ui/glossary.ts";

/**
 * What `features/<name>/index.tsx` exports as its default. That file loads at start-up, so heavy components
 * come through React's `lazy`: every slot has its own suspense and error boundary.
 * A side panel or a full view is opened by a command, with `openPanel` or `openView` of `state/layout.ts`.
 */
export interface Feature {
  topBar?: TopBarItem[];
  commands?: Command[];
  inspector?: InspectorSection[];
  columns?: TableColumn[];
  /** Mounted while a project is open: dialogs and listeners. */
  mounted?: ComponentType[];
  /** Mounted on the start screen too. */
  alwaysMounted?: ComponentType[];
  /** Rendered inside the map, where it may use all of `map/map-feature.ts`. */
  map?: ComponentType;
}

/** A control of at most about 150 px. For a plain button, give a command `place: "bar"` instead. */
export interface TopBarItem {
  id: string;
  /** Beside the project's name, or beside the dry / typical / wet switch. */
  place: "project" | "view";
  order?: number;
  Component: ComponentType;
}

export interface CommandContext {
  project: Project;
  plan: Plan;
  selection: Selection | null;
  evaluation: Evaluation | null;
}

export interface Command {
  id: string;
  label: string;
  /** One line, for the tooltip or the menu. */
  hint?: string;
  icon?: LucideIcon;
  /** "Mod+Shift+Z", "G" or "Delete"; Mod is Ctrl, or ⌘ on a Mac. It does not fire while the user types. */
  shortcut?: string;
  /** A button in the top bar, or an entry of the Export or the main menu. Without it, only the shortcut. */
  place?: "bar" | "export" | "menu";
  order?: number;
  /** Why it cannot run now: "Place a gateway first." */
  disabledReason?(context: CommandContext): string | null | undefined;
  /** What it throws is shown to the user. */
  run(context: CommandContext): unknown;
}

export interface InspectorSection {
  id: string;
  /** "plan" shows when nothing is selected. */
  kind: SelectionKind | "plan";
  /** Built in: the result at 10, the main settings up to 30, "Advanced" at 100. Default 50. */
  order?: number;
  /** Renders its own `Section`, or null. */
  Component: ComponentType<{ names: string[] }>;
}

export interface NodeRow {
  node: PlanNode;
  result: NodeResult | undefined;
}

export interface TableColumn {
  id: string;
  title: string;
  /** Built-in columns run from 10 to 90. Default 100. */
  order?: number;
  widthPx?: number;
  numeric?: boolean;
  term?: Term;
  /** Dims the column while results are outdated. */
  fromResult?: boolean;
  /** Hides the column in plans where it has nothing to say. */
  shown?(plan: Plan): boolean;
  /** What it sorts by, and the filter searches if it is text. */
  value(row: NodeRow): string | number | null | undefined;
  cell?(row: NodeRow, units: UnitSystem): ReactNode;
}
