/** A covering problem: rows are nodes, and each column is a gateway that could be built. */
export interface CoverProblem {
  /** How many more chosen columns each row needs. A row that needs none is covered already. */
  demand: Uint8Array;
  columns: Column[];
}

export interface Column {
  /** The rows that it serves, ascending. */
  rows: Int32Array;
  cost: number;
  /** At most one column of a place may be chosen: they are the masts that could stand there. */
  place: number;
}

export function servedCounts({ demand, columns }: CoverProblem, chosen: Iterable<number>): Int32Array {
  const served = new Int32Array(demand.length);
  for (const column of chosen) for (const row of columns[column].rows) served[row]++;
  return served;
}

export function coveredBy(problem: CoverProblem, chosen: Iterable<number>): number {
  return servedCounts(problem, chosen).reduce((sum, n, row) => sum + Number(n >= problem.demand[row]), 0);
}

export function costOf({ columns }: CoverProblem, chosen: readonly number[]): number {
  return chosen.reduce((sum, column) => sum + columns[column].cost, 0);
}

/** For each row, the columns that serve it. */
export function columnsByRow({ demand, columns }: CoverProblem): Int32Array[] {
  const sizes = new Int32Array(demand.length);
  for (const { rows } of columns) for (const row of rows) sizes[row]++;
  const lists = Array.from(sizes, (size) => new Int32Array(size));
  sizes.fill(0);
  for (const [column, { rows }] of columns.entries())
    for (const row of rows) lists[row][sizes[row]++] = column;
  return lists;
}

/** Whether each row is served from as many different places as it needs. */
export function coverableRows(problem: CoverProblem): boolean[] {
  return columnsByRow(problem).map((columns, row) => {
    const places = new Set<number>();
    for (let i = 0; i < columns.length && places.size < problem.demand[row]; i++)
      places.add(problem.columns[columns[i]].place);
    return places.size >= problem.demand[row];
  });
}

/** Adds the column that does most for its price, again and again, until `need` rows are covered or `most` are chosen. */
export function greedyCover(
  problem: CoverProblem,
  { need = Infinity, most = Infinity, byCost = false, from = [] as readonly number[] },
): number[] {
  const { demand, columns } = problem;
  const chosen = [...from];
  const served = servedCounts(problem, chosen);
  const taken = new Set(chosen.map((column) => columns[column].place));
  let covered = coveredBy(problem, chosen);
  while (covered < need && chosen.length < most) {
    let [best, bestWorth] = [-1, 0];
    for (const [column, { rows, cost, place }] of columns.entries()) {
      if (taken.has(place)) continue;
      let worth = 0;
      for (const row of rows) if (served[row] < demand[row]) worth += 1 / (demand[row] - served[row]);
      if (byCost) worth /= cost + 1e-9;
      if (worth > bestWorth || (worth === bestWorth && best >= 0 && cost < columns[best].cost))
        [best, bestWorth] = [column, worth];
    }
    if (best < 0) break;
    chosen.push(best);
    taken.add(columns[best].place);
    for (const row of columns[best].rows) if (++served[row] === demand[row]) covered++;
  }
  return chosen;
}

/** Drops, dearest first, each column without which `need` rows stay covered. */
export function withoutSpares(problem: CoverProblem, chosen: readonly number[], need: number): number[] {
  const { demand, columns } = problem;
  const served = servedCounts(problem, chosen);
  let covered = coveredBy(problem, chosen);
  return chosen
    .toSorted((a, b) => columns[b].cost - columns[a].cost)
    .filter((column) => {
      const { rows } = columns[column];
      const lost = rows.reduce((sum, row) => sum + Number(served[row] === demand[row]), 0);
      if (covered - lost < need) return true;
      covered -= lost;
      for (const row of rows) served[row]--;
      return false;
    });
}
