import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readTerrainFiles } from "../../../src/main/formats/terrain-files.ts";
import { linkBudget } from "../../../src/sim/link/budget.ts";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { cellsBesideNodes, madeNode } from "../../support/ground.ts";
import { describeShared, sharedPath, sharedTable } from "../../support/shared.ts";

async function cookFarm() {
  const { features } = JSON.parse(
    readFileSync(sharedPath("data/cookfarm/cookeast_boundary.geojson"), "utf8"),
  );
  const plan = parsePlan({
    format: 1,
    settings: { moisture: "typical" },
    fields: [{ name: "East", boundary: features[0].geometry }],
    gateways: [{ name: "Mast", lat: 46.7811, lon: -117.0828 }],
  });
  return { plan, terrain: await readTerrainFiles([sharedPath("data/cookfarm/dem_utm11.tif")]) };
}

function expectAgreement(site, area, stride) {
  // In the march's deep shadows, where nothing works, the map does not follow every ripple.
  const cells = cellsBesideNodes(site, { area, stride, probe: { sf: 10 } }).filter(
    ({ loss }) => loss.terrainDb < 20 || (loss.distanceM > 3000 && !loss.terrainGap),
  );
  const errorsDb = cells.map(({ value, link }) => value - link.marginDb);
  const share = (test) => errorsDb.filter(test).length / errorsDb.length;
  expect(cells.length).toBeGreaterThan(2000);
  expect(share((db) => Math.abs(db) <= 1)).toBeGreaterThan(0.99);
  expect(share((db) => db > 3)).toBeLessThan(0.0002);
  expect(Math.max(...errorsDb)).toBeLessThan(5);
  expect(cells.filter(({ unsure, loss }) => unsure !== loss.terrainGap).length).toBeLessThanOrEqual(
    cells.length / 1000,
  );
}

describeShared("real terrain", () => {
  it("leaves 41 of the Cook Farm's 42 stations a 10 dB margin on level ground, and about 17 on its hills", async () => {
    const site = await cookFarm();
    const nodes = sharedTable("data/cookfarm/stations_42.csv").map(({ lat, lon }) =>
      madeNode({ lat, lon }, { sf: 10 }),
    );
    const { settings, gateways } = site.plan;
    const reliable = (terrain) => {
      const engine = createLinkEngine({ ...site, terrain });
      return nodes.filter(
        (node) => linkBudget(settings, node).link(gateways, engine.losses(node, gateways)).marginDb >= 10,
      ).length;
    };
    expect(reliable([])).toBe(41);
    expect(Math.abs(reliable(site.terrain) - 17)).toBeLessThanOrEqual(1);
  });

  it("gives 99% of the Cook Farm's cells the margin of a node at their centre, within 1 dB", async () => {
    const site = await cookFarm();
    expectAgreement(site, { cellM: 5 }, 1);
    expectAgreement(site, { cellM: 2, radiusM: 450 }, 23);
  });

  it.each([
    ["a valley", 44.5, -71.5, 6, { radiusM: 20_000, cellM: 78.3 }],
    ["the summit of Mount Washington", 44.27, -71.3033, 10, { radiusM: 15_000, cellM: 90 }],
    ["a hillside near the tile's edge", 44.8, -71.95, 30, { radiusM: 8000, cellM: 40 }],
  ])("does the same on N44W072, from %s", async (_, lat, lon, mastM, area) => {
    const plan = parsePlan({ format: 1, gateways: [{ name: "Mast", lat, lon, mastM }] });
    expectAgreement(
      { plan, terrain: await readTerrainFiles([sharedPath("data/dem/N44W072.hgt")]) },
      area,
      29,
    );
  });
});
