import { bestTwo, servedDb, spacingTest, type Demand, type Station } from "./refine.ts";
import type { Trial } from "./relieve.ts";

const MAX_TRIALS = 24;
/** Each step to a faster data rate takes about this much spare margin, and halves a frame's time on air. */
const DB_PER_RATE = 2.5;
const MAX_STEPS = 5;
/** Penalties for a node without its margin, in frames at the slowest rate. The first keeps all nodes; the second may drop some. */
const UNSERVED_WEIGHTS = [8, 1];

/**
 * For a fixed number of gateways that have the signal for more nodes than they make reliable: moves each in
 * turn to where frames are shortest, and keeps a move if the simulator then finds more nodes reliable.
 */
export function rebalanceLoad(
  demand: Demand,
  start: Trial,
  all: readonly Station[],
  atAnyCost: boolean,
  confirm: (stations: Station[]) => Trial,
  hasTime: () => boolean,
): Trial {
  const losesReadings = ({ stations, covered }: Trial) =>
    servedDb(demand, stations).filter((db) => db >= 0).length > covered;
  let best = start;
  let trials = 0;
  for (let slot = 0, idle = 0; idle < start.stations.length; slot = (slot + 1) % start.stations.length) {
    if (trials >= MAX_TRIALS || !losesReadings(best) || !hasTime()) break;
    const { stations } = best;
    const current = stations[slot];
    const options = atAnyCost ? all : all.filter(({ cost }) => cost <= current.cost);
    const moves = UNSERVED_WEIGHTS.map((weight) =>
      findQuietest(demand, stations.toSpliced(slot, 1), [current, ...options], weight),
    );
    idle++;
    for (const move of new Set(moves)) {
      if (move === current) continue;
      trials++;
      const trial = confirm(stations.with(slot, move));
      if (trial.covered > best.covered) [best, idle] = [trial, 1];
    }
  }
  return best;
}

/** The option that, beside `others`, leaves the least time on air. Of equals, the first. */
function findQuietest(
  demand: Demand,
  others: Station[],
  options: Station[],
  unservedWeight: number,
): Station {
  const [first, second] = bestTwo(demand, others);
  const isClear = spacingTest(demand, others);
  let [best, least] = [options[0], Infinity];
  for (const station of options) {
    let airtime = 0;
    for (let row = 0; row < demand.nodes; row++) {
      const db = station.spareDb[row];
      const loudestDb = Math.max(first[row], db);
      const neededDb =
        demand.gatewaysPerNode === 1 ? loudestDb : Math.max(second[row], Math.min(first[row], db));
      airtime +=
        neededDb < 0 ? unservedWeight : 1 / (1 << Math.min(MAX_STEPS, Math.floor(loudestDb / DB_PER_RATE)));
    }
    if (airtime < least && isClear(station)) [best, least] = [station, airtime];
  }
  return best;
}
