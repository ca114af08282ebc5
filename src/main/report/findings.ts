import { InputError, type Progress } from "../../sim/base/errors.ts";
import { sumOf } from "../../sim/base/statistics.ts";
import type { UnitSystem } from "../../sim/base/units.ts";
import type { Problem } from "../../sim/checks/problem.ts";
import { linkBudget, type Link } from "../../sim/link/budget.ts";
import { createLinkEngine } from "../../sim/link/engine.ts";
import type { NodeStatus } from "../../sim/link/status.ts";
import type { NodeResult, SimulationResult } from "../../sim/network/result.ts";
import type { Measurement, Moisture, Plan, PlanNode } from "../../sim/plan/plan.ts";
import type { Project } from "../../sim/plan/project.ts";
import { scatterNodes, type SimulatedNode } from "../../sim/plan/scatter.ts";
import { MOISTURES } from "../../sim/plan/schema/values.ts";
import type { Site } from "../../sim/plan/site.ts";
import { simulate } from "../../sim/results/simulate.ts";
import { evaluateForExport, type ExportContext } from "./context.ts";

export interface NodeFinding {
  node: SimulatedNode;
  /** Null for a node that a scatter drew. */
  planned: PlanNode | null;
  result: NodeResult | null;
  /** Its result in wet soil, when the plan is set to something drier. */
  whenWet: NodeResult | null;
  measurements: Measurement[];
  /** It is predicted to be reliable, but a survey found otherwise. */
  disproved: boolean;
}

/** All that a report is written from, computed now. */
export interface Findings {
  site: Site;
  plan: Plan;
  project: Project;
  units: UnitSystem;
  /** Null when a problem stops the simulation. */
  result: SimulationResult | null;
  /** The plan simulated again in wet soil, when it is set to something drier. */
  wetResult: SimulationResult | null;
  problems: Problem[];
  nodes: NodeFinding[];
}

/** Maps the progress of one step onto its part of the whole. */
export const stage =
  (progress: Progress, from: number, to: number, usualText?: string): Progress =>
  (fraction, text) =>
    progress(from + (to - from) * fraction, text ?? usualText);

export function inSoil(site: Site, moisture: Moisture): Site {
  return { ...site, plan: { ...site.plan, settings: { ...site.plan.settings, moisture } } };
}

export function gatherFindings(context: ExportContext): Findings {
  const { site, project, units, progress } = context;
  const { plan, terrain } = site;
  if ([plan.fields, plan.gateways, plan.nodes, plan.scatter].every((items) => items.length === 0))
    throw new InputError("The plan is empty, so there is nothing to show. Add a field, a node or a gateway.");

  const drier = plan.settings.moisture !== "wet" && plan.settings.vwcPct === null;
  const { result, problems } = evaluateForExport({
    ...context,
    progress: stage(progress, 0, drier ? 0.15 : 0.3),
  });
  const wetResult =
    result && drier
      ? simulate(inSoil(site, "wet").plan, { terrain, progress: stage(progress, 0.15, 0.3) })
      : null;

  const disproved = new Set(problems.find(({ code }) => code === "surveyDisagrees")?.subjects?.names);
  const measured = Map.groupBy(project.measurements, ({ node }) => node);
  const nodes = [...plan.nodes, ...(result ? scatterNodes(plan) : [])].map((node, at) => ({
    node,
    planned: plan.nodes[at] ?? null,
    result: result?.nodes[at] ?? null,
    whenWet: wetResult?.nodes[at] ?? null,
    measurements: measured.get(node.name) ?? [],
    disproved: disproved.has(node.name),
  }));
  return { site, plan, project, units, result, wetResult, problems, nodes };
}

/** Finds a node's link in each moisture, at the gateway and spreading factor that it would use there. */
export function linksByMoisture(site: Site): (node: SimulatedNode) => Record<Moisture, Link> {
  const { settings, gateways } = site.plan;
  const engines = MOISTURES.map((moisture) => createLinkEngine(inSoil(site, moisture)));
  return (node) => {
    const [dry, typical, wet] = engines.map((engine) =>
      linkBudget(settings, node).link(gateways, engine.losses(node, gateways))!,
    );
    return { dry, typical, wet };
  };
}

export const countOf = (result: SimulationResult, status: NodeStatus) =>
  sumOf(result.nodes, (node) => Number(node.status === status));

/** Whether it falls short in the plan's soil, or would in wet soil. */
export const isAtRisk = ({ result, whenWet }: NodeFinding) =>
  [result, whenWet].some((outcome) => outcome && outcome.status !== "reliable");

/** Whether the plan's extra loss and fading are still those of its calibration. */
export function calibrationHolds({ calibration, settings }: Plan): boolean {
  return (
    calibration !== null &&
    Math.abs(calibration.extraLossDb - settings.extraLossDb) < 0.06 &&
    Math.abs(calibration.fadingDb - settings.fadingDb) < 0.06
  );
}
