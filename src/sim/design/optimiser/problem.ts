import { servedCounts, type CoverProblem } from "../placement/cover.ts";

/**
 * A covering problem whose rows are the nodes' variants. A node is served when one of its rows is, at that row's
 * price. A node's rows lie together, the cheapest first.
 */
export interface DesignProblem extends CoverProblem {
  nodes: number;
  /** For each row. */
  variants: { index: number; cost: number; kind: string | null }[];
}

/** Serve `need` nodes with `least` to `most` columns, at the least cost. */
export interface DesignGoal {
  need: number;
  least: number;
  most: number;
  /** Fewer columns come before a lower cost. */
  fewest: boolean;
}

/**
 * The rows of the nodes that a design serves, ascending: the cheapest `need` nodes, and any other that costs
 * nothing. Each node has its cheapest row that is served.
 */
export function assignRows(problem: DesignProblem, chosen: readonly number[], need: number): number[] {
  const { variants, demand } = problem;
  const served = servedCounts(problem, chosen);
  const rows: number[] = [];
  for (const [row, { index }] of variants.entries())
    if (served[row] >= demand[row] && variants[rows.at(-1)!]?.index !== index) rows.push(row);
  return rows
    .sort((a, b) => variants[a].cost - variants[b].cost)
    .filter((row, rank) => rank < need || variants[row].cost === 0)
    .sort((a, b) => a - b);
}

/** The problem with a row for each group of rows, which a column serves if it serves any of the group. */
export function mergeRows({ demand, columns }: CoverProblem, groups: readonly number[][]): CoverProblem {
  const groupsOf = Array.from(demand, (): number[] => []);
  for (const [group, rows] of groups.entries()) for (const row of rows) groupsOf[row].push(group);
  const lastColumn = new Int32Array(groups.length).fill(-1);
  return {
    demand: Uint8Array.from(groups, (rows) => rows.reduce((least, row) => Math.min(least, demand[row]), 255)),
    columns: columns.map((column, i) => {
      const merged: number[] = [];
      for (const row of column.rows)
        for (const group of groupsOf[row])
          if (lastColumn[group] !== i) {
            lastColumn[group] = i;
            merged.push(group);
          }
      return { ...column, rows: Int32Array.from(merged).sort() };
    }),
  };
}

/** The rows of each node that has any. */
export function rowsByNode({ variants }: DesignProblem): number[][] {
  return [...Map.groupBy(variants.keys(), (row) => variants[row].index).values()];
}

/** For each price of a node's rows, all of its rows that cost no more. */
export function rowsByPrice({ variants }: DesignProblem, rows: readonly number[]): number[][] {
  return rows.flatMap((row, i) =>
    variants[rows[i + 1]]?.cost === variants[row].cost ? [] : [rows.slice(0, i + 1)],
  );
}
