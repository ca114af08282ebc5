import { describe, expect, it } from "vitest";
import { inlineRunner } from "../../../../src/main/jobs/inline-runner.ts";
import { optimize } from "../../../../src/main/jobs/optimize.ts";
import { Cancelled } from "../../../../src/sim/base/errors.ts";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { billOfMaterials } from "../../../../src/sim/design/cost.ts";
import { joinTables, splitIntoRuns } from "../../../../src/sim/design/placement/reach.ts";
import { outcomeInWords } from "../../../../src/sim/design/placement/words.ts";
import { contains } from "../../../../src/sim/geo/boundary.ts";
import { course } from "../../../../src/sim/geo/geodesy.ts";
import { linkBudget } from "../../../../src/sim/link/budget.ts";
import { createLinkEngine } from "../../../../src/sim/link/engine.ts";
import { applyChanges } from "../../../../src/sim/plan/changes.ts";
import { simulate } from "../../../../src/sim/results/simulate.ts";
import { at, box, CLAY, madeSite, madeTerrain, SAND } from "../../../support/ground.ts";

// Under these a link keeps its margin for a few hundred metres, whatever the mast.
const LOG_DISTANCE = { linkModel: "logdistance", logDistance: { lossAt1mDb: 50, exponent: 4 } };

function scattered(seed, count, widthM, heightM, values = {}) {
  const random = uniformStream(seed, "nodes");
  return Array.from({ length: count }, (_, i) => ({
    name: `N${i}`,
    ...at(widthM * random(), heightM * random()),
    ...values,
  }));
}

const farm = (plan, ...terrain) =>
  madeSite(
    { gateways: [], fields: [{ name: "Field", boundary: box(0, 0, 1000, 300) }], ...plan },
    ...terrain,
  );
const plan = (site, options, run = {}) =>
  optimize(inlineRunner, site, { maxCandidates: 400, ...options }, run);
const applied = (site, placement) => applyChanges(site.plan, placement.changes);
const reliable = (changed, terrain = []) =>
  simulate(changed, { terrain }).nodes.filter(({ status }) => status === "reliable").length;
const EDGE = {
  type: "Polygon" as const,
  coordinates: [box(-0.05, -0.05, 1000.05, 300.05), box(0.05, 0.05, 999.95, 299.95)].map(
    ({ coordinates }) => coordinates[0],
  ),
};
const hills = madeTerrain((x, y) => 6 * Math.sin(x / 90) * Math.cos(y / 70), { north: 400, cellM: 10 });

describe("an applied plan, simulated again", () => {
  it.each([
    { targetPct: 100 },
    { targetPct: 70, mastM: 4 },
    { targetPct: 90, sites: "anywhere", minimize: "cost" },
    { count: 2, moisture: "dry" },
  ])("has the reliable nodes and the cost that it claimed, with %j", async (options) => {
    const site = farm({ nodes: scattered(1, 30, 1000, 300) }, hills);
    const placement = await plan(site, options);
    const changed = applied(site, placement);
    expect(reliable(changed, site.terrain)).toBe(placement.covered);
    expect(placement.covered).toBeGreaterThanOrEqual((30 * (options.targetPct ?? 1)) / 100);
    expect(billOfMaterials(changed).total - billOfMaterials(site.plan).total).toBe(placement.cost);
    expect(placement.lowerBound).toBeLessThanOrEqual(placement.gateways.length);
    expect(placement.curve).toContainEqual({
      gateways: placement.gateways.length,
      covered: placement.covered,
    });
    expect(placement.curve[0]).toEqual({ gateways: 0, covered: 0 });
  });

  it("counts scattered nodes and antennas that aim themselves", async () => {
    const scatter = [
      { count: 20, ...at(500, 150), radiusM: 140, node: { antenna: "horizontal", depthM: 0.5 } },
    ];
    const site = farm({ scatter });
    const placement = await plan(site, { targetPct: 100 });
    expect([placement.covered, placement.total, reliable(applied(site, placement))]).toEqual([20, 20, 20]);
  });
});

