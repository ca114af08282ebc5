// What a node's own measurements say of its chance.
import { sumOf } from "../base/statistics.ts";
import { chanceOf, outlookOf, type Outlook } from "../link/chance.ts";
import type { NodeResult } from "../network/result.ts";
import type { Measurement, Settings } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { MAX_FADED_MARGIN_DB } from "./calibration/observations.ts";
import { compareMeasurements, shortfallDb, WEAKER_DB, type Comparison } from "./compare.ts";
import { normalTail } from "./normal-tail.ts";
import { medianVariance } from "./signal.ts";

/** How far a gateway's RSSI is off, however many packets it hears. A judgement. */
const RSSI_ERROR_DB = 1.5;
/** The error in carrying a reading over to soil of another moisture. A judgement. */
const MOISTURE_ERROR_DB = 3;

export type Tested = Comparison & { measurement: Measurement };

export interface NodeTest {
  tested: NonNullable<NodeResult["tested"]>;
  outlook: Outlook;
}

/** How much weaker than predicted a link was found. For a silent one it is the least that it can be. */
interface Finding {
  shortfallDb: number;
  errorDb2: number;
  silent: boolean;
}

/** Each node's measurements, beside what the plan predicts for them. */
export function testsByNode(site: Site, measurements: readonly Measurement[]): Map<string | null, Tested[]> {
  const named = measurements.filter(({ node }) => node !== null);
  return Map.groupBy(
    compareMeasurements(site, named).map((row) => ({ ...row, measurement: named[row.index] })),
    ({ node }) => node,
  );
}

/** Null if no measurement shows the node as it now stands, or only gateways at the edge of its range missed it. */
export function judgeTests(settings: Settings, node: NodeResult, own: readonly Tested[]): NodeTest | null {
  const standing = own.filter(({ samePath }) => samePath);
  const links = [...Map.groupBy(standing, ({ gateway }) => gateway)].flatMap(([gateway, rows]) => {
    const [finding, isBest] = [findingOf(settings, rows), gateway === node.gateway];
    if (finding.silent && !isBest && finding.shortfallDb < WEAKER_DB) return [];
    const headroomDb = isBest ? node.headroomDb! : rows[0].planMarginDb;
    const outlook = updateOutlook(outlookOf(settings, headroomDb, node.terrainErrorDb), finding);
    return [{ isBest, finding, outlook }];
  });
  if (links.length === 0) return null;
  const heard = links.filter(({ finding }) => !finding.silent);
  const outlooks = links.map(({ outlook }) => outlook);
  if (!links.some(({ isBest }) => isBest)) {
    // What weakens a node's other links, such as its own soil, weakens the untested one too.
    const telling = heard.length > 0 ? heard : links;
    const weakerDb = Math.max(0, Math.min(...telling.map(({ finding }) => finding.shortfallDb)));
    outlooks.push(outlookOf(settings, node.headroomDb! - weakerDb, node.terrainErrorDb));
  }
  return {
    tested: heard.length > 0 ? "heard" : "notHeard",
    outlook: outlooks.reduce((best, each) => (chanceOf(each) > chanceOf(best) ? each : best)),
  };
}

/** One link's rows, oldest first. A silence stands unless a later packet was heard, or earlier ones explain it. */
function findingOf(settings: Settings, rows: readonly Tested[]): Finding {
  const lastingDb2 = (some: readonly Tested[]) =>
    RSSI_ERROR_DB ** 2 +
    (some.some(({ measurement }) => measurement.moisture === settings.moisture) ? 0 : MOISTURE_ERROR_DB ** 2);
  const packetsOf = ({ measurement }: Tested) => Math.max(1, measurement.packets);
  const heard = rows.filter(({ measuredDbm }) => measuredDbm !== null);
  const packets = sumOf(heard, packetsOf);
  const meanDb = sumOf(heard, (row) => packetsOf(row) * heardShortfallDb(settings, row)) / packets;

  const silent = rows.slice(rows.findLastIndex(({ measuredDbm }) => measuredDbm !== null) + 1);
  const boundDb = silent.reduce((most, row) => Math.max(most, shortfallDb(row)), -Infinity);
  if (heard.length === 0 || boundDb > meanDb)
    return { shortfallDb: boundDb, errorDb2: lastingDb2(silent) + settings.fadingDb ** 2, silent: true };
  const errorDb2 = lastingDb2(heard) + medianVariance(settings.fadingDb, packets);
  return { shortfallDb: meanDb, errorDb2, silent: false };
}

/** A weak link is heard only in its better moments, so the share that it lost lowers its level. */
function heardShortfallDb({ fadingDb }: Settings, row: Tested): number {
  const { packets, lost } = row.measurement;
  const faded = row.measuredDbm! - row.sensitivityDbm <= MAX_FADED_MARGIN_DB;
  // The median of the packets that were heard lies this many deviations above that of all, by the logistic
  // approximation to the normal distribution.
  const deviations = faded ? Math.log(1 + (2 * lost) / Math.max(1, packets)) / 1.7 : 0;
  return row.predictedMarginDb - row.measuredMarginDb! + deviations * fadingDb;
}

/**
 * The normal update of a prediction by a measurement, with a silence as a censored one. A finding further off
 * than the prediction's error shows that the error was larger here, so the prediction then counts for less.
 */
function updateOutlook({ spareDb, sharedDb, ownDb }: Outlook, finding: Finding): Outlook {
  const { errorDb2, silent } = finding;
  const surpriseDb = silent ? Math.max(0, finding.shortfallDb) : finding.shortfallDb;
  const priorDb2 = Math.max(sharedDb ** 2 + ownDb ** 2, surpriseDb ** 2);
  const gain = priorDb2 / (priorDb2 + errorDb2);
  let [meanDb, leftDb2, learnt] = [finding.shortfallDb, gain * errorDb2, gain];
  if (silent) {
    const spreadDb = Math.sqrt(priorDb2 + errorDb2);
    const { mean, variance } = normalTail(finding.shortfallDb / spreadDb);
    meanDb = spreadDb * mean;
    leftDb2 += gain * priorDb2 * variance;
    learnt *= 1 - variance;
  }
  const stillSharedDb = (1 - learnt) * sharedDb;
  return {
    spareDb: spareDb - gain * meanDb,
    sharedDb: stillSharedDb,
    ownDb: Math.sqrt(Math.max(0, leftDb2 - stillSharedDb ** 2)),
  };
}
