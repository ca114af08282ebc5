import { describe, expect, it } from "vitest";
import { normalCdf, quantile } from "../../../src/sim/base/statistics.ts";
import { differenceQueries } from "../../../src/sim/compare/map.ts";
import { computeCoverage } from "../../../src/sim/coverage/coverage.ts";
import { fieldShares, fieldSharesQuery } from "../../../src/sim/coverage/field-shares.ts";
import { cellAt, coverageGrid } from "../../../src/sim/coverage/grid.ts";
import { describeProbe, describeRadio, usualProbe } from "../../../src/sim/coverage/probe.ts";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import { nodeLinks } from "../../../src/sim/link/node-links.ts";
import {
  at,
  box,
  cellsBesideNodes,
  CLAY,
  madeNode,
  madeSite,
  madeTerrain,
  SAND,
} from "../../support/ground.ts";

const fields = [{ name: "Field", boundary: box(-300, -300, 300, 300) }];
const worstDb = (cells) => Math.max(...cells.map(({ value, link }) => Math.abs(value - link.marginDb)));

describe("a cell and a node at its centre", () => {
  it("have the soil of their zone before that of their field", () => {
    const zones = [
      { name: "No soil", soil: null, boundary: box(-300, -300, 300, 0) },
      { name: "First", soil: "Clay", boundary: box(0, -100, 200, 100) },
      { name: "Under it", soil: "Sand", boundary: box(100, 0, 400, 200) },
    ];
    const site = madeSite({ soils: [SAND, CLAY], defaultSoil: "loam", fields, zones });
    const cells = cellsBesideNodes(site, { area: { cellM: 20.01 }, probe: { sf: 10 } });
    expect(new Set(cells.map(({ node }) => createLinkEngine(site).soilAt(node).name)).size).toBe(3);
    expect(worstDb(cells)).toBeLessThan(0.05);
  });

  it("lose the same to a sector antenna, which also limits the depth", () => {
    const site = madeSite({
      fields,
      gateways: [{ name: "Sector", ...at(0), bearingDeg: 90, beamWidthDeg: 65 }],
    });
    expect(worstDb(cellsBesideNodes(site, { area: { cellM: 30 }, probe: { sf: 10 } }))).toBeLessThan(0.05);
    const grid = coverageGrid(site.plan, { cellM: 30 });
    const { values } = computeCoverage(site, { grid, layer: "depth", probe: usualProbe(site.plan) });
    expect(values[cellAt(grid, at(130))] - values[cellAt(grid, at(-130))]).toBeGreaterThan(0.3);
  });

  it("have the chance that headroom and the three errors give", () => {
    const site = madeSite(
      { fields },
      madeTerrain(() => 0, { south: -320, north: 320 }),
    );
    const cells = cellsBesideNodes(site, { layer: "chance", area: { cellM: 30 } });
    for (const { value, link, unsure } of cells)
      expect(value).toBeCloseTo(
        normalCdf((link.headroomDb - 0.84 * 3) / Math.hypot(8, 6, unsure ? 10 : 1.5)),
        2,
      );
    expect(new Set(cells.map(({ unsure }) => unsure)).size).toBe(2);
  });

  it("are both unsure far beyond the terrain, and nearly agree there", () => {
    const terrain = madeTerrain((x, y) => 5 * Math.sin(x / 150 + y / 200), {
      west: -400,
      east: 400,
      south: -400,
      north: 400,
    });
    const cells = cellsBesideNodes(madeSite({}, terrain), {
      area: { radiusM: 30_000, cellM: 600 },
      stride: 13,
    });
    expect(cells.filter(({ unsure, loss }) => unsure !== loss.terrainGap)).toEqual([]);
    expect(
      quantile(
        cells.map(({ value, link }) => Math.abs(value - link.marginDb)),
        0.95,
      ),
    ).toBeLessThan(1);
  });
});

it("maps fields on both sides of 180° as it does anywhere else", () => {
  const mapAt = (middleLon, side) => {
    const ring = (west, east) => [
      [west, -16.802],
      [east, -16.802],
      [east, -16.799],
      [west, -16.799],
      [west, -16.802],
    ];
    const eastLon = middleLon === 180 ? -180 : middleLon;
    const site = madeSite({
      gateways: [{ name: "G", lat: -16.8, lon: side < 0 ? middleLon - 0.0005 : eastLon + 0.0005 }],
      fields: [ring(middleLon - 0.002, middleLon), ring(eastLon, eastLon + 0.002)].map((outline, i) => ({
        name: `${i}`,
        cropHeightM: 1,
        boundary: { type: "Polygon", coordinates: [outline] },
      })),
    });
    const { grid, values } = computeCoverage(site, {
      ...fieldSharesQuery(site.plan),
      probe: { ...usualProbe(site.plan), sf: 10 },
    });
    return { values, east: cellAt(grid, { lat: -16.8001, lon: eastLon + 0.001 }) };
  };
  for (const side of [-1, 1]) {
    const [usual, across] = [mapAt(170, side), mapAt(180, side)];
    expect([across.values.length, across.east]).toEqual([usual.values.length, usual.east]);
    expect(across.values.every((value, cell) => Math.abs(value - usual.values[cell]) < 0.01)).toBe(true);
  }
});

it("refuses to map one field that steps over 180°", () => {
  const ring = [
    [179.998, -16.802],
    [-179.998, -16.802],
    [-179.998, -16.799],
    [179.998, -16.799],
  ];
  const { plan } = madeSite({ fields: [{ name: "F", boundary: { type: "Polygon", coordinates: [ring] } }] });
  expect(() => coverageGrid(plan)).toThrow(/180/);
});

it("gives each field the share of it that lies within reliable range", () => {
  const site = madeSite({
    fields: [
      { name: "Round the mast", boundary: box(-600, -600, 600, 600) },
      { name: "Far", boundary: box(900, 0, 1000, 100) },
      { name: "Plot", boundary: box(50.2, 50.2, 51, 51) },
    ],
  });
  const { plan } = site;
  const engine = createLinkEngine(site);
  let rangeM = 100;
  while (nodeLinks(engine, plan.settings, madeNode(at(rangeM)), plan.gateways).best.status === "reliable")
    rangeM++;
  expect(fieldShares(plan, computeCoverage(site, fieldSharesQuery(plan))).map(({ share }) => share)).toEqual([
    expect.closeTo((Math.PI * rangeM ** 2) / 1200 ** 2, 2),
    0,
    1,
  ]);
  expect(fieldSharesQuery({ ...plan, gateways: [] })).toBeNull();
});

describe("the map's node", () => {
  const newNode = { depthM: 0.15, antenna: "horizontal", sf: 12, txDbm: 14 };
  const planIn = (region) =>
    madeSite({ settings: { region }, fields, newNode, nodes: [{ name: "Deep", ...at(9), depthM: 1 }] }).plan;

  it("is the plan's new node, stated in full", () => {
    const plan = planIn("EU868");
    expect(
      [describeProbe(usualProbe(plan), "margin"), ...describeRadio(usualProbe(plan), plan.settings)].join(
        ", ",
      ),
    ).toMatch(/^0.15 m deep, flat, 14 dBm, 0 dBi, SF12, unconfirmed, \d+ bytes every /);
  });

  it("is legal in its region, and on each side of a comparison", () => {
    expect(usualProbe(planIn("US915")).sf).toBe(10);
    expect(differenceQueries(planIn("EU868"), planIn("US915")).map(({ probe }) => probe.sf)).toEqual([
      12, 10,
    ]);
  });
});