it("uses as few marked sites as simulating every choice of them does", async () => {
  for (const seed of [1, 2, 3]) {
    const sites = scattered(seed + 10, 7, 600, 300).map((site) => ({ ...site, mastM: 6 }));
    const site = farm({
      sites,
      nodes: scattered(seed, 12, 600, 300),
      settings: { ...LOG_DISTANCE, durationH: 6 },
    });
    const subsets = Array.from({ length: 2 ** 7 }, (_, mask) => sites.filter((_site, i) => mask & (1 << i)));
    const counts = subsets.map((items) =>
      reliable(applyChanges(site.plan, [{ kind: "add", list: "gateways", items }])),
    );
    const most = Math.max(...counts);
    const fewest = Math.min(...subsets.filter((_, i) => counts[i] === most).map(({ length }) => length));
    const placement = await plan(site, { targetPct: 100, sites: "marked" });
    expect(fewest).toBeGreaterThan(1);
    expect([placement.gateways.length, placement.lowerBound, placement.covered]).toEqual([
      fewest,
      fewest,
      most,
    ]);
    expect(placement.unreachable).toHaveLength(12 - most);
  }
});

describe("where gateways stand", () => {
  it("is on a field's edge and outside no-go areas, even where a better site lies within one", async () => {
    const noGoAreas = [{ name: "Ditch", boundary: box(437, -20, 560, 320) }];
    const sites = [{ name: "Shed", ...at(500, 5), mastM: 30 }];
    const site = farm({ noGoAreas, sites, nodes: [{ name: "A", ...at(490, 20) }] });
    const { gateways, notes } = await plan(site, { count: 1 });
    expect(contains(EDGE, gateways[0])).toBe(true);
    expect(contains(site.plan.noGoAreas[0].boundary, gateways[0])).toBe(false);
    expect(course(gateways[0], at(437, 0)).distanceM).toBeLessThan(4);
    expect(notes.join()).toContain("no-go area: Shed");
  });

  it("is midway between two equal nodes, though no candidate is there", async () => {
    const nodes = [
      { name: "A", ...at(333, 50) },
      { name: "B", ...at(533, 50) },
    ];
    const site = farm({ nodes, settings: LOG_DISTANCE });
    const { gateways } = await plan(site, { count: 1, mastM: 6, maxCandidates: 40 });
    expect(course(gateways[0], at(433, 0)).distanceM).toBeLessThan(9);
  });

  it("is around the nodes when there are no fields, and says so", async () => {
    const nodes = [
      { name: "A", ...at(0) },
      { name: "B", ...at(300) },
      { name: "Far", ...at(30_000) },
    ];
    const placement = await plan(farm({ fields: [], nodes }), { targetPct: 100 });
    expect([placement.covered, placement.gateways.length]).toEqual([3, 2]);
    expect(placement.notes.join()).toContain("no fields");
  });

  it("is at a serviced site with its own height where that is cheapest, and on the lowest mast that does", async () => {
    const sites = [{ name: "Barn", ...at(100, 150), mastM: 7 }];
    const nodes = [
      { name: "A", ...at(120, 150) },
      { name: "B", ...at(990, 150) },
    ];
    const { gateways } = await plan(farm({ sites, nodes }), { targetPct: 100 });
    expect(
      gateways.map(({ site, mastM, cost }) => [site, mastM, cost]).sort((a, b) => +a[2] - +b[2]),
    ).toEqual([
      ["Barn", 7, 600],
      [null, 3, 600 + 100 + 500],
    ]);
  });
});

it("takes two cheap gateways over one dear one only when asked for the cheapest plan", async () => {
  const nodes = [
    { name: "A", ...at(300, 0) },
    { name: "B", ...at(600, 0) },
  ];
  const sites = [
    { name: "West", ...at(200, 0), mastM: 3 },
    { name: "East", ...at(700, 0), mastM: 3 },
  ];
  const site = farm({ nodes, sites, prices: { unservicedSite: 5000 }, settings: LOG_DISTANCE });
  expect((await plan(site, { targetPct: 100 })).gateways).toHaveLength(1);
  expect(await plan(site, { targetPct: 100, minimize: "cost" })).toMatchObject({ cost: 1200, lowerBound: 1 });
});

