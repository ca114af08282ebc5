import { groundProblems } from "../checks/ground.ts";
import { findLogFaults, logProblems } from "../checks/logs.ts";
import { placeProblems } from "../checks/place.ts";
import type { Problem } from "../checks/problem.ts";
import { resultProblems } from "../checks/result.ts";
import { wetSeasonProblems } from "../checks/season.ts";
import { missingProblems, setupProblems } from "../checks/setup.ts";
import { calibrationProblems, surveyProblems } from "../checks/survey.ts";
import { tillageProblems } from "../checks/tillage.ts";
import type { SimulationResult } from "../network/result.ts";
import type { Measurement } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { testsByNode } from "../survey/tested.ts";
import { simulate, type SimulateOptions } from "./simulate.ts";
import { withEvidence } from "./working.ts";

/** What the window shows for a plan. There is no result while a problem is an error. */
export interface Evaluation {
  result: SimulationResult | null;
  problems: Problem[];
}

const SEVERITIES: Problem["severity"][] = ["error", "warning", "note"];

const worstFirst = (problems: Problem[]) =>
  problems.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

/** The problems that can be known without simulating, worst first. */
export function planProblems(site: Site, maxUplinks?: number): Problem[] {
  const { plan } = site;
  const setup = setupProblems(plan, maxUplinks);
  // A scatter that is too large to simulate is too large to look up soils for.
  const simulable = !setup.some(({ severity }) => severity === "error");
  return worstFirst([
    ...missingProblems(plan),
    ...setup,
    ...placeProblems(plan),
    ...groundProblems(site),
    ...tillageProblems(plan),
    ...calibrationProblems(site),
    ...(simulable ? wetSeasonProblems(plan) : []),
  ]);
}

/** Lets measurements and logs correct a result's chances, and adds the problems that it shows to those known before it. */
export function withResult(
  site: Site,
  known: Problem[],
  result: SimulationResult,
  measurements: readonly Measurement[] = [],
): Evaluation & { result: SimulationResult } {
  const { settings } = site.plan;
  const byNode = testsByNode(site, measurements);
  const logFaults = findLogFaults(site);
  return {
    result: withEvidence(settings, result, byNode, logFaults),
    problems: worstFirst([
      ...logProblems(logFaults, result.nodes),
      ...surveyProblems(settings, result.nodes, byNode),
      ...resultProblems(site.plan, result),
      ...known,
    ]),
  };
}

/** A site's result and all of its problems. A problem that is an error leaves it without a result. */
export function evaluate(
  site: Site,
  {
    measurements,
    ...options
  }: Omit<SimulateOptions, "terrain"> & { measurements?: readonly Measurement[] } = {},
): Evaluation {
  const problems = planProblems(site, options.maxUplinks);
  if (problems.some(({ severity }) => severity === "error")) return { result: null, problems };
  return withResult(site, problems, simulate(site.plan, { ...options, terrain: site.terrain }), measurements);
}
