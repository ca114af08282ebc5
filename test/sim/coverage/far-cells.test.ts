import { describe, expect, it, onTestFinished, vi } from "vitest";
import { CellTracer } from "../../../src/sim/coverage/cell-tracer.ts";
import { coveredCells } from "../../../src/sim/coverage/cells.ts";
import { coverageGrid } from "../../../src/sim/coverage/grid.ts";
import { emptyTrace, traceGateway } from "../../../src/sim/coverage/trace.ts";
import { at, box, madeSite, madeTerrain } from "../../support/ground.ts";

const hills = (x, y) => 25 * Math.sin(x / 610) * Math.cos(y / 470) + 8 * Math.sin((x + 2 * y) / 230);
const AROUND = { west: -9000, east: 9000, south: -9000, north: 9000, cellM: 30 };

/** A map of fields beyond the march's range, beside the same cells traced one by one as a node's path is. */
function bothWays(boundary, cellM, ...terrain) {
  const site = madeSite(
    { gateways: [{ name: "Mast", ...at(0), mastM: 20 }], fields: [{ name: "Far", boundary }] },
    ...terrain,
  );
  const [gateway] = site.plan.gateways;
  const grid = coverageGrid(site.plan, { cellM });
  const cells = [...coveredCells(site.plan, grid).entries()].flatMap(([cell, covered]) =>
    covered ? cell : [],
  );
  const whole = emptyTrace(grid);
  const tracer = new CellTracer(site, grid, gateway, 0, whole);
  for (const cell of cells) tracer.traceCell(cell);
  const traceCell = vi.spyOn(CellTracer.prototype, "traceCell");
  onTestFinished(() => traceCell.mockRestore());
  const map = traceGateway(site, grid, gateway, { raisedM: 0 });
  return { site, grid, cells, whole, map, sharedShare: 1 - traceCell.mock.calls.length / cells.length };
}

function expectAgreement({ cells, whole, map }) {
  expect(cells.filter((cell) => map.gap[cell] !== whole.gap[cell])).toEqual([]);
  const sure = cells.filter((cell) => !whole.gap[cell]);
  const lackingDb = (cell) => whole.lossDb[cell] - map.lossDb[cell];
  expect(sure.filter((cell) => !(Math.abs(lackingDb(cell)) <= 1)).length).toBeLessThan(sure.length / 100);
  expect(sure.filter((cell) => !(lackingDb(cell) < 3))).toEqual([]);
}

describe("far cells that share a ray", () => {
  it.each([
    ["east", box(3100, -2000, 8000, 2000)],
    ["north", box(-2000, 3100, 2000, 8000)],
    ["south-west", box(-7000, -7000, -2500, -2500)],
  ])("lose what their own paths do, to the %s", (_, boundary) => {
    const traced = bothWays(boundary, 16, madeTerrain(hills, AROUND));
    expect(traced.sharedShare).toBeGreaterThan(0.99);
    expectAgreement(traced);
  });

  it("are unsure behind a single unknown cell, and past the terrain's edge", () => {
    const terrain = madeTerrain(hills, { ...AROUND, east: 7500 });
    for (const [column, row] of [
      [340, 307],
      [420, 290],
      [481, 331],
    ])
      terrain.elevationsM[row * terrain.width + column] = NaN;
    const traced = bothWays(box(3100, -2000, 8000, 2000), 16, terrain);
    expect(traced.sharedShare).toBeGreaterThan(0.5);
    expectAgreement(traced);
  });

  it("see a bank that only a finer terrain has", () => {
    const bank = (x, y) => hills(x, y) + 40 * Math.exp(-(((x - 7000) / 30) ** 2));
    const fine = madeTerrain(bank, { west: 6900, east: 7100, south: 600, north: 1200, cellM: 10 });
    const traced = bothWays(box(3100, -2000, 8000, 2000), 16, madeTerrain(hills, AROUND), fine);
    expect(traced.sharedShare).toBeGreaterThan(0.5);
    expectAgreement(traced);
  });

  it("are the same in parts as whole", () => {
    const { site, grid, map } = bothWays(box(3100, -2000, 8000, 2000), 16, madeTerrain(hills, AROUND));
    const parts = emptyTrace(grid);
    for (const index of [0, 1, 2])
      traceGateway(site, grid, site.plan.gateways[0], { raisedM: 0, part: { index, count: 3 } }, parts);
    expect(parts.lossDb.every((lossDb, cell) => lossDb === map.lossDb[cell])).toBe(true);
  });
});
