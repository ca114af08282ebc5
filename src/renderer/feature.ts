import type { LucideIcon } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import type { UnitSystem } from "../sim/base/units.ts";
import type { ProblemCode } from "../sim/checks/problem.ts";
import type { NodeResult, SimulationResult } from "../sim/network/result.ts";
import type { Plan, PlanNode } from "../sim/plan/plan.ts";
import type { Project } from "../sim/plan/project.ts";
import type { Evaluation } from "../sim/results/evaluate.ts";
import type { Health } from "../sim/survey/health/result.ts";
import type { Computed } from "./state/computed.ts";
import type { Stage } from "./state/layout.ts";
import type { Selection, SelectionKind } from "./state/selection.ts";
import type { Term } from "./ui/glossary.ts";

export type { Stage };

/**
 * What `features/<name>/index.tsx` exports as its default. That file loads at start-up, so heavy components
 * come through React's `lazy`: every slot has its own suspense and error boundary.
 * A side panel or a full view is opened by a command, with `openPanel` or `openView` of `state/layout.ts`.
 */
export interface Feature {
  topBar?: TopBarItem[];
  commands?: Command[];
  facts?: StageFacts[];
  inspector?: InspectorSection[];
  /** A few words or a small button in the summary strip, after the counts of nodes. */
  summary?: ComponentType[];
  columns?: TableColumn[];
  /** Mounted while a project is open: dialogs and listeners. */
  mounted?: ComponentType[];
  /** Mounted on the start screen too. */
  alwaysMounted?: ComponentType[];
  /** Rendered inside the map, where it may use all of `map/map-feature.ts`. */
  map?: ComponentType;
}

/** One short line of a stage's panel: "42 nodes", or "Level ground". */
export interface StageFact {
  text: string;
  /** Lists it under "Assumed" in place of "Known". */
  assumed?: boolean;
}

export interface StageFacts {
  stage: Stage;
  /** The built-in facts are at 10. Default 50. */
  order?: number;
  /** Called on every change, so it has to be quick. For a result that takes work, add an `InspectorSection`. */
  list(context: CommandContext & { units: UnitSystem }): StageFact[];
}

/** A control of at most about 150 px. */
export interface TopBarItem {
  id: string;
  /** Beside the project's name, or on the map beside the dry / typical / wet switch. */
  place: "project" | "view";
  order?: number;
  Component: ComponentType;
}

export interface CommandContext {
  project: Project;
  plan: Plan;
  selection: Selection | null;
  evaluation: Evaluation | null;
  /** The verdicts from the logs. It has a value only in the Check stage. */
  health: Computed<Health | null> | null;
}

export interface Command {
  id: string;
  label: string;
  /** One line, for the tooltip or the menu. */
  hint?: string;
  icon?: LucideIcon;
  /** "Mod+Shift+Z", "G" or "Delete"; Mod is Ctrl, or ⌘ on a Mac. It does not fire while the user types. */
  shortcut?: string;
  /** A button in the top bar, for what every stage needs, or an entry of the Export or the main menu. */
  place?: "bar" | "export" | "menu";
  /** Gives it a button in that stage's panel. */
  stage?: Stage;
  /** Why it is what to do next, in one sentence, or null. A stage offers the first such command, by `order`. */
  nextStep?(context: CommandContext): string | null | false | undefined;
  /** As a next step, it has a button beside it that goes on to the next stage. */
  optional?: boolean;
  /** Offers it as a remedy beside the problems with these codes. */
  remedies?: ProblemCode[];
  /** Keeps it out of the stage's list while it is not the next step. */
  onlyAsNextStep?: boolean;
  /** Default 50. */
  order?: number;
  /** Why it cannot run now: "Place a gateway first." */
  disabledReason?(context: CommandContext): string | null | undefined;
  /** What it throws is shown to the user. */
  run(context: CommandContext): unknown;
}

export interface InspectorSection {
  id: string;
  /** A stage's sections show in its panel, while nothing is selected. "plan" is the same as "design". */
  kind: SelectionKind | Stage | "plan";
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
  shown?(plan: Plan, result: SimulationResult | null): boolean;
  /** What it sorts by, and the filter searches if it is text. */
  value(row: NodeRow): string | number | null | undefined;
  cell?(row: NodeRow, units: UnitSystem): ReactNode;
}
