import { InputError, type Progress } from "../../sim/base/errors.ts";
import { sumOf } from "../../sim/base/statistics.ts";
import type { UnitSystem } from "../../sim/base/units.ts";
import type { Problem, ProblemCode } from "../../sim/checks/problem.ts";
import { quoteFor, type Quote } from "../../sim/design/price/quote.ts";
import { createLinkEngine } from "../../sim/link/engine.ts";
import { nodeLinks, type BestLink } from "../../sim/link/node-links.ts";
import type { NodeStatus } from "../../sim/link/status.ts";
import type { NodeResult, SimulationResult } from "../../sim/network/result.ts";
import type { Measurement, Moisture, Plan, PlanNode } from "../../sim/plan/plan.ts";
import type { Project } from "../../sim/plan/project.ts";
import { scatterNodes, type SimulatedNode } from "../../sim/plan/scatter.ts";
import { MOISTURES } from "../../sim/plan/schema/values.ts";
import type { Site } from "../../sim/plan/site.ts";
import { evaluate } from "../../sim/results/evaluate.ts";
import { evaluateForExport, type ExportContext } from "./context.ts";

/** A test did not hear it; or it is predicted to be reliable, and a survey or the logs found otherwise. */
export type Doubt = "notHeard" | "survey" | "logs";

export interface NodeFinding {
  node: SimulatedNode;
  /** Null for a node that a scatter drew. */
  planned: PlanNode | null;
  result: NodeResult | null;
  /** Its result in wet soil, when the plan is set to something drier. */
  whenWet: NodeResult | null;
  measurements: Measurement[];
  /** What was found on site that speaks against the prediction. */
  doubt: Doubt | null;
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
  quote: Quote;
}

/** Maps the progress of one step onto its part of the whole. */
export const stage =
  (progress: Progress, from: number, to: number, usualText?: string): Progress =>
  (fraction, text) =>
    progress(from + (to - from) * fraction, text ?? usualText);

export function inSoil(site: Site, moisture: Moisture): Site {
  return { ...site, plan: { ...site.plan, settings: { ...site.plan.settings, moisture } } };
}

/** Simulates the plan, and again in wet soil if it is set to something drier. */
export function gatherFindings(context: ExportContext): Findings {
  const { site, project, progress } = context;
  const { plan } = site;
  const drier = plan.settings.moisture !== "wet" && plan.settings.vwcPct === null;
  const { result, problems } = evaluateForExport({
    ...context,
    progress: stage(progress, 0, drier ? 0.15 : 0.3),
  });
  const wetResult =
    result && drier
      ? evaluate(inSoil(site, "wet"), {
          measurements: project.measurements,
          progress: stage(progress, 0.15, 0.3),
        }).result
      : null;

  return findingsFrom(context, { result, wetResult, problems });
}

export function findingsFrom(
  { site, project, units }: ExportContext,
  { result, wetResult, problems }: Pick<Findings, "result" | "wetResult" | "problems">,
): Findings {
  const { plan } = site;
  if ([plan.fields, plan.gateways, plan.nodes, plan.scatter].every((items) => items.length === 0))
    throw new InputError("The plan is empty, so there is nothing to show. Add a field, a node or a gateway.");
  const namedBy = (wanted: ProblemCode) =>
    new Set(problems.flatMap(({ code, subjects }) => (code === wanted && subjects?.names) || []));
  const [bySurvey, byLogs] = [namedBy("surveyDisagrees"), namedBy("logsDisagree")];
  function doubtAbout(name: string, own?: NodeResult): Doubt | null {
    if (byLogs.has(name)) return "logs";
    return own?.tested === "notHeard" ? "notHeard" : bySurvey.has(name) ? "survey" : null;
  }
  const measured = Map.groupBy(project.measurements, ({ node }) => node);
  const nodes = [...plan.nodes, ...(result ? scatterNodes(plan) : [])].map((node, at) => ({
    node,
    planned: plan.nodes[at] ?? null,
    result: result?.nodes[at] ?? null,
    whenWet: wetResult?.nodes[at] ?? null,
    measurements: measured.get(node.name) ?? [],
    doubt: doubtAbout(node.name, result?.nodes[at]),
  }));
  const quote = quoteFor(plan, result?.nodes, units);
  return { site, plan, project, units, result, wetResult, problems, nodes, quote };
}

/** Finds a node's link in each moisture, at the gateway and spreading factor that it would use there. */
export function linksByMoisture(site: Site): (node: SimulatedNode) => Record<Moisture, BestLink> {
  const { settings, gateways } = site.plan;
  const engines = MOISTURES.map((moisture) => createLinkEngine(inSoil(site, moisture)));
  return (node) => {
    const [dry, typical, wet] = engines.map((engine) => nodeLinks(engine, settings, node, gateways).best!);
    return { dry, typical, wet };
  };
}

export const countOf = (result: SimulationResult, status: NodeStatus) =>
  sumOf(result.nodes, (node) => Number(node.status === status));

/** Whether it falls short in the plan's soil, or would in wet soil. */
export const isAtRisk = ({ result, whenWet }: NodeFinding) =>
  [result, whenWet].some((outcome) => outcome && outcome.status !== "reliable");

/** The problems that the report lists as warnings, and that page one counts. */
export const warningsOf = ({ problems }: Findings) => problems.filter(({ severity }) => severity !== "note");

/** Whether the plan's extra loss, fading and spreads are still those of its calibration. */
export function calibrationHolds({ calibration, settings }: Plan): boolean {
  return (
    calibration !== null &&
    (["extraLossDb", "fadingDb", "siteDb", "placeDb"] as const).every(
      (key) => Math.abs((calibration[key] ?? settings[key]) - settings[key]) < 0.06,
    )
  );
}
