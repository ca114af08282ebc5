import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { createLinkEngine } from "../../../../src/sim/link/engine.ts";
import { nodeLinks } from "../../../../src/sim/link/node-links.ts";
import { parsePlan } from "../../../../src/sim/plan/plan.ts";
import { evaluate } from "../../../../src/sim/results/evaluate.ts";
import { assessHealth } from "../../../../src/sim/survey/health/health.ts";
import { LogBuilder, UNNAMED } from "../../../../src/sim/survey/health/log-builder.ts";
import { logProject } from "../../../support/logs.ts";
import { describeShared, sharedPath } from "../../../support/shared.ts";
import { BARN } from "../../../support/surveys.ts";

const [START_MS, HOUR_MS, HOURS] = [Date.UTC(2026, 4, 1), 3_600_000, 720];
const SILO = { name: "Silo", lat: 46.79, lon: -117.08, eui: "A84041FFFF000002" };
const STRANGER = { name: "Stranger", eui: "00000000000000EE" };
const at = (hour) => new Date(START_MS + hour * HOUR_MS).toISOString();
let logCount = 0;

/** Each node sends hourly for 30 days. Its function says what becomes of an hour's frame; null loses it. */
function farm(behaviours, { settings = {}, gateways = [BARN, SILO] } = {}) {
  const nodes = Object.keys(behaviours).map((name, i) => ({
    name,
    lat: 46.7803,
    lon: -117.08 + i / 1e5,
    devEui: `70B3D57ED00000${10 + i}`,
    intervalS: 3600,
  }));
  const builder = new LogBuilder();
  const devices = nodes.map(({ name, devEui }) => ({ name, eui: devEui }));
  for (let hour = 0; hour < HOURS; hour++)
    for (const device of devices) {
      const frame = behaviours[device.name](hour);
      if (!frame) continue;
      const { via = [BARN], rssiDbm = -90, snrDb = 9, ...more } = frame;
      const receptions = via.map((gateway) => ({ gateway, rssiDbm, snrDb }));
      builder.add({ device, timeMs: START_MS + hour * HOUR_MS, counter: hour, sf: 7, receptions, ...more });
    }
  const plan = parsePlan({ format: 1, settings: { region: "EU868", ...settings }, gateways, nodes });
  return { plan, terrain: [], logs: [{ id: `log ${logCount++}`, name: "log", ...builder.finish() }] };
}

const byName = ({ nodes }) => Object.fromEntries(nodes.map((node) => [node.name, node]));
const always = () => ({});
const inWeek = (hour) => hour >= 240 && hour < 408;
const behindSilo = (hour) => !inWeek(hour) && { via: [SILO] };

const MONTH = {
  good: always,
  never: () => null,
  died: (hour) => hour < 300 && { batteryV: hour < 290 ? 3.6 : 2.8 },
  lossy: (hour) => hour % 20 >= 9 && {},
  weak: () => ({ rssiDbm: -117, snrDb: -15 }),
  s1: behindSilo,
  s2: behindSilo,
  s3: behindSilo,
};

