import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { course, destination } from "../../../src/sim/geo/geodesy.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { nodeCount, scatterNodes } from "../../../src/sim/plan/scatter.ts";
import { checkSweep } from "../../../src/sim/studies/check.ts";
import { STUDY_KEYS } from "../../../src/sim/studies/keys.ts";
import { planWith } from "../../../src/sim/studies/reshape.ts";
import { simulateCombinations, sweepOf } from "../../../src/sim/studies/sweep.ts";
import { checkChartable, sweepChart } from "../../../src/sim/studies/sweep-chart.ts";
import { combinationCount, parseValues, parseVariation } from "../../../src/sim/studies/variation.ts";

const WEST = { lat: 46, lon: -117 };
const EAST = destination(WEST, 90, 3000);

/** Ten nodes by each of two gateways. The eastern ones lie in a field of sand. */
function farm(extra = {}) {
  const corners = [45, 135, 225, 315].map((bearing) => destination(EAST, bearing, 300));
  return parsePlan({
    format: 1,
    soils: [
      { name: "Loam", layers: [{ sandPct: 40, clayPct: 20 }] },
      { name: "Sand", layers: [{ sandPct: 70, clayPct: 5 }] },
    ],
    fields: [
      {
        name: "East",
        soil: "Sand",
        boundary: { type: "Polygon", coordinates: [corners.map(({ lon, lat }) => [lon, lat])] },
      },
    ],
    gateways: [
      { name: "West", ...WEST },
      { name: "East", ...EAST },
    ],
    nodes: Array.from({ length: 20 }, (_, i) => ({
      name: `N${i}`,
      ...destination(i < 10 ? WEST : EAST, 37 * i, 50),
    })),
    ...extra,
  });
}

const withKey = (plan, key, value) => planWith(plan, [{ key, value }]);
const check = (plan, ...texts) => checkSweep(plan, texts.map(parseVariation));

function sweep(plan, ...texts) {
  const variations = texts.map(parseVariation);
  const indices = [...Array(combinationCount(variations)).keys()];
  return sweepOf(variations, simulateCombinations({ plan, terrain: [] }, variations, indices));
}

describe("values", () => {
  test.each([
    ["0.1, .3,−4,", [0.1, 0.3, -4]],
    ["0:0.3:0.1", [0, 0.1, 0.2, 0.3]],
    ["-0.3:0.1:0.1", [-0.3, -0.2, -0.1, 0, 0.1]],
    ["10:0:4,20", [10, 6, 2, 20]],
    ["dry,true,null,4/5", ["dry", true, null, "4/5"]],
    ['[902.3,902.5],[903.9],"a,b"', [[902.3, 902.5], [903.9], "a,b"]],
  ])("reads %s", (text, values) => expect(parseValues(text)).toEqual(values));

  test.each([
    ["nodes.depthM", /not KEY=A,B,C/],
    ["nodes.depthM=", /at least one value/],
    ["nodes.depthM=0:3", /FROM:TO:STEP/],
    ["nodes.depthM=0:3:0", /must not be 0/],
    ["nodes.depthM=0:3:1e-9", /larger step/],
  ])("refuses %s", (text, message) => expect(() => parseVariation(text)).toThrow(message));
});

describe("the network's keys on placed nodes", () => {
  const mixed = farm({ scatter: [{ count: 7, ...WEST, radiusM: 50 }] });

  test("give the count asked for, and a larger count holds a smaller one's nodes", async () => {
    const count = fc.integer({ min: 1, max: 200 });
    await fc.assert(
      fc.property(count, count, fc.constantFrom(farm(), mixed), (few, extra, plan) => {
        const [small, large] = [few, few + extra].map((n) => withKey(plan, "network.nodeCount", n));
        expect([nodeCount(small), nodeCount(large)]).toEqual([few, few + extra]);
        const names = large.nodes.map(({ name }) => name);
        expect(new Set(names).size).toBe(names.length);
        expect(names).toEqual(expect.arrayContaining(small.nodes.map(({ name }) => name)));
      }),
      { seed: 1, numRuns: 30 },
    );
    expect(withKey(mixed, "network.nodeCount", 27)).toEqual(mixed);
  });

  test("confirm the share of all nodes, copies included", () => {
    const plan = planWith(farm(), [
      { key: "network.confirmedPct", value: 25 },
      { key: "network.nodeCount", value: 200 },
    ]);
    expect(plan.nodes.filter(({ confirmed }) => confirmed)).toHaveLength(50);
  });

  test("spread each node around its nearest gateway, in its own soil", () => {
    const nodes = scatterNodes(withKey(farm(), "network.radiusM", 1000));
    const distancesM = nodes.map((node, i) => course(node, i < 10 ? WEST : EAST).distanceM);
    expect(Math.max(...distancesM)).toBeLessThanOrEqual(1000);
    expect(Math.max(...distancesM)).toBeGreaterThan(800);
    expect(nodes.map(({ soil }) => soil)).toEqual([...Array(10).fill("Loam"), ...Array(10).fill("Sand")]);
  });
});

