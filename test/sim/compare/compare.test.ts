import { describe, expect, it } from "vitest";
import { compare, gainOf } from "../../../src/sim/compare/compare.ts";
import { designDifferences } from "../../../src/sim/compare/differences.ts";
import { differenceMap, differenceQueries } from "../../../src/sim/compare/map.ts";
import { cautionsOf, differenceInWords, figureRows } from "../../../src/sim/compare/words.ts";
import { computeCoverage } from "../../../src/sim/coverage/coverage.ts";
import { cellAt } from "../../../src/sim/coverage/grid.ts";
import { destination } from "../../../src/sim/geo/geodesy.ts";
import { applyOverrides, parseOverride } from "../../../src/sim/plan/overrides.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { fromMarch, WET_FARM } from "../../support/seasons.ts";

const planOf = (more = {}, ...sets) =>
  applyOverrides(parsePlan({ ...WET_FARM, ...more }), sets.map(parseOverride));
const BASE = planOf();

function compared(...plans) {
  const [first, second] = plans.map((plan, i) => ({
    name: "AB"[i],
    plan,
    ...evaluate({ plan, terrain: [] }),
  }));
  return compare(first, second);
}

function mapOf(first, second, options = {}) {
  const plans = [first, second];
  const queries = differenceQueries(first, second, { maxCells: 2000, ...options });
  const map = differenceMap(
    plans,
    queries.map((query, i) => computeCoverage({ plan: plans[i], terrain: [] }, query)),
  );
  const values = map.values.filter((value) => !Number.isNaN(value));
  expect(values.length).toBeGreaterThan(500);
  return { ...map, least: Math.min(...values), most: Math.max(...values) };
}

const rowsOf = (comparison) => Object.fromEntries(figureRows(comparison).map((row) => [row.key, row]));
const sentences = (first, second, units = undefined) =>
  designDifferences(first, second).map((each) => Object.values(differenceInWords(each, units)).join(": "));

describe("a scenario and its copy", () => {
  it("differ in nothing", () => {
    const copy = parsePlan(JSON.parse(JSON.stringify({ ...BASE, name: "Another" })));
    const comparison = compared(BASE, copy);
    expect(comparison).toMatchObject({
      second: { ...comparison.first, name: "B" },
      differences: [],
      changedNodes: [],
    });
    expect(new Set(figureRows(comparison).map(({ change }) => change))).toEqual(new Set(["same"]));
    expect(cautionsOf(comparison)).toEqual([]);
    expect(mapOf(BASE, copy)).toMatchObject({ least: 0, most: 0 });
  });
});

describe("the figures", () => {
  it("are those of each simulation, and the changed nodes are all whose status differs", () => {
    const other = planOf({}, "gateways.mastM=12", "nodes.S1.depthM=1.5");
    const [a, b] = [BASE, other].map((plan) => evaluate({ plan, terrain: [] }).result);
    const { second, changedNodes } = compared(BASE, other);
    expect(second).toMatchObject({
      der: b.der,
      reliable: b.nodes.filter(({ status }) => status === "reliable").length,
      worstMarginDb: Math.min(...b.nodes.map(({ marginDb }) => marginDb)),
      shortestBatteryYears: Math.min(...b.nodes.map(({ batteryYears }) => batteryYears)),
    });
    const expected = a.nodes.filter((node, i) => node.status !== b.nodes[i].status).map(({ name }) => name);
    expect(changedNodes.map(({ name }) => name).sort()).toEqual(expected.sort());
    expect(changedNodes.map((node) => Math.sign(gainOf(node)))).toEqual([
      -1,
      ...expected.slice(1).map(() => 1),
    ]);
    expect(changedNodes[0].name).toBe("S1");
  });

  it("show a stronger antenna as its gain, where the margin at the automatic SF falls", () => {
    const near = { nodes: [{ ...WET_FARM.nodes[1], depthM: 0.3 }] };
    const steps = Array.from({ length: 20 }, (_, dBi) =>
      compared(planOf(near, `gateways.gainDbi=${dBi - 15}`), planOf(near, `gateways.gainDbi=${dBi - 14}`)),
    );
    expect(steps.some(({ first, second }) => second.worstMarginDb < first.worstMarginDb)).toBe(true);
    for (const step of steps) {
      const margins = figureRows(step).filter(({ key, change }) => key.startsWith("worstMargin") && change);
      expect(margins).toMatchObject([{ change: "+1.0 dB", verdict: "better" }]);
    }
  });

  it("show no difference between two lives past a cell's shelf life", () => {
    const [daily, weekly] = [86_400, 604_800].map((s) =>
      planOf({}, `nodes.intervalS=${s}`, "settings.durationH=1000"),
    );
    expect(rowsOf(compared(daily, weekly)).shortestBatteryYears).toMatchObject({
      first: "over 10 years",
      change: "",
      verdict: null,
    });
  });

  it("price an added node, and do not take it for an improvement", () => {
    const more = planOf({ nodes: [...WET_FARM.nodes, { ...WET_FARM.nodes[0], name: "New" }] });
    const comparison = compared(BASE, more);
    expect(comparison.second.cost - comparison.first.cost).toBe(BASE.prices.node);
    expect(rowsOf(comparison)).toMatchObject({
      reliable: { change: "+1", verdict: null },
      cost: { verdict: "worse" },
    });
    expect(comparison.changedNodes).toMatchObject([{ name: "New", first: null }]);
    expect(rowsOf(compared(BASE, planOf({}, "prices.currency=EUR"))).cost.change).toBe("");
  });

  it("are missing, with the reason, for a scenario without a gateway", () => {
    const bare = planOf({ gateways: [] });
    const comparison = compared(bare, BASE);
    expect(rowsOf(comparison).der).toMatchObject({ first: "–", change: "" });
    expect(cautionsOf(comparison)).toEqual([expect.stringMatching(/"A" has no results.*no gateway/)]);
    expect(differenceQueries(bare, BASE)).toBeNull();
  });

  it("come with a caution when the soil is not equally wet", () => {
    expect(cautionsOf(compared(BASE, planOf({}, "settings.moisture=dry")))).toEqual([
      expect.stringContaining("soil moisture wet → dry"),
    ]);
  });
});

