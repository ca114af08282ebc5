import { listed } from "../../base/words.ts";
import { groundProblems } from "../../checks/ground.ts";
import { logProblems } from "../../checks/logs.ts";
import type { ProblemCode } from "../../checks/problem.ts";
import { resultProblems } from "../../checks/result.ts";
import { wetSeasonProblems } from "../../checks/season.ts";
import { calibrationProblems, surveyProblems } from "../../checks/survey.ts";
import { tillageProblems } from "../../checks/tillage.ts";
import { apartM } from "../../geo/geodesy.ts";
import type { NodeResult, SimulationResult } from "../../network/result.ts";
import type { Gateway } from "../../plan/plan.ts";
import type { Site } from "../../plan/site.ts";
import type { Comparison } from "../../survey/compare.ts";
import { REDUNDANT_SPACING_M } from "./land.ts";
import type { Brief } from "./task.ts";

/** The problems that make a count of reliable nodes less sure than it looks. */
const DOUBTS = new Set<ProblemCode>([
  "logsDisagree",
  "surveyDisagrees",
  "surveyWeaker",
  "calibrationOutdated",
  "seasonWetterThanWet",
  "optimisticModel",
  "fixedWater",
  "noSoil",
  "fieldsWithoutSoil",
  "soilModelRange",
  "nearLayerJump",
  "aboveTillage",
  "coarseTerrain",
  "reliableByTerrainGain",
  "fewReadings",
]);

/** What the user should know before trusting a proposed plan. */
export function doubtsAbout(
  { options, logFaults }: Brief,
  site: Site,
  result: SimulationResult | null,
  tests: ReadonlyMap<string | null, readonly Comparison[]>,
): string[] {
  const { plan } = site;
  const nodes = result?.nodes ?? [];
  const onSite = [...logProblems(logFaults, nodes), ...surveyProblems(plan.settings, nodes, tests)];
  const named = new Set(onSite.flatMap(({ subjects }) => subjects?.names ?? []));
  const problems = [
    ...onSite,
    ...calibrationProblems(site),
    ...groundProblems(site),
    ...tillageProblems(plan),
    ...wetSeasonProblems(plan),
    ...(result ? resultProblems(plan, result) : []),
  ];
  return [
    ...notHeard(nodes.filter(({ name }) => !named.has(name))),
    ...problems.filter(({ code }) => DOUBTS.has(code)).map(({ message }) => message),
    ...(options.gatewaysPerNode > 1 ? sideBySide(plan.gateways) : []),
  ];
}

function notHeard(nodes: readonly NodeResult[]): string[] {
  const names = nodes
    .filter(({ status, tested }) => status === "reliable" && tested === "notHeard")
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [
    `Counted as reliable, but not heard in a test: ${listed(names)}. Trust the test: calibrate, or check the radio and measure again.`,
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
    `Gateways that stand side by side count as one, since a power cut, lightning or a new obstacle can stop both: ${listed(pairs)}.`,
  ];
}
