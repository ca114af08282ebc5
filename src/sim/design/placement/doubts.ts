import { listed } from "../../base/words.ts";
import { groundProblems } from "../../checks/ground.ts";
import type { ProblemCode } from "../../checks/problem.ts";
import { resultProblems } from "../../checks/result.ts";
import type { SimulationResult } from "../../network/result.ts";
import type { Gateway } from "../../plan/plan.ts";
import { apartM, REDUNDANT_SPACING_M } from "./land.ts";
import type { PlacementTask } from "./task.ts";

/** The problems that make a count of reliable nodes less sure than it looks. */
const DOUBTS = new Set<ProblemCode>([
  "optimisticModel",
  "fixedWater",
  "noSoil",
  "soilModelRange",
  "nearLayerJump",
  "aboveTillage",
  "coarseTerrain",
  "reliableByTerrainGain",
  "fewReadings",
]);

/** What the user should know before trusting a plan with the `added` gateways. */
export function doubtsAbout(
  task: PlacementTask,
  added: Gateway[],
  result: SimulationResult | null,
): string[] {
  const plan = { ...task.site.plan, gateways: [...task.site.plan.gateways, ...added] };
  const problems = [
    ...groundProblems({ ...task.site, plan }),
    ...(result ? resultProblems(plan, result) : []),
  ];
  return [
    ...problems.filter(({ code }) => DOUBTS.has(code)).map(({ message }) => message),
    ...(task.options.gatewaysPerNode > 1 ? sideBySide(plan.gateways) : []),
  ];
}

function sideBySide(gateways: readonly Gateway[]): string[] {
  const pairs = gateways.flatMap((gateway, i) =>
    gateways
      .slice(i + 1)
      .filter((other) => apartM(gateway, other) < REDUNDANT_SPACING_M)
      .map((other) => `${gateway.name} beside ${other.name}`),
  );
  if (pairs.length === 0) return [];
  return [
    `Gateways that stand side by side count as one, since a power cut, lightning or a new obstacle can silence both: ${listed(pairs)}.`,
  ];
}