describe("what differs", () => {
  it("is told item by item, in the user's units", () => {
    const [barn] = WET_FARM.gateways;
    const gateways = [
      { ...barn, ...destination(barn, 90, 304.8), mastM: 9.144 },
      { ...barn, name: "Pole" },
    ];
    const other = planOf(
      { gateways, nodes: WET_FARM.nodes.slice(1), season: fromMarch([20]) },
      "nodes.depthM=0.3048",
    );
    expect(sentences(BASE, other, "us")).toEqual([
      "Gateway Pole: added",
      "Gateway Barn: moved 1,000 ft",
      "Gateway Barn: mast height 19.7 ft → 30 ft",
      "Node S1: removed",
      "7 nodes (S2, S3, S4 and 4 more): depth now 12 in",
      "Season: changed",
    ]);
  });

  it("includes a change deep in a soil, and the order of soils", () => {
    expect(sentences(BASE, planOf({}, "soils.Clay.layers.vwcPct.wet=41"))).toEqual([
      "Soil Clay: layers changed",
    ]);
    expect(sentences(BASE, planOf({ soils: WET_FARM.soils.toReversed() }))).toEqual([
      "Soils: default soil Silt → Clay",
    ]);
  });
});

describe("the map of the difference", () => {
  it.each([{}, { fields: [] }])("shows 4 dB more gain as 4 dB in every cell", (more) => {
    const { least, most, reliableShares } = mapOf(planOf(more), planOf(more, "gateways.gainDbi=7"));
    expect([least, most]).toEqual([expect.closeTo(4, 4), expect.closeTo(4, 4)]);
    expect(reliableShares[1]).toBeGreaterThanOrEqual(reliableShares[0]);
  });

  it("shows no loss anywhere for an added gateway, and the most gain beside it", () => {
    const pole = { name: "Pole", lat: 46.781, lon: -117.087 };
    const map = mapOf(BASE, planOf({ gateways: [...WET_FARM.gateways, pole] }));
    expect(map.least).toBe(0);
    expect(map.values[cellAt(map.grid, pole)]).toBeGreaterThan(20);
  });

  it("holds one probe in both, unless each is to have its own", () => {
    const quieter = planOf({}, "nodes.txDbm=18");
    expect(mapOf(BASE, quieter)).toMatchObject({ least: 0, most: 0 });
    expect(mapOf(BASE, quieter, { ownProbes: true })).toMatchObject({
      least: expect.closeTo(-2, 4),
      most: expect.closeTo(-2, 4),
    });
  });

  it("has no value in a field that only one of them has", () => {
    const map = mapOf(BASE, planOf({ fields: WET_FARM.fields.slice(0, 1) }));
    const valueAt = (lat) => map.values[cellAt(map.grid, { lat, lon: -117.088 })];
    expect([valueAt(46.782), valueAt(46.786)]).toEqual([0, NaN]);
  });
});
