import { describe, expect, it } from "vitest";
import { solveWithHighs } from "../../../../src/main/jobs/highs.ts";
import { inlineRunner } from "../../../../src/main/jobs/inline-runner.ts";
import { designOptions, optimize } from "../../../../src/main/jobs/optimize.ts";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { gatewayCost } from "../../../../src/sim/design/cost.ts";
import { designNetwork } from "../../../../src/sim/design/optimiser/design.ts";
import { designTask, receiversOf, type DesignTask } from "../../../../src/sim/design/optimiser/task.ts";
import { variantsOf } from "../../../../src/sim/design/optimiser/variants.ts";
import { placeGateways } from "../../../../src/sim/design/placement/place.ts";
import { screenLinks } from "../../../../src/sim/design/placement/reach.ts";
import { briefOf, withCandidates } from "../../../../src/sim/design/placement/task.ts";
import { Timer } from "../../../../src/sim/design/placement/timer.ts";
import { outcomeInWords } from "../../../../src/sim/design/placement/words.ts";
import { contains } from "../../../../src/sim/geo/boundary.ts";
import { course } from "../../../../src/sim/geo/geodesy.ts";
import { createLinkEngine } from "../../../../src/sim/link/engine.ts";
import { newNodeSetup } from "../../../../src/sim/link/new-node.ts";
import { nodeLinks } from "../../../../src/sim/link/node-links.ts";
import { applyChanges } from "../../../../src/sim/plan/changes.ts";
import { gatewaySchema } from "../../../../src/sim/plan/schema/radios.ts";
import { simulate } from "../../../../src/sim/results/simulate.ts";
import { at, box, madeSite, madeTerrain } from "../../../support/ground.ts";

const ALL = ["flat", "post", "move"];
const hills = madeTerrain((x, y) => 4 * Math.sin(x / 90) * Math.cos(y / 70), { north: 400, cellM: 10 });
const field = (values = {}) => ({ name: "Field", boundary: box(0, 0, 1000, 300), ...values });
const farm = (plan, ...terrain) => madeSite({ gateways: [], fields: [field()], ...plan }, ...terrain);
const design = (site, options = {}) =>
  optimize(inlineRunner, site, { targetPct: 100, allow: ALL, maxCandidates: 150, ...options });
const applied = (site, { changes }) => applyChanges(site.plan, changes);
const simulated = (site, found) => simulate(applied(site, found), { terrain: site.terrain });
const kinds = ({ nodeChanges }) => nodeChanges.map(({ name, kind }) => `${name} ${kind}`);

function scattered(seed, count, values = {}) {
  const random = uniformStream(seed, "nodes");
  return Array.from({ length: count }, (_, i) => ({
    name: `N${i}`,
    ...at(1000 * random(), 300 * random()),
    ...values,
  }));
}

/** Every choice of a mast or none at each site, with each node at its cheapest variant that works. */
function everyDesign(site, options) {
  const { plan } = site;
  const engine = createLinkEngine(site);
  const variants = variantsOf(briefOf(site, options));
  const works = (node, gateway) =>
    nodeLinks(engine, plan.settings, node, [gateway]).best.status === "reliable";
  let sets = [[]];
  for (const { name, lat, lon } of plan.sites) {
    const masts = plan.prices.masts.map(({ mastM }) => gatewaySchema.parse({ name, lat, lon, mastM }));
    sets = sets.flatMap((set) => [set, ...masts.map((gateway) => [...set, gateway])]);
  }
  const reached = new Map(
    [...new Set([...plan.gateways, ...sets.flat()])].map((gateway) => [
      gateway,
      variants.map(({ node }) => works(node, gateway)),
    ]),
  );
  return sets.map((set) => {
    const working = variants.filter(
      (_, row) =>
        [...plan.gateways, ...set].filter((gateway) => reached.get(gateway)[row]).length >=
        (options.gatewaysPerNode ?? 1),
    );
    const prices = [...Map.groupBy(working, ({ index }) => index).values()]
      .map((own) => Math.min(...own.map(({ cost }) => cost)))
      .sort((a, b) => a - b);
    const gatewaysCost = set.reduce((sum, gateway) => sum + gatewayCost(plan, gateway), 0);
    return {
      count: set.length,
      served: prices.length,
      costFor: (need) => prices.slice(0, need).reduce((a, b) => a + b, gatewaysCost),
    };
  });
}

