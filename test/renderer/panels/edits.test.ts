import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  isPlainTexture,
  pickChanges,
  splitLayer,
  stateValue,
  textureSoilFor,
} from "../../../src/renderer/panels/soil/soil-edits.ts";
import { filterRows, sortRows } from "../../../src/renderer/panels/table/rows.ts";
import { describeReach, removalOf } from "../../../src/renderer/state/selection-actions.ts";
import { formatDer, formatMargin } from "../../../src/sim/base/figures.ts";
import { SiteSoils } from "../../../src/sim/link/site-soils.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { soilSchema } from "../../../src/sim/plan/schema/ground.ts";
import { square } from "../../support/plans.ts";

const empty = parsePlan({ format: 1 });

test("a figure just short of its threshold does not read as the threshold", () => {
  expect([0.7999, 0.8, 0.29, 1, NaN].map(formatDer)).toEqual(["0.79", "0.80", "0.29", "1.00", "–"]);
  expect([9.99, -0.01, null].map(formatMargin)).toEqual(["9.9", "−0.1", "–"]);
});

test("splitting any layers leaves a valid profile of the same soil", async () => {
  const soil = textureSoilFor(empty, "loam", "Loam");
  const property = fc.property(fc.array(fc.nat(), { maxLength: 7 }), (picks) => {
    const layers = picks.reduce((before, pick) => splitLayer(before, pick % before.length), soil.layers);
    expect(soilSchema.parse({ ...soil, layers }).layers).toHaveLength(picks.length + 1);
    expect(layers.every((layer) => isPlainTexture({ ...soil, layers: [layer] }, "loam"))).toBe(true);
  });
  await fc.assert(property, { seed: 1 });
});

test("trying one texture after another leaves only the soils in use, and never removes an edited one", () => {
  const pick = (plan, node, name) =>
    applyChanges(
      plan,
      pickChanges(plan, { name }, (soil) => ({
        kind: "update",
        list: "nodes",
        names: [node],
        values: { soil },
      })),
    );
  const soilsOf = (plan) => plan.soils.map(({ name }) => name);
  const start = parsePlan({ format: 1, nodes: ["A", "B"].map((name) => ({ name, lat: 0, lon: 0 })) });
  const sandy = pick(start, "A", "sand");
  expect(soilsOf(pick(sandy, "A", "clay"))).toEqual(["Clay"]);
  expect(soilsOf(pick(pick(sandy, "B", "sand"), "A", "clay"))).toEqual(["Sand", "Clay"]);
  const edited = applyChanges(sandy, [
    { kind: "update", list: "soils", names: ["Sand"], values: { extraLossDb: 2 } },
  ]);
  expect(soilsOf(pick(edited, "A", "sand"))).toEqual(["Sand", "Sand 2"]);
});

test("deleting a soil frees all that used it", () => {
  const at = { lat: 0, lon: 0 };
  const plan = parsePlan({
    format: 1,
    soils: [textureSoilFor(empty, "clay", "Clay"), textureSoilFor(empty, "sand", "Sand")],
    nodes: ["Clay", "Sand"].map((soil) => ({ name: `In ${soil}`, ...at, soil })),
    scatter: [{ count: 1, radiusM: 1, ...at, node: { soil: "Clay" } }],
    season: [{ date: "2026-04-30", vwcPct: 20, soil: "Clay" }],
  });
  const after = applyChanges(plan, removalOf(plan, { list: "soils", names: ["Clay"] }));
  expect(JSON.stringify(after)).not.toContain('"Clay"');
  expect(after.nodes.map(({ soil }) => soil)).toEqual([null, "Sand"]);
});

const soilsUnder = (plan) => plan.nodes.map((node) => new SiteSoils(plan).at(node).name);
const SOILS = ["clay", "sand", "silt"] as const;