it("keeps or replaces the gateways that are there", async () => {
  const site = farm({ gateways: [{ name: "G1", ...at(10) }], nodes: [{ name: "A", ...at(20, 20) }] });
  expect(await plan(site, { targetPct: 100 })).toMatchObject({
    gateways: [],
    covered: 1,
    lowerBound: 0,
    changes: [],
  });
  expect(applied(site, await plan(site, { count: 2 })).gateways.map(({ name }) => name)).toEqual([
    "G1",
    "G2",
    "G3",
  ]);
  const replaced = applied(site, await plan(site, { targetPct: 100, keepExisting: false })).gateways;
  expect(replaced).toHaveLength(1);
  expect(replaced[0].lon).not.toBe(site.plan.gateways[0].lon);
});

it("gives each node two gateways, so that any one may fail", async () => {
  const site = farm({ gateways: [{ name: "Old", ...at(0) }], nodes: scattered(2, 15, 1000, 300) });
  const changed = applied(site, await plan(site, { targetPct: 100, gatewaysPerNode: 2 }));
  for (const lost of changed.gateways.keys())
    expect(reliable({ ...changed, gateways: changed.gateways.toSpliced(lost, 1) })).toBe(15);
});

describe("with two gateways a node", () => {
  const options = { targetPct: 100, gatewaysPerNode: 2 };
  const nodes = [{ name: "A", ...at(20, 20) }];

  it("keeps the masts apart", async () => {
    const [first, second] = (await plan(farm({ nodes }), options)).gateways;
    expect(course(first, second).distanceM).toBeGreaterThan(50);
  });

  it("counts two that stand side by side as one", async () => {
    const gateways = [0, 6].map((x) => ({ name: `At ${x}`, ...at(x) }));
    const { gateways: added, notes } = await plan(farm({ nodes, gateways }), options);
    expect([added.length, notes.join()]).toEqual([1, expect.stringContaining("At 0 beside At 6")]);
  });

  it("tells the nodes that have both from those that are reliable", async () => {
    const site = farm({ nodes, sites: [0, 20].map((x) => ({ name: `At ${x}`, ...at(x) })) });
    const placement = await plan(site, { ...options, targetPct: null, count: 2, sites: "marked" });
    expect(outcomeInWords(placement)).toBe(
      "With 1 new gateway, 0 of 1 node have a reliable link to two gateways in wet soil. In all, 1 is reliable, with one gateway or more.",
    );
  });
});

it("gives the new gateways their hardware, and aims a sector at the nodes", async () => {
  const site = farm({ sites: [{ name: "Barn", ...at(0, 150) }], nodes: [{ name: "A", ...at(250, 150) }] });
  const hardware = { model: "Mine", power: "solar", gainDbi: 9, cableLossDb: 1, beamWidthDeg: 60 };
  const placement = await plan(site, { count: 1, sites: "marked", ...hardware });
  expect(applied(site, placement).gateways).toMatchObject([{ ...hardware, bearingDeg: 90 }]);
});

it("samples an area with the plan's new node, in the soil of each zone", async () => {
  const sites = [{ name: "Barn", ...at(500, 150), mastM: 6 }];
  const covered = async (values) =>
    (await plan(farm({ sites, soils: [CLAY, SAND], ...values }), { count: 1, sites: "marked" })).covered;
  const plain = await covered({});
  expect(
    await covered({ zones: [{ name: "Dune", soil: "Sand", boundary: box(500, 0, 1000, 300) }] }),
  ).toBeGreaterThan(plain);
  expect(await covered({ newNode: { depthM: 0.6 } })).toBeLessThan(plain);
});

it("plans for wet soil when the plan shows dry", async () => {
  const site = farm({ nodes: scattered(3, 15, 1000, 300), settings: { moisture: "dry" } });
  const changed = applied(site, await plan(site, { targetPct: 100 }));
  expect([changed.settings.moisture, reliable(changed)]).toEqual(["wet", 15]);
});

