import type { SimulationResult } from "../../network/result.ts";
import { bestTwo, servedDb, spacingTest, tradeStations, type Demand, type Station } from "./refine.ts";

const MAX_ROUNDS = 15;
const PATIENCE = 3;
/** Spare margin that moves a node from the slowest data rate to the fastest, and far above its neighbours. */
const FULL_RELIEF_DB = 15;

/** A set of stations, and what the simulator made of it. */
export interface Trial {
  stations: Station[];
  isCovered: boolean[];
  covered: number;
  /** Null for an area, which has no traffic, and when the time limit ended first. */
  result: SimulationResult | null;
}

/**
 * For a plan that has the signal but loses too many readings: tries taller masts and better sites, then more
 * gateways where nodes struggle, since a nearer gateway allows shorter frames. Returns the best that it simulated.
 */
export function relieveCongestion(
  demand: Demand,
  start: Trial,
  all: readonly Station[],
  need: number,
  confirm: (stations: Station[]) => Trial,
  hasTime: () => boolean,
): Trial {
  if (!hasTime()) return start;
  let latest = confirm(tradeStations(demand, start.stations, all, true, hasTime));
  let best = latest.covered > start.covered ? latest : start;
  for (
    let round = 0, idle = 0;
    best.covered < need && round < MAX_ROUNDS && idle < PATIENCE && hasTime();
    round++
  ) {
    const stations = [...latest.stations];
    const batch = Math.ceil((stations.length + demand.existing.length + 1) / 8);
    for (let i = 0; i < batch; i++) {
      const next = findBestRelief(demand, stations, all, latest.isCovered);
      if (next) stations.push(next);
    }
    if (stations.length === latest.stations.length) break;
    latest = confirm(stations);
    if (latest.covered > best.covered) [best, idle] = [latest, 0];
    else idle++;
  }

  // A later gateway may have made an earlier one spare.
  const last = best.stations.length - 1;
  for (
    let slot = last;
    slot > last - MAX_ROUNDS && slot >= 0 && best.stations.length > start.stations.length && hasTime();
    slot--
  ) {
    const fewer = confirm(best.stations.toSpliced(slot, 1));
    if (fewer.covered >= Math.min(need, best.covered)) best = fewer;
  }
  return best;
}

function findBestRelief(demand: Demand, stations: Station[], all: readonly Station[], isCovered: boolean[]) {
  const [bestDb] = bestTwo(demand, stations);
  const served = servedDb(demand, stations);
  const struggling = [...isCovered.keys()].filter((row) => !isCovered[row]);
  const isClear = spacingTest(demand, stations);
  let best: Station | undefined;
  let most = 0;
  for (const station of all) {
    let relief = 0;
    for (const row of struggling) {
      const db = station.spareDb[row];
      // Even a gateway that is no nearer gives a frame a second chance.
      if (db >= 0)
        relief += served[row] < 0 ? 1 : Math.min(1, 0.02 + Math.max(0, db - bestDb[row]) / FULL_RELIEF_DB);
    }
    if (relief > most && isClear(station)) [best, most] = [station, relief];
  }
  return best;
}