describe("a month with a fault of each kind", () => {
  const site = farm(MONTH);
  const health = assessHealth(site);

  it("gives each node its verdict, counts and cause", () => {
    expect(health).toMatchObject({ from: at(0), to: at(719), simulated: false });
    expect(byName(health)).toMatchObject({
      good: { verdict: "pass", received: 720, missed: 0, delivery: 1, lastHeard: at(719), cause: null },
      never: { verdict: "neverHeard", received: 0, delivery: null, cause: { code: "neverJoined" } },
      died: { verdict: "silent", received: 300, lastHeard: at(299), cause: { code: "battery" } },
      lossy: { verdict: "lossy", received: 396, missed: 315, cause: { code: "interference" } },
      weak: { verdict: "weak", delivery: 1, cause: { code: "signal" } },
      s1: { verdict: "pass", received: 552, missed: 168, missedInOutages: 168, delivery: 1, warnings: [] },
    });
  });

  it("finds the outage, and shows it by day", () => {
    expect(health.gateways).toMatchObject([{ outages: [] }, { outages: [{ from: at(239), to: at(408) }] }]);
    expect(health.days).toHaveLength(30);
    expect(byName(health).s1.days.inOutage).toEqual(health.days.map((_, day) => (inWeek(24 * day) ? 24 : 0)));
  });

  it("judges a part of it", () => {
    const early = assessHealth(site, { from: "2026-05-02", to: "2026-05-12" });
    expect(byName(early)).toMatchObject({ good: { received: 264 }, died: { verdict: "pass" } });
    expect(byName(early).s1).toMatchObject({ verdict: "silent", cause: { code: "gatewayOut" } });
    expect(early.gateways[1].outages).toEqual([{ from: at(239), to: "2026-05-12T23:59:59.999Z" }]);
    expect(byName(assessHealth(site, { from: "2026-05-20" })).died.verdict).toBe("neverHeard");
    expect(byName(assessHealth(site, { minDelivery: 0.5 })).lossy.verdict).toBe("pass");
  });

  it.each([
    [{ from: "2026-02-30" }, "must be a date"],
    [{ to: "last week" }, "must be a date"],
    [{ from: "2026-05-09", to: "2026-05-02" }, "after its end"],
    [{ from: "2027-01-01" }, "The logs run from 2026-05-01"],
  ])("refuses the period %j", (options, message) => {
    expect(() => assessHealth(site, options)).toThrow(message);
  });

  it("is not hidden behind a reliable result", () => {
    const { result, problems } = evaluate(site);
    expect(result!.nodes.every(({ status }) => status === "reliable")).toBe(true);
    expect(problems.find(({ code }) => code === "logsDisagree")?.subjects?.names).toEqual([
      "died",
      "lossy",
      "never",
    ]);
  });

  it("takes the nodes that fail out of those expected to work", () => {
    const { nodes, working } = evaluate(site).result!;
    const lost = nodes.filter(({ chance }) => chance === 0);
    expect(lost.map(({ name, tested }) => `${name} ${tested}`)).toEqual([
      "never notHeard",
      "died notHeard",
      "lossy heard",
    ]);
    expect(working.high).toBe(nodes.length - 3);
    expect(working.expected).toBeCloseTo(nodes.reduce((sum, { chance }) => sum + chance, 0));
  });

  it("follows a renamed node and a corrected EUI", () => {
    const nodes = site.plan.nodes.map((node, i) =>
      i === 0 ? { ...node, name: "renamed" } : i === 4 ? { ...node, devEui: "00000000000000FF" } : node,
    );
    expect(byName(assessHealth({ ...site, plan: { ...site.plan, nodes } }))).toMatchObject({
      renamed: { received: 720 },
      weak: { verdict: "neverHeard" },
    });
  });
});

