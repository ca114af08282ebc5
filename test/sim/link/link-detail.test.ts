import { expect, it } from "vitest";
import { linkDetail } from "../../../src/sim/link/link-detail.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, box, madeSite, madeTerrain } from "../../support/ground.ts";

const ridge = madeTerrain((x) => 500 + 10 * Math.max(0, 1 - Math.abs(x - 200) / 50));
const plan = {
  gateways: [
    { name: "Far", ...at(1000) },
    { name: "Near", ...at(0) },
  ],
  nodes: [
    { name: "Plain", ...at(300) },
    { name: "Confirmed", ...at(300), confirmed: true },
    { name: "Under the mast", ...at(0) },
  ],
};

it.each(["dry", "typical", "wet"])("adds up to the simulator's margin in %s soil", (moisture) => {
  const site = madeSite({ ...plan, settings: { moisture, durationH: 1 } }, ridge);
  for (const { name, gateway, marginDb, sf } of simulate(site.plan, site).nodes) {
    const detail = linkDetail(site, name);
    expect(detail).toMatchObject({ gateway, sf, direction: name === "Confirmed" ? "downlink" : "uplink" });
    expect(detail.terms.reduce((sum, { db }) => sum + db, 0)).toBeCloseTo(marginDb, 6);
    expect(linkDetail(madeSite(plan, ridge), name).byMoisture[moisture].marginDb).toBeCloseTo(marginDb, 6);
    expect(detail.section.points.every(({ groundM }) => Number.isFinite(groundM))).toBe(true);
  }
});

it("finds the ridge, or a barn that blocks more, counting from the node", () => {
  // The ray runs from 0.1 m at the node to 6 m at 300 m.
  expect(linkDetail(madeSite(plan, ridge), "Plain", "Near").section.obstacle).toMatchObject({
    name: null,
    distanceM: expect.closeTo(100, 1),
    aboveRayM: expect.closeTo(10 - 0.1 - 5.9 / 3, 1),
  });
  const obstacles = [{ name: "Barn", kind: "building", heightM: 8, boundary: box(270, -9, 290, 9) }];
  const { section } = linkDetail(madeSite({ ...plan, obstacles }, ridge), "Plain", "Near");
  expect(section.obstacle).toMatchObject({ name: "Barn", distanceM: expect.closeTo(10, 1) });
  expect(section.covers).toMatchObject([{ fromM: expect.closeTo(10, 1), toM: expect.closeTo(30, 1) }]);
  expect(linkDetail(madeSite(plan, ridge), "Plain", "Far").section.obstacle).toBeNull();
});

it("has nothing to show without a gateway, and refuses an unknown node", () => {
  expect(linkDetail(madeSite({ ...plan, gateways: [] }), "Plain")).toBeNull();
  expect(() => linkDetail(madeSite(plan), "Nobody")).toThrow('no node named "Nobody"');
});

it("gives the terrain, the buildings, each belt and each crop, and a sector antenna, a row of their own", () => {
  const site = madeSite(
    {
      gateways: [{ name: "Near", ...at(0), bearingDeg: 120, beamWidthDeg: 60 }],
      nodes: [{ name: "Plain", ...at(300) }],
      fields: [{ name: "Maize", cropHeightM: 2, boundary: box(240, -50, 400, 50) }],
      obstacles: [
        { name: "Barn", kind: "building", heightM: 8, boundary: box(100, -9, 120, 9) },
        { name: "Poplars", kind: "trees", heightM: 12, boundary: box(30, -40, 50, 40) },
      ],
    },
    madeTerrain((x) => 0.01 * x),
  );
  const { terms, terrainDb, marginDb } = linkDetail(site, "Plain");
  const db = (label) => -(terms.find((term) => term.label === label)?.db ?? 0);
  // The ray runs for 20 m in the belt and 60 m in the crop.
  const vegetationDb = 26.5 * (1 - Math.exp((-80 * 0.17) / 26.5));
  expect(db("Trees: Poplars (estimate)")).toBeCloseTo(vegetationDb / 4, 2);
  expect(db("Crop: Maize (estimate)")).toBeCloseTo((3 * vegetationDb) / 4, 2);
  expect(db("Gateway antenna off its aim")).toBeCloseTo(3, 2);
  expect(terrainDb).toBeGreaterThan(5);
  expect([db("Terrain"), db("Buildings")]).toEqual([expect.closeTo(0, 2), expect.closeTo(terrainDb, 2)]);
  expect(terms.reduce((sum, term) => sum + term.db, 0)).toBeCloseTo(marginDb, 6);
});

it("has a field that is strong over the ridge, and in shadow behind it", () => {
  const { columnM, rowM, rows, levelsDb } = linkDetail(madeSite(plan, ridge), "Plain", "Near").section.field;
  const levelDb = (fromGatewayM, aboveGroundM) =>
    levelsDb[Math.round(fromGatewayM / columnM) * rows + Math.round(aboveGroundM / rowM)];
  expect(Math.abs(levelDb(200, 3))).toBeLessThan(7);
  expect(levelDb(260, 2)).toBeLessThan(-20);
  expect(linkDetail(madeSite(plan, ridge), "Under the mast").section.field).toBeNull();
});
