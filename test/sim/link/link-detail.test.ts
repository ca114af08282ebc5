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
