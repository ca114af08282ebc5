import { describe, expect, it } from "vitest";
import { quantile } from "../../../src/sim/base/statistics.ts";
import { computeCoverage, coverageFrom } from "../../../src/sim/coverage/coverage.ts";
import { cellAt, coverageGrid } from "../../../src/sim/coverage/grid.ts";
import { LAYER_NAMES } from "../../../src/sim/coverage/layer-names.ts";
import { usualProbe } from "../../../src/sim/coverage/probe.ts";
import { emptyTrace, traceGateway } from "../../../src/sim/coverage/trace.ts";
import { classIndex, layerClasses } from "../../../src/sim/display/coverage-layers.ts";
import { classShares, coveragePicture } from "../../../src/sim/display/coverage-picture.ts";
import { course } from "../../../src/sim/geo/geodesy.ts";
import { linkBudget } from "../../../src/sim/link/budget.ts";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import {
  at,
  box,
  cellsBesideNodes,
  CLAY,
  madeSite,
  madeTerrain,
  SAND,
  SAND_ON_CLAY,
} from "../../support/ground.ts";

const hills = (x, y) => 9 * Math.sin(x / 70) + 6 * Math.cos(y / 50);
const terrain = madeTerrain((x, y) => (Math.hypot(x - 700, y) < 20 ? NaN : hills(x, y)), {
  south: -250,
  north: 250,
});
const farm = {
  settings: { extraLossDb: 1 },
  soils: [SAND, { ...CLAY, extraLossDb: 2 }, SAND_ON_CLAY],
  fields: [
    { name: "Clay", soil: "Clay", boundary: box(0, -200, 307, 200) },
    { name: "Maize", soil: "Sand on clay", cropHeightM: 2, boundary: box(250, -100, 1000, 200) },
  ],
  obstacles: [
    { name: "Barn", kind: "building", boundary: box(140, 20, 160, 40) },
    { name: "Belt", boundary: box(400, -100, 415, 100) },
  ],
  gateways: [
    { name: "West", ...at(110, 0) },
    { name: "East", ...at(560, 10), mastM: 10, gainDbi: 6, cableLossDb: 1 },
  ],
};
const site = madeSite(farm, terrain);
const area = { cellM: 20 };
const queryOf = (layer, options = area, { plan } = site) => ({
  grid: coverageGrid(plan, options),
  layer,
  probe: usualProbe(plan),
});

/** Rounding may carry a cell over a threshold, but hardly ever. */
function expectNearlyAll(cells, agrees) {
  expect(cells.length).toBeGreaterThan(700);
  expect(cells.filter((cell) => !agrees(cell)).length).toBeLessThanOrEqual(2);
}

describe("a cell and a node at its centre", () => {
  it.each([
    ["a usual node", {}],
    [
      "a deep, horizontal, confirmed one",
      { depthM: 0.5, antenna: "horizontal", confirmed: true, gainDbi: -3 },
    ],
    ["a raised antenna", { antennaHeightM: 1, sf: 8, txDbm: 5 }],
  ])("have the same margin, in each field's soil, for %s", (_, probe) => {
    const cells = cellsBesideNodes(site, { area, probe });
    const differenceDb = ({ value, link }) => Math.abs(value - link.marginDb);
    expect(quantile(cells.map(differenceDb), 0.5)).toBeLessThan(0.05);
    expect(quantile(cells.filter(({ loss }) => loss.terrainDb < 20).map(differenceDb), 0.95)).toBeLessThan(1);
    expectNearlyAll(cells, ({ unsure, loss }) => unsure === loss.terrainGap);
    expect(cells.some(({ unsure }) => unsure)).toBe(true);
  });

  it.each(["lws", "logdistance"])("have the same margin under %s, around the gateways", (linkModel) => {
    const cells = cellsBesideNodes(madeSite({ ...farm, settings: { linkModel } }), {
      area: { cellM: 30, radiusM: 500 },
    });
    expectNearlyAll(cells, ({ value, link }) => Math.abs(value - link.marginDb) < 0.05);
  });

  it("have the same spreading factor, where one keeps the margin", () => {
    const cells = cellsBesideNodes(site, { area, layer: "sf" });
    expectNearlyAll(cells, ({ value, link }) => value === (link.marginDb >= 10 ? link.sf : 0));
    expect(new Set(cells.map(({ value }) => value))).toEqual(new Set([0, 7, 8, 9, 10]));
  });

  it("have the same best gateway", () => {
    const cells = cellsBesideNodes(site, { area, layer: "gateway" });
    expectNearlyAll(cells, ({ value, link }) => value === (link.marginDb >= 0 ? link.gateway + 1 : 0));
    expect(new Set(cells.map(({ value }) => value))).toEqual(new Set([0, 1, 2]));
  });

  it.each(["vertical", "horizontal"])("reach as many gateways with a %s antenna", (antenna) => {
    const { settings, gateways } = site.plan;
    const cells = cellsBesideNodes(site, { area, layer: "heard", probe: { antenna, depthM: 0.1 } });
    const reached = ({ node, losses }) =>
      gateways.filter((gateway, i) => losses[i].pathLossDb <= linkBudget(settings, node).maxLossDb(gateway));
    expectNearlyAll(cells, (cell) => cell.value === reached(cell).length);
    expect(cells.some(({ value }) => value === 2)).toBe(true);
  });

  it("keep the margin within 5 cm of the deepest burial, and of no depth below it", () => {
    const { settings, gateways } = site.plan;
    const engine = createLinkEngine(site);
    const cells = cellsBesideNodes(site, { area, layer: "depth", stride: 11 });
    for (const { value, node } of cells) {
      const marginDb = (cm) =>
        linkBudget(settings, node).link(gateways, engine.losses({ ...node, depthM: cm / 100 }, gateways))
          .marginDb;
      const deepestCm = Math.round(100 * value);
      const worstDb = (cm) =>
        Math.min(...Array.from({ length: 11 }, (_, i) => marginDb(Math.max(0, cm + i - 5))));
      expect(deepestCm === 0 || worstDb(deepestCm) > 9.95).toBe(true);
      for (let cm = deepestCm + 1; cm < deepestCm + 40; cm += 2) expect(worstDb(cm)).toBeLessThan(10.05);
    }
    expect(cells.filter(({ value }) => value > 0.3).length).toBeGreaterThan(5);
  });
});