describe.each([
  { targetPct: 100, allow: ALL },
  { targetPct: 70, allow: ["flat", "move"] },
  { targetPct: 100, allow: ["flat", "post"], minimize: "count" },
  { targetPct: 100, allow: ["flat", "post"], gatewaysPerNode: 2 },
  { targetPct: null, count: 2, allow: ["flat"] },
])("against exhaustive search, with %j", (goal) => {
  it("finds the least cost, proves it, and simulates as it claims", async () => {
    const seen = new Set();
    for (let seed = 1; seed <= 6; seed++) {
      const random = uniformStream(seed, "prices");
      const sites = [80, 280, 500, 720, 920].map((x, i) => ({
        name: `S${i}`,
        ...at(x, 300 * random()),
        serviced: random() < 0.5,
      }));
      const masts = [
        { mastM: 3, cost: 20 },
        { mastM: 8, cost: Math.round(40 + 150 * random()) },
      ];
      const prices = {
        masts,
        gateway: 150,
        unservicedSite: 60,
        post: Math.round(50 + 100 * random()),
        flatAntenna: 25,
      };
      const gateways = seed % 3 ? [] : [{ name: "Old", ...at(-40, 150), mastM: 4 }];
      const site = farm({ sites, prices, gateways, nodes: scattered(seed, 10) }, hills);
      const options = { sites: "marked", ...goal };

      const all = everyDesign(site, options).filter(({ count }) => count === (goal.count ?? count));
      const need = Math.min(
        Math.ceil((goal.targetPct ?? 100) / 10),
        Math.max(...all.map(({ served }) => served)),
      );
      const enough = all.filter(({ served }) => served >= need);
      const fewest = Math.min(...enough.map(({ count }) => count));
      const rivals = enough.filter(({ count }) => goal.minimize !== "count" || count === fewest);
      const least = Math.min(...rivals.map(({ costFor }) => costFor(need)));

      const found = await design(site, options);
      expect([found.cost, found.costLowerBound], `seed ${seed}`).toEqual([least, expect.closeTo(least, 3)]);
      expect(found.lowerBound).toBeLessThanOrEqual(fewest);
      expect(found.covered).toBeGreaterThanOrEqual(need);
      expect(simulated(site, found).nodes.filter(({ status }) => status === "reliable")).toHaveLength(
        found.reliable,
      );
      for (const { kind } of found.nodeChanges) seen.add(kind);
    }
    expect([...seen].sort()).toEqual(goal.allow.toSorted());
  });
});