test("picking or deleting a soil changes only the nodes that it names", async () => {
  const choice = fc.option(fc.constantFrom("Clay", "Sand"));
  const plans = fc
    .tuple(fc.boolean(), fc.tuple(choice, choice), fc.tuple(choice, choice, choice))
    .map(([any, ofFields, ofNodes]) =>
      parsePlan({
        format: 1,
        soils: any ? [textureSoilFor(empty, "clay", "Clay"), textureSoilFor(empty, "sand", "Sand")] : [],
        fields: ofFields.map((soil, i) => ({
          name: `F${i}`,
          soil: any ? soil : null,
          boundary: square(i, 0, 0.01),
        })),
        nodes: ofNodes.map((soil, i) => ({
          name: `N${i}`,
          lat: 0.005,
          lon: i + 0.005,
          soil: any ? soil : null,
        })),
      }),
    );
  const loam = (name) => name.replace("Assumed loam", "Loam");
  const property = fc.property(
    plans,
    fc.constantFrom(...SOILS),
    fc.constantFrom("Clay", "Sand"),
    (plan, name, gone) => {
      const before = soilsUnder(plan);
      const change = (soil) => ({ kind: "update", list: "nodes", names: ["N0"], values: { soil } });
      const picked = soilsUnder(applyChanges(plan, pickChanges(plan, { name }, change)));
      expect(picked[0].toLowerCase()).toBe(name);
      expect(picked.slice(1).map(loam)).toEqual(before.slice(1));
      if (plan.soils.length === 0) return;
      const after = applyChanges(plan, removalOf(plan, { list: "soils", names: [gone] }));
      // A node whose own soil goes takes its field's, which is not judged here.
      const judged = (_, i) => plan.nodes[i].soil !== gone;
      expect(soilsUnder(after).filter(judged)).toEqual(
        before.filter(judged).map((soil) => (soil === gone ? "Assumed loam" : soil)),
      );
      expect(describeReach(plan, after).includes("node")).toBe(before.includes(gone));
    },
  );
  await fc.assert(property, { seed: 1 });
});

test("a typed value is stated, and the estimates that rest on it follow", () => {
  const [loam] = textureSoilFor(empty, "loam", "Loam").layers;
  const wet = stateValue(loam, "vwcPct.wet", 45);
  expect(wet.estimated).toEqual(["sandPct", "clayPct", "bulkDensity", "vwcPct.dry", "vwcPct.typical"]);
  const heavier = stateValue(wet, "clayPct", 45);
  expect(heavier).toMatchObject({ sandPct: loam.sandPct, clayPct: 45, vwcPct: { wet: 45 } });
  expect(heavier.vwcPct.dry).toBeGreaterThan(loam.vwcPct.dry);
});

const rows = [
  { node: { name: "N10" }, result: { status: "failing", marginDb: -3, gateway: "Barn" } },
  { node: { name: "N1" }, result: undefined },
  { node: { name: "N2" }, result: { status: "reliable", marginDb: 12, gateway: "Pivot" } },
];
const name = { value: ({ node }) => node.name };
const gateway = { value: ({ result }) => result?.gateway };
const margin = { numeric: true, value: ({ result }) => result?.marginDb };

test("the table sorts numbers in names by size, and missing values last", () => {
  expect(sortRows(rows, name, false).map(name.value)).toEqual(["N1", "N2", "N10"]);
  expect(sortRows(rows, margin, false).map(name.value)).toEqual(["N10", "N2", "N1"]);
  expect(sortRows(rows, margin, true).map(name.value)).toEqual(["N2", "N10", "N1"]);
});

test("the table filters by every word and by status", () => {
  const kept = (text, status) => filterRows(rows, [name, gateway, margin], { text, status }).map(name.value);
  expect(kept("n1 BARN", null)).toEqual(["N10"]);
  expect(kept("", "reliable")).toEqual(["N2"]);
  expect(kept("", "notReliable")).toEqual(["N10", "N1"]);
});