describe("checking", () => {
  test.each([
    [["nodes.sf=7,12", "nodes.depthM=0.2"], /^With nodes.sf=12, nodes.depthM=0.2: .*US915/],
    [["nodes.depthM=0.2,-1"], /^With nodes.depthM=-1: .*from 0 to 20/],
    [["nodes.depht=1"], /did you mean "depthM"/],
    [["network.nodes=1"], /did you mean "network.nodeCount"/],
    [["network.nodeCount=1.5"], /whole number/],
    [["scatter.count=10"], /vary network.nodeCount/],
    [["terrain=a.tif"], /--set terrain/],
    [["nodes.depthM=1", "nodes.depthM=2"], /twice/],
    [["nodes.depthM=0:1:0.001", "nodes.gainDbi=0:1:0.01"], /101,101 combinations/],
  ])("refuses %j", (texts, message) => expect(() => check(farm(), ...texts)).toThrow(message));

  test("holds the limit against all combinations together", () => {
    const variations = ["nodes.intervalS=600,300", "nodes.depthM=0.1,0.2"].map(parseVariation);
    const each = [2880, 2880, 5760, 5760];
    expect(checkSweep(farm(), variations, { maxUplinks: 17_280 })).toEqual(each);
    expect(() => checkSweep(farm(), variations, { maxUplinks: 17_279 })).toThrow(
      /17,280 uplinks.*--max-uplinks/,
    );
  });

  test("counts the eight attempts that a confirmed reading may take", () => {
    const variations = [parseVariation("network.confirmedPct=100,0")];
    expect(() => checkSweep(farm(), variations, { maxUplinks: 9 * 2880 - 1 })).toThrow(/25,920 uplinks/);
  });

  test("passes the values that the window starts each key with", () => {
    for (const { key, values } of STUDY_KEYS)
      expect(check(farm(), `${key}=${values}`).length, key).toBeGreaterThan(1);
  });
});

describe("results", () => {
  test("follow exp(−2G) under pure ALOHA as the node count grows", () => {
    const settings = { collisions: "aloha", channelsMHz: [902.3], fadingDb: 0, durationH: 2 };
    const { rows } = sweep(
      farm({ settings }),
      "network.nodeCount=200,1000",
      "nodes.sf=7",
      "nodes.intervalS=120",
    );
    // 23 bytes at SF7 last 61.7 ms, and each gateway hears half of the nodes.
    for (const [i, count] of [200, 1000].entries())
      expect(Math.abs(rows[i].der - Math.exp((-2 * (count / 2) * 0.0617) / 120))).toBeLessThan(0.01);
  });

  test("say where the water was capped, and not that it was set", () => {
    const { remarks } = sweep(farm(), "settings.vwcPct=20,80,90");
    expect(remarks.map(({ code }) => code)).toEqual(["nodesOutsideFields", "waterAbovePorosity"]);
    expect(remarks[1].message).toMatch(/^With settings.vwcPct=80 and 1 more: /);
  });

  test("are charted by the first key, in the user's units, with intervals", () => {
    const result = sweep(
      farm({ settings: { runs: 2 } }),
      "nodes.depthM=0.254,2.54",
      "settings.moisture=dry,wet",
    );
    const chart = sweepChart(result, { units: "us" });
    expect([chart.x.label, chart.threshold.y]).toEqual(["Depth (in)", 0.8]);
    expect(chart.lines.map(({ label }) => label)).toEqual(["dry", "wet"]);
    expect(chart.lines[1].points).toMatchObject([
      { x: 10, y: result.rows[1].der, interval: result.rows[1].derInterval },
      { x: 100, y: result.rows[3].der },
    ]);
    expect(result.rows[3].der).toBeLessThan(result.rows[1].der);
    expect(() => checkChartable(["a=1", "b=1:25:1"].map(parseVariation))).toThrow(/25 lines/);
  });
});
