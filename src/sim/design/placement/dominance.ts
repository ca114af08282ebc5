import { columnsByRow, coverableRows, type Column, type CoverProblem } from "./cover.ts";

export interface ReducedProblem extends CoverProblem {
  /** For each column, its index in the whole problem. */
  origin: number[];
}

/**
 * The problem without the columns that no best answer needs, because others serve all their rows (and, with
 * `byCost`, cost no more). Columns in `keep` stay. Rows that are covered already or never can be are ignored.
 */
export function withoutDominated(
  problem: CoverProblem,
  byCost: boolean,
  keep: readonly number[] = [],
): ReducedProblem {
  const { demand } = problem;
  const coverable = coverableRows(problem);
  const columns = problem.columns.map((column) => ({
    ...column,
    rows: column.rows.filter((row) => coverable[row] && demand[row] > 0),
  }));
  const bits = columns.map(({ rows }) => {
    const words = new Int32Array((demand.length + 31) >> 5);
    for (const row of rows) words[row >> 5] |= 1 << (row & 31);
    return words;
  });
  const dominates = (a: number, b: number) =>
    (!byCost || columns[a].cost <= columns[b].cost) && bits[b].every((word, i) => (word & ~bits[a][i]) === 0);

  // A column can only be dominated by one that comes before it in this order.
  const order = [...columns.keys()]
    .filter((column) => columns[column].rows.length > 0 || keep.includes(column))
    .sort((a, b) => columns[b].rows.length - columns[a].rows.length || columns[a].cost - columns[b].cost);
  const atPlace = new Map<number, number[]>();
  const contenders = order.filter((column) => {
    const rivals = atPlace.get(columns[column].place) ?? [];
    if (!keep.includes(column) && rivals.some((rival) => dominates(rival, column))) return false;
    atPlace.set(columns[column].place, [...rivals, column]);
    return true;
  });

  // A row that needs two gateways may need a column beside the one that dominates it, so it takes two to
  // displace it. A place with a choice of masts is no sure substitute: the answer may use its other mast.
  const needed = demand.reduce((most, count) => Math.max(most, count), 1);
  const isSubstitute = (column: Column) => atPlace.get(column.place)!.length === 1 || nested(column.place);
  const nested = (place: number) => {
    const masts = atPlace.get(place)!;
    return needed === 1 && masts.every((mast, i) => i === 0 || isSubset(bits[mast], bits[masts[i - 1]]));
  };
  const serving = columnsByRow({ demand, columns });
  const substitutes = new Uint8Array(columns.length);
  const origin = contenders.filter((column) => {
    const { rows } = columns[column];
    if (!keep.includes(column)) {
      const rarest = rows.reduce((a, b) => (serving[b].length < serving[a].length ? b : a));
      let found = 0;
      for (const other of serving[rarest])
        if (substitutes[other] && dominates(other, column) && ++found === needed) return false;
    }
    substitutes[column] = Number(isSubstitute(columns[column]));
    return true;
  });
  return { demand, columns: origin.map((column) => columns[column]), origin };
}

function isSubset(a: Int32Array, b: Int32Array): boolean {
  return a.every((word, i) => (word & ~b[i]) === 0);
}