describe("a node's change", () => {
  const gateways = [{ name: "Mast", ...at(0, 150) }];
  const row = (xs, values = {}) => xs.map((x) => ({ name: `At ${x}`, ...at(x, 150), ...values }));
  const alone = (plan, options = {}) => {
    const site = farm({ gateways, ...plan });
    return design(site, { sites: "marked", ...options }).then((found) => ({ site, found }));
  };
  /** The distance at which a node has just its margin. */
  function reachOf(values) {
    const xs = Array.from({ length: 900 }, (_, i) => 50 + i);
    const site = farm({ gateways, nodes: row(xs, values) });
    const { settings, nodes, gateways: masts } = site.plan;
    const engine = createLinkEngine(site);
    return xs.findLast((_, i) => nodeLinks(engine, settings, nodes[i], masts).best.status === "reliable");
  }
  const reachM = reachOf({});
  const [near, just, further, far] = [reachM - 50, reachM + 10, reachM + 80, 980];

  it("is the cheapest that works, and a flat antenna is aimed", async () => {
    const { site, found } = await alone({ nodes: row([near, just, further, far]) });
    expect(kinds(found)).toEqual([`At ${just} move`, `At ${further} flat`, `At ${far} post`]);
    expect([found.cost, found.covered, found.posts]).toEqual([10 + 60, 4, 1]);
    const { nodes } = applied(site, found);
    expect(course(site.plan.nodes[1], nodes[1]).distanceM).toBeLessThanOrEqual(20);
    expect([nodes[2].bearingDeg, nodes[3].antennaHeightM]).toEqual([270, 1.5]);
  });

  it("is never made to an installed or locked node", async () => {
    const nodes = [...row([further], { locked: true }), ...row([far], { survey: { state: "installed" } })];
    expect((await alone({ nodes })).found).toMatchObject({ nodeChanges: [], covered: 0, changes: [] });
  });

  it("is no post in a field that allows none", async () => {
    const { found } = await alone({ fields: [field({ postsAllowed: false })], nodes: row([far]) });
    expect([found.nodeChanges, found.unreachable]).toEqual([[], [`At ${far}`]]);
    expect(found.notes.join()).toContain("Posts are not allowed in Field");
  });

  it("buries nothing within 5 cm of the tillage", async () => {
    const { site, found } = await alone({ fields: [field({ tillageDepthM: 0.3 })], nodes: row([further]) });
    expect([kinds(found), applied(site, found).nodes[0].depthM]).toEqual([[`At ${further} flat`], 0.35]);
  });

  it("moves it only within its radius, field, zone and setback", () => {
    const zones = [{ name: "Zone", boundary: box(100, 0, 200, 300) }];
    const site = farm({ zones, nodes: [{ name: "A", ...at(110, 15) }] });
    const spots = variantsOf(
      briefOf(site, { count: 1, allow: ["move"], moveRadiusM: 40, setbackM: 8 }),
    ).slice(1);
    expect(spots.length).toBeGreaterThan(4);
    for (const { node } of spots) {
      expect(contains(box(108, 8, 192, 292) as never, node)).toBe(true);
      expect(course(node, site.plan.nodes[0]).distanceM).toBeLessThanOrEqual(40);
    }
  });

  it("counts a flat antenna only for the gateways along its axis", async () => {
    // Aimed between two at right angles it loses 3 dB, and 5% of the distance is under 1 dB.
    const distanceM = 0.95 * reachOf({ antenna: "horizontal" });
    const nodes = [{ name: "A", ...at(500, 150) }];
    const covered = async (second) => {
      const pair = [at(500 - distanceM, 150), second].map((position, i) => ({ name: `G${i}`, ...position }));
      return (await alone({ gateways: pair, nodes }, { allow: ["flat"], gatewaysPerNode: 2 })).found.covered;
    };
    expect([await covered(at(500 + distanceM, 150)), await covered(at(500, 150 + distanceM))]).toEqual([
      1, 0,
    ]);
  });

  it("leaves no link that needs a rate too slow for the battery", async () => {
    const nodes = row([reachM - 10]);
    const [slow] = simulate(farm({ gateways, nodes }).plan).nodes;
    const { site, found } = await alone({ nodes, settings: { targetLifeYears: slow.batteryYears + 4 } });
    expect([slow.status, found.covered, found.nodeChanges.length]).toEqual(["reliable", 1, 1]);
    expect(simulated(site, found).nodes[0].batteryYears).toBeGreaterThanOrEqual(slow.batteryYears + 4);
    expect(found.worstMarginDb).toBeCloseTo(simulated(site, found).nodes[0].headroomDb, 4);
  });

  it("cannot save a battery that lasts at no rate, and says so", async () => {
    const { found } = await alone({ nodes: row([near], { intervalS: 10 }) });
    expect([found.covered, found.blockers[0].code]).toEqual([0, "battery"]);
  });
});

it("says when a count cannot be met, and when a mast would exceed its site", async () => {
  const site = farm({ sites: [{ name: "Barn", ...at(500, 150), mastM: 5 }], nodes: scattered(1, 5) });
  for (const allow of [null, ALL]) {
    const { notes } = await design(site, { targetPct: null, count: 3, mastM: 9, sites: "marked", allow });
    expect(notes.join()).toContain("1 new gateway, not the 3 asked for");
    expect(notes.join()).toContain("A mast of 9 m would exceed Barn (5 m)");
  }
});

it("leaves an installed gateway in place when it plans afresh", async () => {
  const gateways = [
    { name: "Built", ...at(0), survey: { state: "installed" } },
    { name: "Planned", ...at(900) },
  ];
  const site = farm({ gateways, nodes: scattered(1, 5) });
  const names = applied(site, await design(site, { keepExisting: false })).gateways.map(({ name }) => name);
  expect([names.includes("Built"), names.includes("Planned")]).toEqual([true, false]);
});