describe("outages", () => {
  it("are not claimed from too few nodes", () => {
    const health = assessHealth(farm({ good: always, s1: behindSilo, s2: behindSilo }));
    expect(health.gateways[1]).toMatchObject({ outages: [], canTellOutages: false });
    expect(byName(health).s1).toMatchObject({ verdict: "lossy", cause: { code: "longGap" } });
    expect(health.notes.join()).toContain("Too few nodes");
  });

  it("excuse nothing while another gateway hears the node as well", () => {
    const both = (hour) => hour % 3 > 0 && { via: inWeek(hour) ? [BARN] : [BARN, SILO] };
    const { both: node } = byName(assessHealth(farm({ ...MONTH, both })));
    expect(node).toMatchObject({ verdict: "lossy", missedInOutages: 0 });
  });

  it("at the start are known by the counters", () => {
    const late = (first) => (hour) => hour >= 100 && { via: [SILO], counter: hour - first };
    const outagesOf = (node) =>
      assessHealth(farm({ good: always, a: node, b: node, c: node })).gateways[1].outages;
    expect(outagesOf(late(0))).toEqual([{ from: at(0), to: at(100) }]);
    expect(outagesOf(late(100))).toEqual([]);
  });

  it("are found where the log names no gateway", () => {
    const node = (hour) => !inWeek(hour) && { via: [UNNAMED] };
    expect(assessHealth(farm({ a: node, b: node, c: node })).gateways[0].outages).toHaveLength(1);
  });

  it("never come from losses by chance, and the days add up to the counts", () => {
    const property = fc.property(fc.nat(), fc.double({ min: 0.1, max: 0.9, noNaN: true }), (seed, share) => {
      const uniform = uniformStream(seed, "loss");
      const node = () => uniform() < share && {};
      const { gateways, nodes } = assessHealth(farm({ a: node, b: node, c: node, d: node }));
      const total = (counts) => counts.reduce((sum, count) => sum + count);
      expect(gateways[0].outages).toEqual([]);
      for (const { days, received, missed } of nodes)
        expect([total(days.received), total(days.missed)]).toEqual([received, missed]);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

describe("what a log lacks", () => {
  it("counters", () => {
    const health = assessHealth(
      farm({ a: () => ({ counter: null }), b: (hour) => hour < 99 && { counter: null } }),
    );
    expect(health.nodes).toMatchObject([
      { received: 720, missed: null, delivery: null },
      { verdict: "silent" },
    ]);
    expect(health.notes.join()).toContain("no frame counters");
  });

  it("times", () => {
    const health = assessHealth(farm({ a: (hour) => hour % 2 === 0 && { timeMs: null } }));
    expect(health).toMatchObject({ from: null, nodes: [{ verdict: "lossy", missed: 359, lastHeard: null }] });
    expect(health.notes.join()).toContain("no times");
  });

  it("one of our gateways", () => {
    const [node] = assessHealth(farm({ a: () => ({ via: [STRANGER] }) })).nodes;
    expect(node).toMatchObject({ received: 720, gateway: null, warnings: [{ code: "strangersGateway" }] });
  });

  it("our gateway on most uplinks", () => {
    const [node] = assessHealth(
      farm({ a: (hour) => ({ via: hour % 2 ? [STRANGER] : [BARN, STRANGER] }) }),
    ).nodes;
    expect(node.warnings).toMatchObject([
      { code: "strangersGateway", message: expect.stringContaining("50%") },
    ]);
  });

  it("the frames of a silence that ended in a reset", () => {
    const [node] = assessHealth(farm({ a: (hour) => !inWeek(hour) && { counter: hour % 408 } })).nodes;
    expect(node).toMatchObject({ missed: 0, resets: 1, warnings: [{ code: "longSilence" }] });
  });
});

it("a node that is heard seldom has six intervals before it is silent", () => {
  const daily = (lastHour) => (hour) => hour % 24 === 0 && hour <= lastHour && { counter: hour / 24 };
  const { nodes } = assessHealth(farm({ good: always, a: daily(600), b: daily(552) }));
  expect(nodes.map(({ verdict }) => verdict)).toEqual(["pass", "pass", "silent"]);
});

it("a node that passes in a dry month is warned of what wet soil costs", () => {
  const site = farm({ a: (hour) => ({ rssiDbm: -117, snrDb: -8, vwcPct: hour < 24 ? 14 : 10 }) });
  const headroomDb = (settings) => {
    const plan = { ...site.plan, settings: { ...site.plan.settings, ...settings } };
    return nodeLinks(createLinkEngine({ plan, terrain: [] }), plan.settings, plan.nodes[0], [
      plan.gateways[0],
    ]).best!.headroomDb;
  };
  const { nodes, season } = assessHealth(site);
  expect(nodes[0]).toMatchObject({ verdict: "pass", vwcPct: 10, warnings: [{ code: "failsWhenWet" }] });
  expect(nodes[0].predictedHeadroomDb).toBeCloseTo(headroomDb({ vwcPct: 10 }), 6);
  expect(nodes[0].headroomDb! - nodes[0].wetHeadroomDb!).toBeCloseTo(
    headroomDb({ vwcPct: 10 }) - headroomDb({}),
    6,
  );
  expect(season.slice(0, 2)).toEqual([
    { date: "2026-05-01", soil: null, vwcPct: 14 },
    { date: "2026-05-02", soil: null, vwcPct: 10 },
  ]);
});

// The figures are those of the data's README, whose delivery leaves no outage out.
describeShared("real logs", () => {
  const [DOOR, MAST, TOWER] = ["D1D1E80000000032", "D1D1E80000000033", "A81758FFFE04B1C1"];

  it.each([
    [
      "chirpstack_v3_failing_device_2024.ndjson",
      [[DOOR, 6245, 12_003, 9, 34.2, 607, "2024-04-26T08:44:00", "lossy"]],
    ],
    [
      "chirpstack_v3_two_devices_2023.ndjson",
      [
        [DOOR, 1606, 669, 0, 70.6, 607, "2023-07-09T23:31:37", "lossy"],
        [MAST, 2284, 4, 0, 99.8, 604, "2023-07-09T23:50:20", "pass"],
      ],
    ],
    [
      "uplinks_three_devices_2023.csv",
      [
        [TOWER, 6220, 125, 0, 98.0, 1800, "2023-09-27T23:31:36", "pass"],
        [DOOR, 9313, 4347, 0, 68.2, 607, "2023-09-27T23:55:25", "lossy"],
        [MAST, 13_646, 86, 0, 99.4, 604, "2023-09-27T23:57:55", "pass"],
      ],
    ],
  ])("%s", async (name, expected) => {
    const nodes = expected.map(([devEui], i) => ({
      name: `N${i}`,
      lat: 46.781,
      lon: -117.08 + i / 1e3,
      devEui,
    }));
    const project = logProject({ settings: { region: "EU868" }, gateways: [BARN], nodes });
    expect((await project.add([sharedPath("data/lorawan", name)])).error).toBeUndefined();
    const found = assessHealth(project.site()).nodes.map((node, i) => [
      nodes[i].devEui,
      node.received,
      node.missed,
      node.resets,
      Math.round((1000 * node.received) / (node.received + node.missed!)) / 10,
      Math.round(node.intervalS!),
      node.lastHeard!.slice(0, 19),
      node.verdict,
    ]);
    expect(found).toEqual(expected);
  });
});
