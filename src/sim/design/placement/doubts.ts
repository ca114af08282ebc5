import { listed } from "../../base/words.ts";
import { groundProblems } from "../../checks/ground.ts";
import { resultProblems } from "../../checks/result.ts";
import type { SimulationResult } from "../../network/result.ts";
import type { Gateway } from "../../plan/plan.ts";
import { apartM } from "./land.ts";
import type { PlacementTask } from "./task.ts";

/** The problems that make a count of reliable nodes less sure than it looks. */
const DOUBTS = new Set([
  "optimisticModel",
  "fixedWater",
  "noSoil",
  "soilModelRange",
  "nearLayerJump",
  "coarseTerrain",
  "reliableByTerrainGain",
  "fewReadings",
]);
/** Gateways nearer than this are likely to share their power and backhaul, and what blocks their links. */
const SIDE_BY_SIDE_M = 50;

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
      .filter((other) => apartM(gateway, other) < SIDE_BY_SIDE_M)
      .map((other) => `${gateway.name} beside ${other.name}`),
  );
  if (pairs.length === 0) return [];
  return [
    `Some gateways stand side by side: ${listed(pairs)}. One covers for a fault in the other, but a power cut, lightning or a new obstacle can silence both. To part them, draw a no-go area or mark the sites to use.`,
  ];
}