it("covers the fields' area when there are no nodes, 5 cm below their tillage", async () => {
  const site = farm({ fields: [{ name: "Field", boundary: box(0, 0, 1000, 300), tillageDepthM: 0.4 }] });
  const placement = await plan(site, { targetPct: 90, maxCandidates: 120, timeLimitS: 1 });
  const changed = applied(site, placement);
  const engine = createLinkEngine({ plan: changed, terrain: [] });
  const probes = farm({ nodes: scattered(4, 1000, 1000, 300, { depthM: 0.45 }) }).plan.nodes;
  const served = probes.filter(
    (node) =>
      linkBudget(changed.settings, node).link(changed.gateways, engine.losses(node, changed.gateways))
        .marginDb >= 10,
  );
  expect(placement.basis).toBe("area");
  expect(placement.covered / placement.total).toBeGreaterThanOrEqual(0.9);
  // Three standard errors of a share near 0.9 in 1,000 draws.
  expect(Math.abs(served.length / 1000 - placement.covered / placement.total)).toBeLessThan(0.03);
});

describe("a target that cannot be met", () => {
  it("names the nodes out of reach, and those that sites inside would reach", async () => {
    const nodes = [
      { name: "Edge", ...at(20, 20) },
      { name: "Middle", ...at(1500, 1500) },
      { name: "Abyss", ...at(1000, 1000), depthM: 10 },
    ];
    const site = farm({ fields: [{ name: "Big", boundary: box(0, 0, 3000, 3000) }], nodes });
    const placement = await plan(site, { targetPct: 100 });
    expect(placement).toMatchObject({
      covered: 1,
      needed: 3,
      unreachable: ["Middle", "Abyss"],
      reachableFromInside: ["Middle"],
    });
    expect(placement.blockers[0].message).toContain("Sites inside the fields would reach 1 node (Middle)");
    expect(await plan(site, { targetPct: 100, sites: "anywhere" })).toMatchObject({
      covered: 2,
      unreachable: ["Abyss"],
    });
  });

  it("answers when no site is allowed at all", async () => {
    const placement = await plan(farm({ nodes: scattered(1, 2, 100, 100) }), { count: 2, sites: "marked" });
    expect(placement).toMatchObject({ gateways: [], covered: 0, unreachable: ["N0", "N1"], candidates: 0 });
  });

  it("never counts a node in a gap of the terrain", async () => {
    const holed = madeTerrain((x, y) => (Math.hypot(x - 500, y - 50) < 20 ? NaN : 0), { north: 400 });
    const nodes = [
      { name: "Sure", ...at(100, 50) },
      { name: "Unsure", ...at(500, 50) },
    ];
    const { covered, blockers } = await plan(farm({ nodes }, holed), { targetPct: 100 });
    expect([covered, blockers[0].code, blockers[0].nodes]).toEqual([1, "terrainGap", ["Unsure"]]);
  });

  it("blames congestion that no gateway can cure", async () => {
    const nodes = scattered(5, 40, 100, 100, { intervalS: 20, sf: 10 });
    const site = farm({ nodes, settings: { collisions: "aloha", channelsMHz: [902.3], durationH: 0.5 } });
    const placement = await plan(site, { targetPct: 100 });
    expect(placement).toMatchObject({
      covered: 0,
      lowerBound: 1,
      unreachable: [],
      blockers: [{ code: "congestion" }],
    });
    expect(placement.gateways).toHaveLength(1);
  });
});

it("adds gateways when the fewest that have the signal would be congested", async () => {
  const nodes = scattered(6, 100, 300, 300, { intervalS: 15 });
  const site = farm({ nodes, settings: { ...LOG_DISTANCE, channelsMHz: [902.3], durationH: 0.5 } });
  const placement = await plan(site, { targetPct: 100, mastM: 6 });
  expect(placement.addedForTraffic).toBeGreaterThan(0);
  expect(placement.gateways.length).toBe(placement.lowerBound + placement.addedForTraffic);
  expect(reliable(applied(site, placement))).toBe(100);
});

