import {
  costOf,
  coverableRows,
  coveredBy,
  greedyCover,
  servedCounts,
  withoutSpares,
  type CoverProblem,
} from "./cover.ts";
import { withoutDominated } from "./dominance.ts";
import { coverProgram, type CoverGoal, type Solver } from "./program.ts";
import { swapSearch } from "./swap-search.ts";

/** The solver's tolerances must not round a bound up past the truth. */
const BOUND_SLACK = 1e-4;

export interface Search {
  solver: Solver;
  timeLimitS: number;
  /** Steps of local search that improve the greedy start. */
  swapSteps: number;
  /** Called often with the solver's seconds so far. */
  onTime: (elapsedS: number) => void;
  /** False once the whole run's time for searching is up. */
  hasTime?: () => boolean;
}

export interface Cover {
  chosen: number[];
  /** Proven over all the columns: the least count or cost, or the most rows, that any answer can have. */
  bound: number;
  elapsedS: number;
}

async function solve(problem: CoverProblem, goal: CoverGoal, start: number[] | null, search: Search) {
  if (search.timeLimitS <= 0 || search.hasTime?.() === false)
    return { found: null, bound: -Infinity, elapsedS: 0 };
  const program = coverProgram(problem, goal, start);
  const { values, bound, elapsedS } = await search.solver(program, search.timeLimitS, search.onTime);
  const found = values && [...problem.columns.keys()].filter((column) => values[column] > 0.5);
  return { found, bound, elapsedS };
}

/**
 * The fewest columns that cover `need` rows. Where the masts of one place serve different rows, `need` may be
 * out of reach although each row can be covered: the answer then covers fewer, and its bound is for those.
 */
export async function fewestColumns(
  whole: CoverProblem,
  need: number,
  search: Search,
  known: readonly number[] = [],
): Promise<Cover> {
  const lacking = need - coveredBy(whole, []);
  if (lacking <= 0) return { chosen: [], bound: 0, elapsedS: 0 };
  const problem = withoutDominated(whole, false, known);
  const meets = (chosen: number[]) => coveredBy(problem, chosen) >= need;
  const inWhole = (chosen: number[]) => chosen.map((column) => problem.origin[column]);
  const widest = problem.columns.reduce((most, { rows }) => Math.max(most, rows.length), 1);
  const plainBound = Math.ceil(lacking / widest);

  const from = known.map((column) => problem.origin.indexOf(column));
  let best = withoutSpares(problem, greedyCover(problem, { need, from }), need);
  while (meets(best) && best.length > plainBound) {
    search.onTime(0);
    const lossOf = (column: number) =>
      -coveredBy(
        problem,
        best.filter((other) => other !== column),
      );
    const weakest = best.map(lossOf).reduce((at, loss, i, losses) => (loss < losses[at] ? i : at), 0);
    const fewer = swapSearch(problem, best.toSpliced(weakest, 1), need, search.swapSteps, search.hasTime);
    if (!meets(fewer)) break;
    best = fewer;
  }
  if (meets(best) && best.length === plainBound)
    return { chosen: inWhole(best), bound: plainBound, elapsedS: 0 };

  const { found, bound, elapsedS } = await solve(
    problem,
    { minimize: "count", need },
    meets(best) ? best : null,
    search,
  );
  if (found && meets(found) && (found.length < best.length || !meets(best))) best = found;
  if (meets(best))
    return { chosen: inWhole(best), bound: Math.max(plainBound, Math.ceil(bound - BOUND_SLACK)), elapsedS };

  const rest = { ...search, timeLimitS: (search.timeLimitS - elapsedS) / 2 };
  const fullest = await maxRows(whole, whole.columns.length, rest);
  const fewest = await fewestColumns(
    whole,
    Math.min(need, coveredBy(whole, fullest.chosen)),
    rest,
    fullest.chosen,
  );
  return { ...fewest, elapsedS: elapsedS + fullest.elapsedS + fewest.elapsedS };
}

/** At most `most` columns that cover the most rows. */
export async function maxRows(whole: CoverProblem, most: number, search: Search): Promise<Cover> {
  const problem = withoutDominated(whole, false);
  const coverable = coverableRows(problem).filter(Boolean).length;
  let best = swapSearch(problem, greedyCover(problem, { most }), coverable, search.swapSteps, search.hasTime);
  let [upper, elapsedS] = [coverable, 0];
  if (coveredBy(problem, best) < coverable) {
    const solved = await solve(problem, { minimize: "uncovered", most }, best, search);
    if (solved.found && coveredBy(problem, solved.found) > coveredBy(problem, best)) best = solved.found;
    upper = Math.min(coverable, coveredBy(problem, []) + Math.floor(BOUND_SLACK - solved.bound));
    elapsedS = solved.elapsedS;
  }
  return { chosen: best.map((column) => problem.origin[column]), bound: upper, elapsedS };
}

/** The cheapest columns, at most `most` of them, that cover `need` rows, as `start` does. */
export async function cheapestColumns(
  whole: CoverProblem,
  goal: { need: number; most?: number },
  start: readonly number[],
  search: Search,
): Promise<Cover> {
  const { need, most = Infinity } = goal;
  const cheapened = withCheaperColumns(whole, start, need);
  const lowest = whole.columns.reduce((least, { cost }) => Math.min(least, cost), Infinity);
  if (
    cheapened.every((column) => whole.columns[column].cost === lowest) &&
    (most < Infinity || start.length === 0)
  )
    return { chosen: cheapened, bound: 0, elapsedS: 0 };

  const problem = withoutDominated(whole, true, cheapened);
  let best = cheapened.map((column) => problem.origin.indexOf(column));
  const consider = (other: number[] | null) => {
    if (!other || other.length > most || coveredBy(problem, other) < need) return;
    if (costOf(problem, other) < costOf(problem, best)) best = other;
  };
  consider(withoutSpares(problem, greedyCover(problem, { need, byCost: true }), need));
  const { found, bound, elapsedS } = await solve(problem, { minimize: "cost", ...goal }, best, search);
  consider(found);
  const chosen = withoutSpares(problem, best, need).map((column) => problem.origin[column]);
  return { chosen, bound: Math.max(0, bound), elapsedS };
}

/** Replaces each column in turn by the cheapest one that keeps `need` rows covered. */
function withCheaperColumns(problem: CoverProblem, start: readonly number[], need: number): number[] {
  const { demand, columns } = problem;
  const chosen = [...start];
  for (const slot of chosen.keys()) {
    const others = chosen.toSpliced(slot, 1);
    const served = servedCounts(problem, others);
    const lacking = need - coveredBy(problem, others);
    const taken = new Set(others.map((column) => columns[column].place));
    for (const [column, { rows, cost, place }] of columns.entries()) {
      if (cost >= columns[chosen[slot]].cost || taken.has(place)) continue;
      if (rows.reduce((n, row) => n + Number(served[row] + 1 === demand[row]), 0) >= lacking)
        chosen[slot] = column;
    }
  }
  return chosen;
}
