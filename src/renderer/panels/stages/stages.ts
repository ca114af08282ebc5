import { fieldSoils } from "../../../sim/link/field-soils.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import type { Field, Plan } from "../../../sim/plan/plan.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import type { Command, CommandContext } from "../../feature.ts";
import { closePanel, closeView, useLayout, type Stage } from "../../state/layout.ts";
import { clearSelection } from "../../state/selection.ts";

/** `purpose` heads a stage's panel, and `task` leads to it from another. */
export const STAGES: Record<Stage, { label: string; purpose: string; task: string }> = {
  site: { label: "Site", purpose: "Fields, soils, terrain and maps", task: "Bring in the farm." },
  sensors: {
    label: "Sensors",
    purpose: "What is measured, and where",
    task: "Choose the sensors, and place them.",
  },
  design: {
    label: "Design",
    purpose: "The cheapest plan that works",
    task: "Find the gateways and mountings that work.",
  },
  propose: {
    label: "Propose",
    purpose: "Prices, and a proposal to sign",
    task: "Price it, and write the proposal.",
  },
  install: {
    label: "Install",
    purpose: "Pilot, stake out and hand over",
    task: "Take the plan to the field.",
  },
  check: {
    label: "Check",
    purpose: "Prove it from the server's log",
    task: "Prove that it works, from the server's log.",
  },
};

export const STAGE_NAMES = Object.keys(STAGES) as Stage[];

/** Shows a stage's panel, in place of whatever covers it. */
export function openStage(stage: Stage): void {
  closeView();
  closePanel();
  clearSelection();
  useLayout.setState({ stage });
}

/** The fields of which some land takes the plan's default soil. */
export function fieldsWithoutSoil(plan: Plan): Field[] {
  const site = new SiteSoils(plan);
  return plan.fields.filter((field) => fieldSoils(plan, site, field).includes(null));
}

/** Whether the plan has no soil at all, or only an assumed one under a whole field. */
export function needsSoil(plan: Plan): boolean {
  if (plan.soils.length > 0 && plan.defaultSoil === "first") return false;
  const site = new SiteSoils(plan);
  if (plan.nodes.length > 0 && plan.nodes.every((node) => site.nameAt(node) !== null)) return false;
  return plan.fields.some((field) => fieldSoils(plan, site, field).every((soil) => soil === null));
}

/** The first stage that has something missing before the plan can be simulated, or null. */
export function unfinishedStage(plan: Plan): Stage | null {
  const hasNodes = nodeCount(plan) > 0;
  if (hasNodes && plan.gateways.length > 0) return null;
  if ((!hasNodes && plan.fields.length === 0) || needsSoil(plan)) return "site";
  return hasNodes ? "design" : "sensors";
}

export const useStage = () => useLayout((state) => state.stage);

export interface NextStep {
  reason: string;
  command: Command;
}

export function nextStepOf(stage: Stage, commands: Command[], context: CommandContext): NextStep | null {
  for (const command of commands) {
    const reason =
      command.stage === stage && !command.disabledReason?.(context) && command.nextStep?.(context);
    if (reason) return { reason, command };
  }
  return null;
}

/** The next step towards a first result, or null once the plan has nodes and a gateway. */
export function firstStepOf(commands: Command[], context: CommandContext | null): NextStep | null {
  const stage = context && unfinishedStage(context.plan);
  return stage && nextStepOf(stage, commands, context);
}