it("offers all buried, cheapest and safer, each holding over the terrain", async () => {
  const site = farm({ nodes: scattered(2, 25, { depthM: 0.5 }) }, hills);
  const options = await designOptions(inlineRunner, site, {
    targetPct: 100,
    allow: ALL as never,
    maxCandidates: 120,
  });
  const [buried, cheapest, safer] = options.map(({ design: each }) => each);
  expect(options.map(({ title }) => title)).toEqual(["All buried", "Cheapest", "Safer"]);
  expect(buried.posts).toBe(0);
  expect(cheapest.cost).toBeLessThan(Math.min(buried.cost, safer.cost));
  expect(safer.working.expected).toBeGreaterThan(cheapest.working.expected);
  for (const each of [buried, cheapest, safer]) {
    const { nodes, working } = simulated(site, each);
    expect(nodes.filter(({ status }) => status === "reliable")).toHaveLength(25);
    expect(Math.min(...nodes.map(({ headroomDb }) => headroomDb))).toBeGreaterThanOrEqual(
      each === safer ? 16 : 10,
    );
    expect(each.working).toEqual(working);
  }
});

it("warns of what makes its count unsure: a wetter season, and nodes in the way of the plough", async () => {
  const season = [{ date: "2026-04-01", vwcPct: 45 }];
  const site = farm({ fields: [field({ tillageDepthM: 0.4 })], nodes: scattered(1, 2), season });
  const { notes } = await design(site, { allow: null, maxCandidates: 10 });
  expect(notes.join()).toMatch(/tillage depth.*the season is wetter/);
});

it("gives all stages of confirming one allowance past the total time limit", () => {
  let leftS = 4;
  const { options } = briefOf(farm({}), { targetPct: 100, totalTimeLimitS: 5 });
  const timer = new Timer({ solver: solveWithHighs, leftS: () => leftS }, options, 1);
  for (let stage = 0; stage < 4; stage++) for (const isOver = timer.cutOff(); !isOver();) leftS -= 0.01;
  expect(leftS).toBeCloseTo(-1.5, 1);
});

it("tries no moves for more nodes than the time limit allows, and says so", () => {
  const site = farm({ nodes: scattered(1, 2001) });
  const { variants, notes } = designTask(
    briefOf(site, { targetPct: 1, allow: ["move"], totalTimeLimitS: 1 }),
  );
  expect(variants).toHaveLength(2001);
  expect(notes.join()).toContain("no moves were tried");
});

describe.each([[null], [ALL]])("under a total time limit, with allow %j", (allow) => {
  const site = farm({ nodes: scattered(3, 60) }, hills);
  function hurry(leftS) {
    const brief = briefOf(site, {
      targetPct: 100,
      allow: allow as never,
      maxCandidates: 60,
      totalTimeLimitS: 1,
    });
    const task = allow ? designTask(brief) : withCandidates(brief);
    const nodes = "variants" in task ? (task as DesignTask).variants.map(({ node }) => node) : task.nodes;
    const screening = { buriedSpokes: 0, raisedSpokes: 0, exactLinks: 0 };
    const table = screenLinks({ site, nodes, gateways: receiversOf(task), screening });
    return (allow ? designNetwork : placeGateways)(task as DesignTask, table, {
      solver: solveWithHighs,
      leftS,
    });
  }
  const reliableIn = (found) =>
    simulated(site, found)
      .nodes.filter(({ status }) => status === "reliable")
      .map(({ name }) => name);
  const coveredIn = ({ points }) => points.filter(({ covered }) => covered).map(({ name }) => name);

  it("confirms and simulates a plan that had no time for its search", async () => {
    const found = await hurry(() => 0);
    expect(found).toMatchObject({ timedOut: true, simulated: true });
    expect(found.covered).toBeGreaterThan(20);
    expect(reliableIn(found)).toEqual(expect.arrayContaining(coveredIn(found)));
  });

  it("counts no node whose link it had no time to confirm, and says that it did not simulate", async () => {
    let leftS = 0;
    const found = await hurry(() => (leftS -= 0.8));
    expect(found).toMatchObject({ simulated: false, blockers: [{ code: "outOfTime" }] });
    expect(outcomeInWords(found)).not.toContain("reliable");
    expect(reliableIn(found)).toEqual(expect.arrayContaining(coveredIn(found)));
  });
});

it("leaves the map showing a buried node when most nodes go on posts", async () => {
  const site = farm({ gateways: [{ name: "G", ...at(-1500) }], nodes: scattered(3, 6) });
  const found = await design(site, { allow: ["post"] });
  expect(found.nodeChanges.length).toBeGreaterThan(3);
  expect(newNodeSetup(applied(site, found))).toEqual(newNodeSetup(site.plan));
});
