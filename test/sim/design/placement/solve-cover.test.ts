import { describe, expect, it } from "vitest";
import { solveWithHighs } from "../../../../src/main/jobs/highs.ts";
import { Cancelled } from "../../../../src/sim/base/errors.ts";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { greedyCover } from "../../../../src/sim/design/placement/cover.ts";
import { withoutDominated } from "../../../../src/sim/design/placement/dominance.ts";
import { cheapestColumns, fewestColumns, maxRows } from "../../../../src/sim/design/placement/solve-cover.ts";

const search = (values = {}) => ({
  solver: solveWithHighs,
  timeLimitS: 60,
  swapSteps: 0,
  onTime() {},
  ...values,
});

function seededProblem(seed, { rows = 14, columns = 11, density = 0.3, most = 1, masts = 1 } = {}) {
  const random = uniformStream(seed, "cover");
  return {
    demand: Uint8Array.from({ length: rows }, () => (random() < 0.1 ? most - 1 : most)),
    columns: Array.from({ length: columns }, (_, column) => ({
      rows: Int32Array.from(Array(rows).keys()).filter(() => random() < density * (column % 3 ? 1 : 0.4)),
      cost: 1 + Math.floor(random() * 5),
      place: Math.floor(column / masts),
    })),
  };
}

function judge({ demand, columns }, chosen) {
  const serves = (row) => chosen.filter((column) => columns[column].rows.includes(row)).length;
  return {
    count: chosen.length,
    cost: chosen.reduce((sum, column) => sum + columns[column].cost, 0),
    covered: demand.filter((count, row) => serves(row) >= count).length,
    allowed: new Set(chosen.map((column) => columns[column].place)).size === chosen.length,
  };
}

function everyAnswer(problem) {
  const all = [...problem.columns.keys()];
  return Array.from({ length: 2 ** all.length }, (_, mask) =>
    judge(
      problem,
      all.filter((column) => mask & (1 << column)),
    ),
  ).filter(({ allowed }) => allowed);
}

describe.each([
  { title: "one gateway a node", most: 1, masts: 1, density: 0.3 },
  { title: "a choice of masts", most: 1, masts: 3, density: 0.35 },
  { title: "two gateways a node", most: 2, masts: 1, density: 0.5 },
  { title: "two gateways a node and a choice of masts", most: 2, masts: 2, density: 0.55 },
])("against brute force, with $title", (shape) => {
  it("finds the fewest, the cheapest and the most covering, and proves it", async () => {
    let greedyNeededMore = 0;
    for (let seed = 0; seed < 40; seed++) {
      const problem = seededProblem(seed, shape);
      const answers = everyAnswer(problem);
      const reachable = Math.max(...answers.map(({ covered }) => covered));
      const asked = seed % 2 ? 14 : 10;
      const need = Math.min(asked, reachable);
      const meeting = answers.filter(({ covered }) => covered >= need);
      const count = Math.min(...meeting.map((answer) => answer.count));
      const how = search({ swapSteps: seed % 4 === 0 ? 50 : 0 });

      const fewest = await fewestColumns(problem, asked, how);
      expect(judge(problem, fewest.chosen), `seed ${seed}`).toMatchObject({ count, allowed: true });
      expect(judge(problem, fewest.chosen).covered).toBeGreaterThanOrEqual(need);
      expect(fewest.bound).toBe(count);
      if (greedyCover(problem, { need }).length > count) greedyNeededMore++;

      const most = seed % 3 ? count : undefined;
      const cheapest = judge(
        problem,
        (await cheapestColumns(problem, { need, most }, fewest.chosen, how)).chosen,
      );
      const within = meeting.filter((answer) => answer.count <= (most ?? Infinity));
      expect(cheapest, `seed ${seed}`).toMatchObject({
        cost: Math.min(...within.map(({ cost }) => cost)),
        allowed: true,
      });
      expect(cheapest.covered).toBeGreaterThanOrEqual(need);

      const fullest = await maxRows(problem, 3, how);
      const covered = Math.max(
        ...answers.filter((answer) => answer.count <= 3).map((answer) => answer.covered),
      );
      expect(judge(problem, fullest.chosen), `seed ${seed}`).toMatchObject({ covered, allowed: true });
      expect(fullest.bound).toBe(covered);
    }
    expect(greedyNeededMore).toBeGreaterThan(0);
  });
});

it("drops a column only for one that serves all its rows at no more cost", () => {
  const column = (rows, cost, place) => ({ rows: Int32Array.from(rows), cost, place });
  const columns = [column([0, 1], 1, 0), column([0, 1, 2], 2, 1), column([2], 3, 2), column([], 0, 3)];
  const problem = { demand: Uint8Array.of(1, 1, 1), columns };
  expect(withoutDominated(problem, false).origin).toEqual([1]);
  expect(withoutDominated(problem, true).origin).toEqual([1, 0]);
});

describe("a problem too hard for its time", () => {
  const hard = seededProblem(1, { rows: 300, columns: 600, density: 0.04 });

  it.each([0, 0.3])("still has an answer and a bound below it after %s s", async (timeLimitS) => {
    const { chosen, bound } = await fewestColumns(hard, 300, search({ timeLimitS, swapSteps: 200 }));
    expect(judge(hard, chosen).covered).toBe(300);
    expect(bound).toBeGreaterThan(5);
    expect(bound).toBeLessThan(chosen.length);
  });

  it("stops the solver when cancelled", async () => {
    const onTime = (elapsedS) => {
      if (elapsedS > 0) throw new Cancelled();
    };
    await expect(fewestColumns(hard, 300, search({ onTime }))).rejects.toThrow(Cancelled);
  });
});
