import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linkBudget } from "../../../../src/sim/link/budget.ts";
import { createLinkEngine } from "../../../../src/sim/link/engine.ts";
import { heardLosses } from "../../../../src/sim/link/heard-losses.ts";
import { marchCount } from "../../../../src/sim/link/march/march.ts";
import { planWithWater, dailyWater } from "../../../../src/sim/season/water.ts";
import { at, box, madeNode, madeSite, madeTerrain, SAND_ON_CLAY } from "../../../support/ground.ts";
import { referenceTable } from "../../../support/shared.ts";

const link = (site, x, values = {}) =>
  createLinkEngine(site).losses(madeNode(at(x), values), site.plan.gateways)[0];
const estimate = (site, x) =>
  createLinkEngine(site).screen(madeNode(at(x)), site.plan.gateways, Infinity, 0)[0];
const strip = (heightAt, east = 1100) => madeTerrain(heightAt, { east, south: -10, north: 10 });
const hills = (x, y) => 4 * Math.sin(x / 90) + 3 * Math.cos(y / 70);
const rolling = madeTerrain(hills, { west: -100, east: 1500, south: -700, north: 700, cellM: 10 });
const range = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);

describe("a node's terrain term", () => {
  it.each(["ridge", "bowl", "steep-bank"])(
    "is the full-wave table's for the %s, read from a raster",
    (name) => {
      const rows = referenceTable("terrain/profiles.csv").filter((row) => row.case === name);
      const terrain = strip((x) => 700 + rows[Math.max(0, Math.min(rows.length - 1, x / 5))].ground_m);
      const site = madeSite({ settings: { terrainGainLimitDb: 1000 } }, terrain);
      const rmse = (column, dbAt) => {
        const known = rows.filter((row) => typeof row[column] === "number");
        return Math.sqrt(
          known.reduce((sum, row) => sum + (dbAt(row.distance_m) - row[column]) ** 2, 0) / known.length,
        );
      };
      const friisDb = (d) => 20 * Math.log10((4 * Math.PI * d * 915) / 299.792458);
      const limitDb = name.startsWith("steep") ? 1.5 : 0.7;
      expect(rmse("terrain_db", (d) => link(site, d).terrainDb)).toBeLessThan(limitDb);
      expect(
        rmse("raised_1m_db", (d) => link(site, d, { antennaHeightM: 1 }).pathLossDb - friisDb(d)),
      ).toBeLessThan(limitDb);
    },
  );

  it.each([0, 0.05, -0.2])("is 0 on an even slope of %f, out to 3 km", (slope) => {
    const site = madeSite(
      {},
      strip((x) => 900 + slope * x, 3100),
    );
    for (const antennaHeightM of [null, 1.5])
      for (const d of [20, 45, 100, 1000, 2500, 2999])
        expect(Math.abs(link(site, d, { antennaHeightM }).terrainDb)).toBeLessThan(0.01);
  });

  it("is 6.3, 5.8 and 4.9 dB at 50, 100 and 250 m behind a thin 6 m wall", () => {
    const site = madeSite({
      obstacles: [{ name: "Wall", kind: "building", heightM: 6, boundary: box(149.9, -90, 150.2, 90) }],
    });
    for (const [behindM, db] of [
      [50, 6.3],
      [100, 5.8],
      [250, 4.9],
    ])
      expect(Math.abs(link(site, 150 + behindM).terrainDb - db)).toBeLessThan(1);
    expect(link(site, 149).terrainDb).toBe(0);
    expect(link(site, 170).terrainDb).toBe(estimate(site, 170).terrainDb);
  });

  it("is delta-Bullington's near the mast, under a steep line and beyond 3 km, with no step between", () => {
    const site = madeSite(
      {},
      strip((x) => 0.5 * Math.sin(x / 25) + 6 * Math.sin(x / 900), 4100),
    );
    for (const d of [30, 3001, 4000]) expect(link(site, d).terrainDb).toBe(estimate(site, d).terrainDb);
    expect(link(site, 1500).terrainDb).not.toBeCloseTo(estimate(site, 1500).terrainDb, 0);
    for (const d of [40, 50, 2500, 3000])
      expect(Math.abs(link(site, d + 0.02).terrainDb - link(site, d - 0.02).terrainDb)).toBeLessThan(0.2);
    const bluff = madeSite(
      {},
      strip((x) => 60 * Math.exp(-Math.max(0, x) / 30)),
    );
    expect(link(bluff, 150).terrainDb).toBe(estimate(bluff, 150).terrainDb);
  });

  it("is finite behind any cliff", async () => {
    await fc.assert(
      fc.property(fc.integer({ min: -2000, max: 2000 }), fc.integer({ min: 1, max: 600 }), (heightM, d) => {
        const site = madeSite(
          {},
          strip((x) => (x > 100 && x < 130 ? heightM : 0), 650),
        );
        expect(Math.abs(link(site, d).terrainDb)).toBeLessThan(200);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it("gains at most 10 dB, or what a hill explains, or what the plan allows, and nothing beyond 3 km", () => {
    const facing = strip((x) => 0.1 * Math.max(0, x - 300), 4100);
    const gainDb = (terrain, d, terrainGainLimitDb = null, values = {}) =>
      0 - link(madeSite({ settings: { terrainGainLimitDb } }, terrain), d, values).terrainDb;
    expect(gainDb(facing, 500, 100)).toBeGreaterThan(11);
    expect([null, 3, 0].map((limitDb) => gainDb(facing, 500, limitDb))).toEqual([10, 3, 0]);
    expect(gainDb(facing, 500, 0, { antennaHeightM: 1 })).toBe(0);
    expect(gainDb(facing, 3500, 100)).toBe(0);
    const hilltop = strip((x) => 30 * Math.max(0, 1 - x / 150) + 0.1 * Math.max(0, x - 700));
    expect(gainDb(hilltop, 1000)).toBeCloseTo(20 * Math.log10(1 + 30 / 6), 2);
  });

  it("is as sure as the grid under it", () => {
    const errorDb = (x, ...grids) => link(madeSite({}, ...grids), x).terrainErrorDb;
    const [fine, coarse] = [strip(() => 0, 400), madeTerrain(() => 0, { cellM: 50 })];
    expect([errorDb(300), errorDb(300, fine), errorDb(600, fine), errorDb(300, coarse)]).toEqual([
      10, 1.5, 10, 4,
    ]);
    expect([errorDb(300, fine, coarse), errorDb(600, fine, coarse)]).toEqual([1.5, 4]);
    expect(errorDb(300, { ...fine, noiseM: 0.5 })).toBe(3);
  });
});

it("marches a link once, whatever its moisture, season, depth, antenna or engine", () => {
  const season = [{ date: "2025-05-01", vwcPct: 33 }];
  const site = madeSite({ soils: [SAND_ON_CLAY], season }, rolling);
  const marchesFor = (plan, x, values) => {
    const before = marchCount.marches;
    link({ ...site, plan }, x, values);
    return marchCount.marches - before;
  };
  const settings = (values) => ({ ...site.plan, settings: { ...site.plan.settings, ...values } });
  expect(marchesFor(site.plan, 777.7)).toBeGreaterThan(0);
  for (const plan of [
    settings({ moisture: "dry" }),
    settings({ vwcPct: 12 }),
    planWithWater(site.plan, dailyWater(site.plan)[0].water),
  ])
    expect(marchesFor(plan, 777.7, { depthM: 0.7, antenna: "horizontal", txDbm: 5 })).toBe(0);
  expect(marchesFor(site.plan, 777.8)).toBeGreaterThan(0);
  expect(marchesFor(settings({ frequencyMHz: 868 }), 777.7)).toBeGreaterThan(0);
});

describe("many gateways", () => {
  const gateways = range(0, 1400, 200).flatMap((x) =>
    range(-600, 600, 300).flatMap((y) =>
      [3, 10].map((mastM) => ({ name: `${x} ${y} ${mastM}`, ...at(x, y), mastM })),
    ),
  );
  const site = madeSite({ gateways }, rolling);
  const engine = createLinkEngine(site);

  it.each([null, 0.1, 1.5])(
    "are screened from a node with its antenna at %s m to about a dB",
    (antennaHeightM) => {
      const node = madeNode(at(420, 130), { antennaHeightM });
      const screened = engine.screen(node, site.plan.gateways, Infinity, 128);
      const errorsDb = engine
        .losses(node, site.plan.gateways)
        .flatMap(({ terrainDb, pathLossDb }, i) =>
          terrainDb < 20 ? [screened[i].pathLossDb - pathLossDb] : [],
        );
      expect(errorsDb.length).toBeGreaterThan(25);
      expect(Math.hypot(...errorsDb) / Math.sqrt(errorsDb.length)).toBeLessThan(1);
    },
  );

  it("are simulated with every link marched that is the best or could be heard", () => {
    const { settings, gateways: all } = site.plan;
    let estimated = 0;
    for (const x of range(50, 1350, 130)) {
      const node = madeNode(at(x, x / 3 - 200), {
        depthM: x / 1000,
        antenna: x % 20 ? "vertical" : "horizontal",
      });
      const budget = linkBudget(settings, node);
      const [heard, exact] = [heardLosses(engine, settings, node, all), engine.losses(node, all)];
      expect(budget.link(all, heard)).toEqual(budget.link(all, exact));
      for (const [i, { pathLossDb }] of exact.entries()) {
        if (heard[i].pathLossDb === pathLossDb) continue;
        estimated++;
        expect(Math.min(pathLossDb, heard[i].pathLossDb)).toBeGreaterThan(
          budget.maxLossDb(all[i]) + 2 * settings.fadingDb,
        );
      }
    }
    expect(estimated).toBeGreaterThan(200);
  });
});

it("takes 3 dB from a sector antenna at the edge of its beam, and 25 dB at most", () => {
  const lossDb = (bearingDeg) =>
    link(madeSite({ gateways: [{ name: "G", ...at(0), bearingDeg, beamWidthDeg: 60 }] }), 300).pathLossDb;
  expect([90, 60, 120, 30, 350, 270].map((bearingDeg) => lossDb(bearingDeg) - lossDb(null))).toEqual(
    [0, 3, 3, 12, 25, 25].map((db) => expect.closeTo(db, 2)),
  );
});
