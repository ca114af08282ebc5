import { coverableRows, columnsByRow, servedCounts, type CoverProblem } from "./cover.ts";

/** Minimise `costs · x` for `x` between 0 and 1, whole where `integer` says so, within the constraints. */
export interface Program {
  costs: number[];
  integer: boolean[];
  constraints: Constraint[];
  /** A solution to start from. */
  start: number[] | null;
}

export interface Constraint {
  variables: number[];
  factors: number[];
  lower: number;
  upper: number;
}

export interface ProgramResult {
  /** The best solution found, if any. */
  values: ArrayLike<number> | null;
  /** No solution costs less: −Infinity when nothing is known, and Infinity when there is no solution. */
  bound: number;
  elapsedS: number;
  timedOut: boolean;
}

/** A mixed-integer solver. It calls `onTime` with the seconds used, and lets what that throws pass. */
export type Solver = (
  program: Program,
  timeLimitS: number,
  onTime: (elapsedS: number) => void,
) => Promise<ProgramResult>;

export const ones = (variables: readonly number[]) => variables.map(() => 1);

export interface CoverGoal {
  minimize: "count" | "cost" | "uncovered";
  /** Rows to cover, those that need nothing included. */
  need?: number;
  /** The most columns that may be chosen. */
  most?: number;
}

/**
 * The covering problem as a program. Its first variables choose the columns; each later one says that a row is
 * covered. For "uncovered" the objective is minus the number of rows that the columns cover.
 */
export function coverProgram(
  problem: CoverProblem,
  goal: CoverGoal,
  start: readonly number[] | null,
): Program {
  const { demand, columns } = problem;
  const serving = columnsByRow(problem);
  const open = coverableRows(problem).flatMap((can, row) => (can && demand[row] > 0 ? [row] : []));
  const needed = (goal.need ?? 0) - demand.filter((count) => count === 0).length;
  const served = servedCounts(problem, start ?? []);

  const costs = columns.map(({ cost }) => ({ count: 1, cost, uncovered: 0 })[goal.minimize]);
  const integer = columns.map(() => true);
  const values = columns.map(() => 0);
  for (const column of start ?? []) values[column] = 1;
  const constraints: Constraint[] = [];
  const total: Constraint = { variables: [], factors: [], lower: needed, upper: Infinity };

  for (const twins of Map.groupBy(open, (row) => `${demand[row]}:${serving[row].join()}`).values()) {
    const [row] = twins;
    const variables = [...serving[row]];
    const factors = ones(variables);
    if (needed === open.length) {
      constraints.push({ variables, factors, lower: demand[row], upper: Infinity });
      continue;
    }
    constraints.push({
      variables: [...variables, costs.length],
      factors: [...factors, -demand[row]],
      lower: 0,
      upper: Infinity,
    });
    total.variables.push(costs.length);
    total.factors.push(twins.length);
    costs.push(goal.minimize === "uncovered" ? -twins.length : 0);
    integer.push(demand[row] > 1);
    values.push(Number(served[row] >= demand[row]));
  }
  if (needed > 0 && needed !== open.length) constraints.push(total);

  const all = [...columns.keys()];
  if (goal.most !== undefined)
    constraints.push({ variables: all, factors: ones(all), lower: 0, upper: goal.most });
  return { costs, integer, constraints: [...constraints, ...onePerPlace(problem)], start: start && values };
}

/** Constraints that let at most one column of each place be chosen. */
export function onePerPlace({ columns }: CoverProblem): Constraint[] {
  return [...Map.groupBy(columns.keys(), (column) => columns[column].place).values()]
    .filter((variables) => variables.length > 1)
    .map((variables) => ({ variables, factors: ones(variables), lower: 0, upper: 1 }));
}
