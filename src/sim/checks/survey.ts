import { sumOf } from "../base/statistics.ts";
import { formatNumber } from "../base/units.ts";
import { listed } from "../base/words.ts";
import { linkStatus } from "../link/status.ts";
import type { NodeResult } from "../network/result.ts";
import type { Settings } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { isOutdated } from "../survey/calibration/apply.ts";
import { MIN_PLACES } from "../survey/calibration/spreads.ts";
import { shortfallDb, WEAKER_DB, type Comparison } from "../survey/compare.ts";
import type { Problem } from "./problem.ts";

/**
 * Whether a node's own measurements speak against a reliable result: its best gateway found it silent, or so
 * much weaker that the plan's soil leaves it short of the required margin, and no measurement bears the result out.
 */
export function isDisproved(result: NodeResult, own: readonly Comparison[], settings: Settings): boolean {
  const standing = own.filter(({ samePath }) => samePath);
  const isSafe = (row: Comparison) =>
    linkStatus(settings, row.planMarginDb - shortfallDb(row)) === "reliable";
  const bearsOut = (row: Comparison) =>
    row.measuredDbm !== null &&
    (isSafe(row) || (row.gateway === result.gateway && shortfallDb(row) < WEAKER_DB));
  const contradicts = (row: Comparison) => row.gateway === result.gateway && shortfallDb(row) >= WEAKER_DB;
  return result.status === "reliable" && standing.some(contradicts) && !standing.some(bearsOut);
}

/** Each node's measurements. */
type ByNode = ReadonlyMap<string | null, readonly Comparison[]>;

/** Measured nodes may each keep their margin, and still show that the others are predicted too well. */
function weakerSite(nodes: readonly NodeResult[], byNode: ByNode): Problem[] {
  const shortfallsDb = nodes.flatMap(({ name }) => {
    const heard = byNode.get(name)?.filter(({ measuredDbm }) => measuredDbm !== null) ?? [];
    return heard.length > 0 ? sumOf(heard, shortfallDb) / heard.length : [];
  });
  const meanDb = sumOf(shortfallsDb, (db) => db) / shortfallsDb.length;
  if (shortfallsDb.length < MIN_PLACES || meanDb < WEAKER_DB / 2) return [];
  return [
    {
      code: "surveyWeaker",
      severity: "warning",
      message: `Readings are ${formatNumber(meanDb)} dB weaker than predicted, on average over ${shortfallsDb.length} nodes, so the other results are too good. Calibrate.`,
      fixes: [],
    },
  ];
}

export function surveyProblems(settings: Settings, nodes: readonly NodeResult[], byNode: ByNode): Problem[] {
  return [...weakerSite(nodes, byNode), ...disprovedNodes(settings, nodes, byNode)];
}

function disprovedNodes(settings: Settings, nodes: readonly NodeResult[], byNode: ByNode): Problem[] {
  const names = nodes
    .filter((result) => isDisproved(result, byNode.get(result.name) ?? [], settings))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [
    {
      code: "surveyDisagrees",
      severity: "warning",
      message: `A survey found no signal, or too little, where the plan predicts a reliable link: ${listed(names, 3)}. Trust the survey: calibrate, or check the radio and measure again.`,
      subjects: { list: "nodes", names },
      fixes: [],
    },
  ];
}

export function calibrationProblems({ plan, terrain }: Site): Problem[] {
  if (!isOutdated(plan, terrain.length > 0)) return [];
  return [
    {
      code: "calibrationOutdated",
      severity: "warning",
      message: `The calibration of ${plan.calibration!.date} was fitted to an older terrain model, and makes up for errors that this one does not have. Calibrate again from the same measurements.`,
      fixes: [],
    },
  ];
}
