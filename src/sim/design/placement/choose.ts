import { coverableRows, coveredBy, greedyCover, withoutSpares, type CoverProblem } from "./cover.ts";
import { withoutDominated } from "./dominance.ts";
import type { PlacementOptions } from "./options.ts";
import type { Demand, Station } from "./refine.ts";
import { cheapestColumns, fewestColumns, maxRows } from "./solve-cover.ts";
import { swapSearch } from "./swap-search.ts";
import { SWAP_STEPS, type Timer } from "./timer.ts";

/** A small problem is solved afresh this often when its answer proves to rest on wrong estimates. */
const MAX_SOLVES = 8;
const MAX_RESOLVED_NODES = 200;
const MAX_SWAP_ROUNDS = 20;

function servedRows(spareDb: Float32Array): Int32Array {
  const rows = [];
  for (let row = 0; row < spareDb.length; row++) if (spareDb[row] >= 0) rows.push(row);
  return Int32Array.from(rows);
}

export function coverProblemOf(demand: Demand, stations: readonly Station[]): CoverProblem {
  const places = new Map(stations.map(({ place }, i) => [place, i]));
  return {
    demand: Uint8Array.from({ length: demand.nodes }, (_, row) =>
      Math.max(0, demand.gatewaysPerNode - demand.existing.filter((db) => db[row] >= 0).length),
    ),
    columns: stations.map(({ spareDb, cost, place }) => ({
      rows: servedRows(spareDb),
      cost,
      place: places.get(place)!,
    })),
  };
}

export interface Choice {
  chosen: number[];
  lowerBound: number;
  mostCovered: number;
}

/** The fewest columns for `needed` rows, or for as many as `count` columns can cover. */
export async function chooseFewest(
  problem: CoverProblem,
  needed: number | null,
  count: number | null,
  timer: Timer,
  share = 0.7,
): Promise<Choice> {
  const coverable = coverableRows(problem).filter(Boolean).length;
  const fullest =
    count === null ? null : await maxRows(problem, count, timer.search("Choosing the best sites", share));
  const wanted = fullest ? coveredBy(problem, fullest.chosen) : Math.min(needed!, coverable);
  const search = timer.search("Finding the fewest gateways", share);
  const { chosen, bound } = await fewestColumns(problem, wanted, search, fullest?.chosen);
  return { chosen, lowerBound: bound, mostCovered: fullest?.bound ?? coverable };
}

async function choose(problem: CoverProblem, needed: number | null, options: PlacementOptions, timer: Timer) {
  const { count, minimize } = options;
  const fewest = await chooseFewest(problem, needed, count, timer);
  if ((count !== null && minimize === "count") || !timer.hasTime()) return fewest;
  const need = Math.min(needed ?? Infinity, coveredBy(problem, fewest.chosen));
  const most = count ?? (minimize === "count" ? fewest.chosen.length : undefined);
  const search = timer.search("Finding the cheapest sites and masts", 1);
  const { chosen } = await cheapestColumns(problem, { need, most }, fewest.chosen, search);
  return { ...fewest, chosen };
}

/**
 * Picks the stations by signal strength alone: for `needed` nodes, or the best `options.count` of them. Those
 * picked are verified, and where their estimates prove wrong, the choice is made again or repaired.
 */
export async function chooseStations(
  demand: Demand,
  all: readonly Station[],
  needed: number | null,
  options: PlacementOptions,
  timer: Timer,
): Promise<Choice> {
  const problem = coverProblemOf(demand, all);
  /** Returns whether the columns cover as many of the needed rows as they seemed to. */
  const verify = (chosen: number[]) => {
    const claimed = Math.min(needed ?? Infinity, coveredBy(problem, chosen));
    demand.verifyAll(chosen.map((column) => all[column]));
    for (const column of chosen) problem.columns[column].rows = servedRows(all[column].spareDb);
    return coveredBy(problem, chosen) >= claimed;
  };

  let choice: Choice;
  let solves = demand.nodes <= MAX_RESOLVED_NODES ? MAX_SOLVES : 1;
  do {
    choice = await choose(problem, needed, options, timer);
    if (verify(choice.chosen)) return choice;
  } while (--solves > 0 && timer.solverLeftS > 0);

  // Swaps come first, since they add no gateway.
  let { chosen } = choice;
  let coverable: number;
  let round = 0;
  do {
    timer.tick();
    coverable = coverableRows(problem).filter(Boolean).length;
    const need = Math.min(needed ?? choice.mostCovered, coverable);
    if (round++ < MAX_SWAP_ROUNDS) chosen = swapSearch(problem, chosen, need, SWAP_STEPS / 3, timer.hasTime);
    if (needed !== null) {
      chosen = greedyCover(problem, { need, from: chosen });
      chosen = withoutSpares(problem, chosen, Math.min(need, coveredBy(problem, chosen)));
    }
  } while (!verify(chosen) && timer.canRepair());
  return {
    chosen,
    lowerBound: Math.min(choice.lowerBound, chosen.length),
    mostCovered: Math.min(choice.mostCovered, coverable),
  };
}

/** A quick, good choice of each number of candidates, with no proof that it is the best. */
export function quickChooser(whole: CoverProblem): { enough: number; choose(count: number): number[] } {
  const problem = withoutDominated(whole, false);
  const coverable = coverableRows(problem).filter(Boolean).length;
  const order = greedyCover(problem, { need: coverable });
  return {
    enough: order.length,
    choose: (count) =>
      swapSearch(problem, order.slice(0, count), coverable, SWAP_STEPS / 5).map(
        (column) => problem.origin[column],
      ),
  };
}
