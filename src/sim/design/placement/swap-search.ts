import { uniformStream } from "../../base/random.ts";
import { columnsByRow, coverableRows, coveredBy, type CoverProblem } from "./cover.ts";

/**
 * Swaps columns to cover more rows with no more of them, and stops at `need` rows. Rows that stay uncovered
 * grow heavier, which drives the search out of local optima.
 */
export function swapSearch(
  problem: CoverProblem,
  start: readonly number[],
  need: number,
  steps: number,
  hasTime = () => true,
): number[] {
  const { demand, columns } = problem;
  let best = [...start];
  let bestCovered = coveredBy(problem, best);
  if (start.length === 0 || steps === 0 || bestCovered >= need) return best;

  const serving = columnsByRow(problem);
  const open = coverableRows(problem).flatMap((can, row) => (can && demand[row] > 0 ? [row] : []));
  const weight = new Float64Array(demand.length).fill(1);
  const served = new Int32Array(demand.length);
  const gain = Float64Array.from(columns, ({ rows }) =>
    rows.reduce((n, row) => n + Number(demand[row] > 0), 0),
  );
  const movedAt = new Int32Array(columns.length);
  const taken = new Set<number>();
  const chosen: number[] = [];
  let covered = coveredBy(problem, []);

  const credit = (row: number, amount: number) => {
    const list = serving[row];
    for (let i = 0; i < list.length; i++) gain[list[i]] += amount;
  };
  const add = (column: number) => {
    chosen.push(column);
    taken.add(columns[column].place);
    for (const row of columns[column].rows)
      if (++served[row] === demand[row]) {
        covered++;
        credit(row, -weight[row]);
      }
  };
  const remove = (column: number) => {
    chosen.splice(chosen.indexOf(column), 1);
    taken.delete(columns[column].place);
    for (const row of columns[column].rows)
      if (served[row]-- === demand[row]) {
        covered--;
        credit(row, weight[row]);
      }
  };
  const lossOf = (column: number) =>
    columns[column].rows.reduce((sum, row) => sum + (served[row] <= demand[row] ? weight[row] : 0), 0);
  /** The highest scorer; of equals, the one that has been left alone the longest. */
  const pick = (options: Iterable<number>, score: (column: number) => number) => {
    let [winner, top] = [-1, -Infinity];
    for (const column of options) {
      const value = score(column);
      if (value > top || (value === top && winner >= 0 && movedAt[column] < movedAt[winner]))
        [winner, top] = [column, value];
    }
    return winner;
  };

  start.forEach(add);
  const random = uniformStream(1, "swap search");
  let added = -1;
  for (let step = 1; step <= steps && bestCovered < need; step++) {
    if (step % 20 === 1 && !hasTime()) break;
    const removed = pick(chosen, (column) =>
      column === added && chosen.length > 1 ? -Infinity : -lossOf(column),
    );
    remove(removed);
    const short = open.filter((row) => served[row] < demand[row]);
    const options = short.length > 0 ? serving[short[Math.floor(random() * short.length)]] : [];
    added = pick(options, (column) =>
      column === removed || taken.has(columns[column].place) ? -Infinity : gain[column],
    );
    if (added < 0) added = removed;
    add(added);
    movedAt[removed] = movedAt[added] = step;
    if (covered > bestCovered) [best, bestCovered] = [[...chosen], covered];
    // Where some rows must stay uncovered their weights would swamp the rest, so weights also wear off.
    for (const row of open) {
      const change = step % 50 === 0 ? -Math.floor(weight[row] / 2) : Number(served[row] < demand[row]);
      if (change === 0) continue;
      weight[row] += change;
      if (served[row] < demand[row]) credit(row, change);
    }
  }
  return best;
}
