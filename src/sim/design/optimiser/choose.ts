import { sumOf } from "../../base/statistics.ts";
import { chooseFewest, type Choice } from "../placement/choose.ts";
import { costOf, coverableRows } from "../placement/cover.ts";
import type { PlacementOptions } from "../placement/options.ts";
import type { Timer } from "../placement/timer.ts";
import type { LinkTable } from "./link-table.ts";
import { isBetter, LocalSearch } from "./local-search.ts";
import { assignRows, mergeRows, rowsByNode, type DesignGoal, type DesignProblem } from "./problem.ts";
import { solveDesign } from "./program.ts";

const SMALL_NODES = 200;
/** Rounds of searching and verifying among all candidates, before the search keeps to those that it has tried. */
const OPEN_ROUNDS = { small: 20, large: 3 };
const MAX_SOLVES = { small: 12, large: 1 };
const KICKS = 30;
const KICK_WORK = 200_000_000;
/** Past this many entries, the solver is not asked for the fewest gateways unless those are the goal. */
const DENSE_ENTRIES = 200_000;

export interface DesignChoice extends Choice {
  /** The variant of each node that is served. */
  rows: number[];
  costLowerBound: number;
}

/** The nodes that some variant and some candidates could serve. */
export function reachableNodes(problem: DesignProblem): Set<number> {
  const coverable = coverableRows(problem);
  return new Set(problem.variants.filter((_, row) => coverable[row]).map(({ index }) => index));
}

/** A bound that needs no solver: the cheapest columns, and each node at the least price that any column allows. */
function plainBound(problem: DesignProblem, columns: number, need: number): number {
  const all = [...problem.columns.keys()];
  const cheapest = all.sort((a, b) => problem.columns[a].cost - problem.columns[b].cost).slice(0, columns);
  return (
    costOf(problem, cheapest) + sumOf(assignRows(problem, all, need), (row) => problem.variants[row].cost)
  );
}

/**
 * Picks gateways and variants together, by signal strength alone, for `needed` nodes or with `options.count`
 * gateways. Every link that the answer rests on has been verified.
 */
export async function chooseDesign(
  table: LinkTable,
  needed: number | null,
  { count, minimize }: PlacementOptions,
  timer: Timer,
): Promise<DesignChoice> {
  const size = table.problem.nodes <= SMALL_NODES ? "small" : "large";
  const all = [...table.problem.columns.keys()];
  const places = new Set(table.problem.columns.map(({ place }) => place)).size;
  const [least, most] = count === null ? [0, Infinity] : [Math.min(count, places), Math.min(count, places)];

  let state!: { goal: DesignGoal; search: LocalSearch };
  const restate = () => {
    const need = Math.min(needed ?? Infinity, reachableNodes(table.problem).size);
    const goal = { need, least, most, fewest: minimize === "count" };
    state = { goal, search: new LocalSearch(table.problem, goal, timer.hasTime) };
  };
  /** Returns whether the design's estimates held. */
  const verify = (chosen: number[]) => {
    const changed = table.verify(chosen, timer);
    if (changed) restate();
    return !changed;
  };
  const improve = (start: number[]) => {
    let chosen = start;
    for (let round = 0; ; round++) {
      const open = round < OPEN_ROUNDS[size] && timer.hasTime();
      chosen = state.search.descend(chosen, open ? all : table.tried);
      if (state.search.score(chosen)[0] > 0 && count === null) chosen = state.search.descend(chosen, all);
      if (verify(chosen) || !timer.canRepair()) return chosen;
    }
  };
  const better = (a: number[], b: number[]) =>
    isBetter(state.search.score(b), state.search.score(a)) ? b : a;
  const priceDesign = (chosen: number[]) => {
    const { problem } = table;
    const rows = assignRows(problem, chosen, state.goal.need);
    return { rows, cost: costOf(problem, chosen) + sumOf(rows, (row) => problem.variants[row].cost) };
  };

  restate();
  verify([]);
  const byNode = mergeRows(table.problem, rowsByNode(table.problem));
  const dense = sumOf(byNode.columns, ({ rows }) => rows.length) > DENSE_ENTRIES;
  const share = count !== null || minimize === "count" ? 0.4 : dense ? 0 : 0.1;
  const fewest = await chooseFewest(byNode, needed, count, timer, share);
  timer.report(0, "Choosing gateways and mountings");
  let best = improve(state.search.explore(fewest.chosen, all, KICKS, KICK_WORK));

  let bound = 0;
  for (let solves = 0; solves < MAX_SOLVES[size] && timer.hasTime() && timer.solverLeftS > 0; solves++) {
    const need = Math.min(state.goal.need, priceDesign(best).rows.length);
    const goal = { ...state.goal, need, most: state.goal.fewest ? Math.min(most, best.length) : most };
    const solved = await solveDesign(
      table.problem,
      goal,
      best,
      timer.search("Finding the cheapest design", 1),
    );
    bound = solved.bound > 0 ? solved.bound : bound;
    if (!solved.chosen) break;
    const held = verify(solved.chosen);
    best = better(best, solved.chosen);
    best = better(best, improve(solved.chosen));
    if (held) break;
  }
  while (!verify(best)) continue;

  const { rows, cost } = priceDesign(best);
  const lowerBound = Math.min(fewest.lowerBound, best.length);
  bound = Math.max(bound, plainBound(table.problem, lowerBound, Math.min(rows.length, state.goal.need)));
  return {
    chosen: best,
    rows,
    lowerBound,
    mostCovered: Math.min(fewest.mostCovered, reachableNodes(table.problem).size),
    costLowerBound: Math.min(bound, cost),
  };
}
