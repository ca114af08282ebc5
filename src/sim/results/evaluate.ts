import { groundProblems } from "../checks/ground.ts";
import { logProblems } from "../checks/logs.ts";
import { placeProblems } from "../checks/place.ts";
import type { Problem } from "../checks/problem.ts";
import { resultProblems } from "../checks/result.ts";
import { wetSeasonProblems } from "../checks/season.ts";
import { missingProblems, setupProblems } from "../checks/setup.ts";
import { calibrationProblems, surveyProblems } from "../checks/survey.ts";
import { tillageProblems } from "../checks/tillage.ts";
import { chanceOf, type Outlook } from "../link/chance.ts";
import type { SimulationResult } from "../network/result.ts";
import type { Measurement, Settings } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { judgeTests, testsByNode, type Tested } from "../survey/tested.ts";
import { simulate, type SimulateOptions } from "./simulate.ts";
import { workingNodes } from "./working.ts";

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

/** Lets the measurements correct a result's chances, and adds the problems that it shows to those known before it. */
export function withResult(
  site: Site,
  known: Problem[],
  result: SimulationResult,
  measurements: readonly Measurement[] = [],
): Evaluation & { result: SimulationResult } {
  const { settings } = site.plan;
  const byNode = testsByNode(site, measurements);
  const surveyed = surveyProblems(settings, result.nodes, byNode);
  return {
    result: withTests(settings, result, byNode),
    problems: worstFirst([
      ...logProblems(site, result.nodes),
      ...surveyed,
      ...resultProblems(site.plan, result),
      ...known,
    ]),
  };
}

/** The result with the chances of its tested nodes, and its count of working nodes, following their tests. */
export function withTests(
  settings: Settings,
  result: SimulationResult,
  byNode: ReadonlyMap<string | null, Tested[]>,
): SimulationResult {
  if (byNode.size === 0) return result;
  const outlooks = new Map<string, Outlook>();
  const nodes = result.nodes.map((node) => {
    const test = byNode.has(node.name) && judgeTests(settings, node, byNode.get(node.name)!);
    if (!test) return node;
    outlooks.set(node.name, test.outlook);
    return { ...node, tested: test.tested, chance: chanceOf(test.outlook) };
  });
  return { ...result, nodes, working: workingNodes(settings, nodes, outlooks) };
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
