import { expect, it } from "vitest";
import { groundProblems } from "../../../src/sim/checks/ground.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { at, box, CLAY, madeSite, madeTerrain, SAND, SAND_ON_CLAY } from "../../support/ground.ts";

const sound = {
  soils: [SAND],
  fields: [{ name: "East", boundary: box(0, -50, 400, 50) }],
  nodes: [{ name: "A1", ...at(100) }],
};
const level = madeTerrain(() => 0);
const codes = (site) => groundProblems(site).map(({ code }) => code);

it("finds nothing wrong with a sound plan", () => {
  expect(codes(madeSite(sound, level))).toEqual([]);
});

it.each([
  ["optimisticModel", { settings: { linkModel: "lws" } }],
  ["fixedWater", { settings: { vwcPct: 10 } }],
  ["fixedFrequency", { settings: { frequencyMHz: 433 } }],
  ["noSoil", { soils: [] }],
  ["soilModelRange", { soils: [CLAY], settings: { dielectric: "peplinski" } }],
  [
    "waterAbovePorosity",
    { soils: [{ name: "Packed", layers: [{ sandPct: 25, clayPct: 50, bulkDensity: 1.8 }] }] },
  ],
  ["nearLayerJump", { soils: [SAND_ON_CLAY] }],
  ["gatewayUnderRoof", { obstacles: [{ name: "Barn", kind: "building", boundary: box(-5, -5, 5, 5) }] }],
])("reports %s, with a fix that clears it", (code, change) => {
  const site = madeSite({ ...sound, ...change }, level);
  expect(codes(site)).toEqual([code]);
  const [{ fixes }] = groundProblems(site);
  expect(codes({ ...site, plan: applyChanges(site.plan, fixes[0].changes) })).toEqual([]);
});

it("names the nodes outside every field, and the soil that they get", () => {
  const nodes = [...sound.nodes, { name: "Stray", ...at(500) }];
  expect(groundProblems(madeSite({ ...sound, nodes }, level))).toMatchObject([
    {
      code: "nodesOutsideFields",
      subjects: { names: ["Stray"] },
      message: expect.stringContaining('"Sand"'),
    },
  ]);
});

it("warns of a field with no soil among several, and offers the one that its nodes agree on", () => {
  const withNodes = (...soils) =>
    madeSite(
      {
        ...sound,
        soils: [SAND, CLAY],
        nodes: soils.map((soil, i) => ({ name: `A${i}`, soil, ...at(100 + i) })),
      },
      level,
    );
  const site = withNodes(CLAY.name, null);
  const [problem] = groundProblems(site);
  expect(problem).toMatchObject({ code: "fieldsWithoutSoil", subjects: { names: ["East"] } });
  expect(applyChanges(site.plan, problem.fixes[0].changes).fields[0].soil).toBe(CLAY.name);
  expect(groundProblems(withNodes(CLAY.name, SAND.name))[0].fixes).toEqual([]);
});

it("tells missing, misplaced, coarse and holed terrain apart", () => {
  expect(codes(madeSite(sound))).toEqual(["noTerrain"]);
  expect(
    codes(
      madeSite(
        sound,
        madeTerrain(() => 0, { west: 5000, east: 5100 }),
      ),
    ),
  ).toEqual(["terrainMisses"]);
  expect(
    codes(
      madeSite(
        sound,
        madeTerrain(() => 0, { cellM: 30 }),
      ),
    ),
  ).toEqual(["coarseTerrain"]);
  expect(
    codes(
      madeSite(
        sound,
        madeTerrain(() => 0, { west: 105 }),
      ),
    ),
  ).toEqual(["terrainGaps", "gatewaysOffTerrain", "nodesOffTerrain"]);
  const [gaps] = groundProblems(
    madeSite(
      sound,
      madeTerrain((x) => (x > 200 ? NaN : 0)),
    ),
  );
  expect(gaps.message).toContain("about 50% of 1 field (East)");
});
