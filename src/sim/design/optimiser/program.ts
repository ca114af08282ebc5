import { sumOf } from "../../base/statistics.ts";
import { columnsByRow } from "../placement/cover.ts";
import { withoutDominated } from "../placement/dominance.ts";
import { onePerPlace, ones, type Constraint, type Program } from "../placement/program.ts";
import type { Search } from "../placement/solve-cover.ts";
import {
  assignRows,
  mergeRows,
  rowsByNode,
  rowsByPrice,
  type DesignGoal,
  type DesignProblem,
} from "./problem.ts";

/** The solver makes no headway on a program with more entries than this. */
const MAX_ENTRIES = 200_000;

/** With one gateway a node, a row for each price that a node can have: served when any variant up to it is. */
function mergeByPrice(problem: DesignProblem): DesignProblem {
  const groups = rowsByNode(problem).flatMap((rows) => rowsByPrice(problem, rows));
  const variants = groups.map((rows) => problem.variants[rows.at(-1)!]);
  return { ...mergeRows(problem, groups), nodes: problem.nodes, variants };
}

/**
 * The design as a program. Its first variables choose the columns, and each later one gives a node a variant.
 * A node's variants up to each price share one constraint, which keeps the bound tight.
 */
function designProgram(problem: DesignProblem, goal: DesignGoal, start: readonly number[]): Program {
  const { columns, demand, variants } = problem;
  const serving = columnsByRow(problem);
  const redundant = demand.some((count) => count > 1);
  const all = [...columns.keys()];
  const costs = columns.map(({ cost }) => cost);
  const integer = columns.map(() => true);
  const values = all.map((column) => Number(start.includes(column)));
  const assigned = new Set(assignRows(problem, start, goal.need));
  const links: Constraint[] = [];
  const choices: number[][] = [];
  let need = goal.need;

  for (const nodeRows of rowsByNode(problem)) {
    const rows = nodeRows.filter((row) => serving[row].length >= demand[row]);
    if (rows.some((row) => demand[row] === 0 && variants[row].cost === 0)) need--;
    else if (rows.length > 0) {
      const variableOf = new Map(rows.map((row, i) => [row, costs.length + i]));
      for (const row of rows) {
        costs.push(variants[row].cost);
        integer.push(redundant);
        values.push(Number(assigned.has(row)));
      }
      choices.push([...variableOf.values()]);
      const singles = redundant ? rows.map((row) => [row]) : [];
      for (const group of [...rowsByPrice(problem, rows), ...singles]) {
        const lacking = group.filter((row) => demand[row] > 0);
        const gateways = [...new Set(lacking.flatMap((row) => [...serving[row]]))];
        links.push({
          variables: [...gateways, ...lacking.map((row) => variableOf.get(row)!)],
          factors: [...ones(gateways), ...lacking.map((row) => -demand[row])],
          lower: 0,
          upper: Infinity,
        });
      }
    }
  }

  const everyone = need >= choices.length;
  const constraints = [
    ...withinSize(links),
    ...choices.map((variables) => ({
      variables,
      factors: ones(variables),
      lower: Number(everyone),
      upper: 1,
    })),
    ...onePerPlace(problem),
    { variables: all, factors: ones(all), lower: goal.least, upper: goal.most },
  ];
  const variables = choices.flat();
  if (!everyone) constraints.push({ variables, factors: ones(variables), lower: need, upper: Infinity });
  return { costs, integer, constraints, start: values };
}

/**
 * Leaves out the longest constraints of a program that is too large. Those are of variants that most sites would
 * serve, such as posts, so they seldom bind. The bound stays valid, and the answer is checked in any case.
 */
function withinSize(constraints: Constraint[]): Constraint[] {
  let entries = sumOf(constraints, ({ variables }) => variables.length);
  const longest = constraints.toSorted((a, b) => a.variables.length - b.variables.length);
  while (entries > MAX_ENTRIES) entries -= longest.pop()!.variables.length;
  return longest.filter(({ variables }) => variables.length > 0);
}

/** The cheapest columns that the solver finds, from a `start` that meets the goal, and its bound on the whole cost. */
export async function solveDesign(
  whole: DesignProblem,
  goal: DesignGoal,
  start: readonly number[],
  search: Search,
): Promise<{ chosen: number[] | null; bound: number }> {
  const merged = whole.demand.some((count) => count > 1) ? whole : mergeByPrice(whole);
  // To make up a number of gateways, even one that adds nothing may be the cheapest.
  const { columns, origin } =
    goal.least === goal.most
      ? { columns: merged.columns, origin: [...merged.columns.keys()] }
      : withoutDominated(merged, true, start);
  if (columns.length === 0) return { chosen: [], bound: Infinity };
  const from = start.map((column) => origin.indexOf(column));
  const program = designProgram({ ...merged, columns }, goal, from);
  const { values, bound } = await search.solver(program, search.timeLimitS, search.onTime);
  return { chosen: values && origin.filter((_, column) => values[column] > 0.5), bound };
}