it("gives up a far node when reaching it would congest the rest of a fixed number of gateways", async () => {
  // The margin holds for 266 m at SF10 and 173 m at SF7, so only a gateway midway reaches both ends.
  const nodes = [...scattered(7, 60, 10, 10, { intervalS: 40 }), { name: "Far", ...at(505) }];
  const site = farm({ nodes, settings: { ...LOG_DISTANCE, channelsMHz: [902.3], durationH: 2 } });
  const midway = farm({ ...site.plan, gateways: [{ name: "G", ...at(252) }] }).plan;
  expect(simulate(midway).nodes.every(({ marginDb }) => marginDb >= 10)).toBe(true);
  expect(reliable(midway)).toBeLessThan(10);

  const placement = await plan(site, { count: 1, mastM: 6 });
  expect(placement).toMatchObject({ covered: 60, mostCovered: 61, addedForTraffic: 0 });
  expect(reliable(applied(site, placement))).toBe(60);
});

describe("a plan's notes", () => {
  const notesOf = async (values, options) => (await plan(farm(values), options)).notes.join("\n");
  const nodes = [{ name: "A", ...at(20, 20) }];

  it("say when the plan rests on the paper's link model", async () => {
    expect(await notesOf({ nodes, settings: { linkModel: "lws" } }, { count: 1 })).toContain("(lws)");
  });

  it("say when the solver ran out of time", async () => {
    const site = farm({ nodes: scattered(1, 100, 1000, 300, { depthM: 0.5 }) }, hills);
    const hurried = await plan(site, { targetPct: 80, timeLimitS: 1e-6 });
    expect([hurried.timedOut, hurried.notes.at(-1)]).toEqual([true, expect.stringContaining("time limit")]);
    expect((await plan(farm({ nodes }), { count: 1 })).timedOut).toBe(false);
  });
});

it("plans across the antimeridian as it does elsewhere", async () => {
  const nodes = [179.9995, -179.9995].map((lon, i) => ({ name: `N${i}`, lat: -17, lon }));
  const site = farm({ fields: [], nodes, settings: LOG_DISTANCE });
  const [gateway] = (await plan(site, { count: 1, mastM: 6, maxCandidates: 20 })).gateways;
  expect(course(gateway, { lat: -17, lon: 180 }).distanceM).toBeLessThan(30);
});

it.each([
  [{}, { nodes: scattered(1, 1, 9, 9) }, /either a target or a number/],
  [{ targetPct: 101 }, { nodes: scattered(1, 1, 9, 9) }, /targetPct must be a number from 0 to 100/],
  [{ count: 1 }, { fields: [] }, /nothing to cover/],
  [{ count: 1 }, { nodes: scattered(1, 1, 9, 9, { sf: 12 }) }, /SF12/],
  [{ count: 1 }, { scatter: [{ count: 1e6, ...at(0), radiusM: 10 }] }, /up to 50,000 nodes/],
])("refuses %j with a clear message", async (options, values, message) => {
  await expect(plan(farm(values), options)).rejects.toThrow(message);
});

it("reports rising progress, and stops when cancelled", async () => {
  const site = farm({ nodes: scattered(1, 20, 1000, 300) });
  const fractions = [];
  await plan(site, { targetPct: 100 }, { progress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBeGreaterThan(0.9);
  const stop = new AbortController();
  const run = { signal: stop.signal, progress: (fraction) => fraction > 0.5 && stop.abort() };
  await expect(plan(site, { targetPct: 100 }, run)).rejects.toThrow(Cancelled);
});

it("joins the parts of a table back into the nodes' order", () => {
  const rows = [0, 1, 2, 3, 4, 5, 6];
  const parts = splitIntoRuns(rows, 3).map((part) => [
    Float32Array.from(part),
    Float32Array.from(part, (row) => 10 * row),
  ]);
  expect(joinTables(parts).map((column) => [...column])).toEqual([rows, rows.map((row) => 10 * row)]);
});
