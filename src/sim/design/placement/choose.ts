import { coverableRows, coveredBy, greedyCover, type CoverProblem } from "./cover.ts";
import { withoutDominated } from "./dominance.ts";
import type { PlacementOptions } from "./options.ts";
import type { Solver } from "./program.ts";
import type { Demand, Station } from "./refine.ts";
import { cheapestColumns, fewestColumns, maxRows, type Cover, type Search } from "./solve-cover.ts";
import { swapSearch } from "./swap-search.ts";

const SWAP_STEPS = 3000;

export function coverProblemOf(demand: Demand, stations: readonly Station[]): CoverProblem {
  const places = new Map(stations.map(({ place }, i) => [place, i]));
  const rows = Int32Array.from({ length: demand.nodes }, (_, row) => row);
  return {
    demand: Uint8Array.from(rows, (row) =>
      Math.max(0, demand.gatewaysPerNode - demand.existing.filter((db) => db[row] >= 0).length),
    ),
    columns: stations.map(({ spareDb, cost, place }) => ({
      rows: rows.filter((row) => spareDb[row] >= 0),
      cost,
      place: places.get(place)!,
    })),
  };
}

export interface Choice {
  chosen: number[];
  lowerBound: number;
  mostCovered: number;
  timedOut: boolean;
}

export function solverLimitS({ timeLimitS }: PlacementOptions, nodes: number): number {
  return timeLimitS ?? (nodes <= 200 ? 5 : 15);
}

/** Picks the candidates by signal strength alone: for `needed` nodes, or the best `options.count` of them. */
export async function choose(
  problem: CoverProblem,
  needed: number | null,
  options: PlacementOptions,
  solve: Solver,
  progress: (fraction: number, text: string) => void,
): Promise<Choice> {
  const { count, minimize } = options;
  const limitS = solverLimitS(options, problem.demand.length);
  let [usedS, timedOut] = [0, false];
  const solver: Solver = async (...request) => {
    const result = await solve(...request);
    timedOut ||= result.timedOut;
    return result;
  };
  /** Runs one search in a share of the time that is left. */
  const stage = async (text: string, share: number, run: (search: Search) => Promise<Cover>) => {
    const onTime = (elapsedS: number) => progress(limitS && Math.min(1, (usedS + elapsedS) / limitS), text);
    onTime(0);
    const cover = await run({ solver, timeLimitS: share * (limitS - usedS), swapSteps: SWAP_STEPS, onTime });
    usedS += cover.elapsedS;
    return cover;
  };

  const coverable = coverableRows(problem).filter(Boolean).length;
  const fullest =
    count === null
      ? null
      : await stage("Choosing the best sites", 0.7, (search) => maxRows(problem, count, search));
  const wanted = fullest ? coveredBy(problem, fullest.chosen) : Math.min(needed!, coverable);
  const fewest = await stage("Finding the fewest gateways", 0.7, (search) =>
    fewestColumns(problem, wanted, search, fullest?.chosen),
  );
  const bounds = { lowerBound: fewest.bound, mostCovered: fullest?.bound ?? coverable };
  if (fullest && minimize === "count") return { chosen: fewest.chosen, ...bounds, timedOut };

  const need = Math.min(wanted, coveredBy(problem, fewest.chosen));
  const most = count ?? (minimize === "count" ? fewest.chosen.length : undefined);
  const { chosen } = await stage("Finding the cheapest sites and masts", 1, (search) =>
    cheapestColumns(problem, { need, most }, fewest.chosen, search),
  );
  return { chosen, ...bounds, timedOut };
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