describe("the area", () => {
  it("is the fields, or discs around the gateways", () => {
    const count = (options) =>
      classShares(computeCoverage(site, queryOf("margin", options)), layerClasses("margin", site.plan)).cells;
    expect(count({ cellM: 10 }) / (30 * 40 + 70 * 30)).toBeCloseTo(1, 1);
    const discs = cellsBesideNodes(site, { area: { cellM: 10, radiusM: 150 } });
    expect(discs.length / (2 * Math.PI * 15 ** 2)).toBeCloseTo(1, 1);
    for (const { node } of discs)
      expect(Math.min(...site.plan.gateways.map((g) => course(g, node).distanceM))).toBeLessThan(150.01);
  });

  it("has 5 m cells on a farm, coarser ones within a budget, and refuses a map that would not fit", () => {
    expect(coverageGrid(site.plan).cellM).toBe(5);
    const { width, height } = coverageGrid(site.plan, { radiusM: 50_000, maxCells: 10_000 });
    expect(width * height).toBeLessThan(13_000);
    expect(() => coverageGrid(site.plan, { radiusM: 50_000, cellM: 1 })).toThrow(/Use cells of 20 m or more/);
  });

  it("says what a plan lacks", () => {
    expect(() => coverageGrid(madeSite().plan)).toThrow(/no field/);
    expect(() => coverageGrid(madeSite({ gateways: [] }).plan)).toThrow(/no gateway/);
  });
});

it("traces the same map in parts as whole, and flags every path across a gap though spokes are shared", () => {
  const bare = madeSite({ fields: [{ name: "F", boundary: box(0, -200, 1000, 200) }] }, terrain);
  const query = queryOf("margin", { cellM: 2 }, bare);
  const trace = emptyTrace(query.grid);
  for (const index of [0, 1, 2])
    traceGateway(bare, query.grid, bare.plan.gateways[0], { raisedM: 0, part: { index, count: 3 } }, trace);
  const { values } = coverageFrom(bare, query, [trace]);
  const cells = cellsBesideNodes(bare, { area: { cellM: 2 }, stride: 7 });
  expect(cells.every(({ value, node }) => value === values[cellAt(query.grid, node)])).toBe(true);
  expectNearlyAll(cells, ({ unsure, loss }) => unsure === loss.terrainGap);
});

it("takes the plan's commonest node as the probe", () => {
  const nodes = [0.2, 0.5, 0.5].map((depthM, i) => ({ name: `N${i}`, ...at(i), depthM }));
  expect(usualProbe(madeSite({ nodes }).plan).depthM).toBe(0.5);
  expect(
    usualProbe(madeSite({ nodes, scatter: [{ count: 9, ...at(0), radiusM: 5, node: { sf: 9 } }] }).plan),
  ).toMatchObject({ depthM: 0.3, sf: 9 });
});

describe("colours", () => {
  it("split the margin where a node's status changes", () => {
    const labelAt = (settings, marginDb) => {
      const classes = layerClasses("margin", madeSite({ settings }).plan);
      return classes[classIndex(classes, marginDb)].label.split(":")[0];
    };
    // With 3 dB of fading, four readings in five get through at a margin of 2.52 dB.
    expect([-0.1, 2.5, 2.6, 9.99, 10].map((db) => labelAt({}, db))).toEqual([
      "No link",
      "Failing",
      "Marginal",
      "Marginal",
      "Reliable",
    ]);
    expect(labelAt({ fadingDb: 0, requiredMarginDb: 0 }, 0)).toBe("Reliable");
  });

  it.each(LAYER_NAMES)("paint every covered cell of the %s layer, and nothing else", (layer) => {
    const coverage = computeCoverage(site, queryOf(layer));
    const { rgba, width } = coveragePicture(coverage, layerClasses(layer, site.plan), coverage.values.length);
    expect(width).toBe(coverage.grid.width);
    expect(coverage.values.every((value, cell) => (rgba[4 * cell + 3] === 0) === Number.isNaN(value))).toBe(
      true,
    );
  });
});
