import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { radioPlan, subBandIndex } from "../../../src/sim/lorawan/radio-plan.ts";
import { lostReadings } from "../../../src/sim/network/losses.ts";
import { REGION_NAMES } from "../../../src/sim/plan/schema/settings.ts";
import { interval95 } from "../../../src/sim/results/confidence.ts";
import { simulate, simulateRuns, splitRuns } from "../../../src/sim/results/simulate.ts";
import { summarise } from "../../../src/sim/results/summary.ts";
import { CENTRE, evenPlan, many, traced } from "../../support/networks.ts";

/** Small, crowded networks with nodes on both sides of the edge of range. */
const busyPlans = fc
  .record({
    region: fc.constantFrom(...REGION_NAMES),
    collisions: fc.constantFrom("energy", "lorasim", "aloha"),
    arrivals: fc.constantFrom("jittered", "periodic", "exponential"),
    dutyCyclePct: fc.constantFrom(null, 1, 100),
    runs: fc.integer({ min: 1, max: 4 }),
    seed: fc.nat(),
    intervalS: fc.constantFrom(2, 20, 90),
    gateways: fc.integer({ min: 1, max: 3 }),
    confirmedPct: fc.constantFrom(0, 40, 100),
  })
  .map(({ intervalS, gateways, confirmedPct, ...settings }) =>
    evenPlan({
      settings: { ...settings, logDistance: { lossAt1mDb: 48, exponent: 3.5 }, fadingDb: 4, durationH: 0.05 },
      gateways: Array.from({ length: gateways }, (_, i) => ({ lon: CENTRE.lon + i * 0.004 })),
      nodes: [{ confirmed: true, intervalS }, { intervalS }],
      scatter: [{ count: 20, ...CENTRE, radiusM: 1500, confirmedPct, node: { intervalS } }],
    }),
  );
const expectOfBusyPlans = (check) => fc.assert(fc.property(busyPlans, check), { seed: 3, numRuns: 60 });

describe("in any network", () => {
  it("gives the same result however the runs are divided", async () => {
    await expectOfBusyPlans((plan) => {
      const tallies = splitRuns(plan, 3).map((range) => structuredClone(simulateRuns(plan, range)));
      expect(JSON.stringify(summarise(plan, tallies.toReversed()))).toBe(JSON.stringify(simulate(plan)));
    });
  });

  it("accounts for every reading and every frame", async () => {
    await expectOfBusyPlans((plan) => {
      const { result, frames, uplinks, acks } = traced(plan);
      const distinct = (some) =>
        new Set(some.map(({ run, node, reading }) => `${run} ${node} ${reading}`)).size;
      const confirmed = new Set(result.nodes.filter((node) => node.confirmed).map(({ name }) => name));
      const arrived = frames.filter(({ fate }) => fate === "received");
      const succeeded = arrived.filter(({ kind, node }) => kind !== "uplink" || !confirmed.has(node));
      expect(succeeded.length + lostReadings(result.losses)).toBe(result.readings);
      expect(succeeded.length / result.readings).toBe(result.der);
      expect(distinct(arrived) / result.readings).toBe(result.delivered);
      expect(distinct(uplinks) + result.losses.notSent).toBe(result.readings);
      expect(uplinks).toHaveLength(result.uplinks);
      expect(acks).toHaveLength(result.gateways.reduce((sum, { downlinks }) => sum + downlinks, 0));
      for (const node of result.nodes)
        expect(lostReadings(node.losses)).toBeCloseTo(node.readings * (1 - node.der), 6);
    });
  });

  it("keeps every transmitter to its duty cycle, and to one frame at a time", async () => {
    await expectOfBusyPlans((plan) => {
      const { region, subBands } = radioPlan(plan.settings);
      const freeS = new Map();
      const early = traced(plan).frames.filter(({ run, kind, node, gateway, frequencyMHz, startS, endS }) => {
        const sender = `${run} ${kind === "uplink" ? node : gateway}`;
        const band = subBandIndex(region, frequencyMHz);
        const allowedS = Math.max(freeS.get(sender) ?? 0, freeS.get(`${sender} ${band}`) ?? 0);
        freeS.set(sender, endS).set(`${sender} ${band}`, startS + (endS - startS) / subBands[band].dutyCycle);
        return startS < allowedS - 1e-6;
      });
      expect(early).toEqual([]);
    });
  });
});

describe("randomness", () => {
  it("leaves the others' frames alone when a node or a gateway is added", () => {
    const framesOf = (nodes, gateways) =>
      traced(evenPlan({ settings: { fadingDb: 3 }, nodes, gateways }))
        .uplinks.filter(({ node }) => node === "Kept")
        .map(({ startS, frequencyMHz, rssiDbm }) => [startS, frequencyMHz, rssiDbm]);
    const alone = framesOf([{ name: "Kept" }], [{ name: "Barn" }]);
    expect(alone).toHaveLength(144);
    expect(framesOf([{}, { name: "Kept" }], [{ cableLossDb: 40 }, { name: "Barn" }])).toEqual(alone);
  });

  it("changes with the seed and the run", () => {
    const starts = (seed) => traced(evenPlan({ settings: { seed, runs: 2 }, nodes: [{}] })).uplinks;
    expect(new Set([...starts(1), ...starts(2)].map(({ startS }) => startS)).size).toBe(4 * 144);
  });

  it("fades each gateway on its own, by a normal draw", () => {
    // 149.5 dB leaves no margin at SF7, so 146.5 dB leaves one standard deviation.
    const der = (gateways) =>
      simulate(
        evenPlan({ lossDb: 146.5, settings: { fadingDb: 3, runs: 300 }, nodes: [{ sf: 7 }], gateways }),
      ).der;
    expect(der([{}])).toBeCloseTo(0.8413, 2);
    expect(der([{}, {}])).toBeCloseTo(1 - 0.1587 ** 2, 2);
  });

  it("fades a reply too, and counts the node's antenna in both directions", () => {
    // Up: 20 − 6 + 3 − 140.5 + 126.5. Down: 26.5 − 6 − 140.5 + 117. So 3 dB and −3 dB, or ±1 deviation.
    const { uplinks, acks } = traced(
      evenPlan({
        lossDb: 140.5,
        settings: { fadingDb: 3, durationH: 500 },
        gateways: [{ txDbm: 23.5 }],
        nodes: [{ sf: 7, gainDbi: -6, confirmed: true }],
      }),
    );
    const received = (frames) => frames.filter(({ fate }) => fate === "received").length / frames.length;
    expect(Math.abs(received(uplinks) - 0.8413)).toBeLessThan(0.012);
    expect(Math.abs(received(acks) - 0.1587)).toBeLessThan(0.012);
  });

  it("takes one reading in each interval, or at a fixed period", () => {
    const starts = (arrivals) =>
      traced(evenPlan({ settings: { arrivals }, nodes: [{ intervalS: 3600 }] })).uplinks.map(
        ({ startS }) => startS,
      );
    expect(starts("jittered").map((s) => Math.floor(s / 3600))).toEqual([...Array(24).keys()]);
    expect(new Set(starts("jittered").map((s) => (s % 3600).toFixed(3))).size).toBe(24);
    expect(new Set(starts("periodic").map((s) => (s % 3600).toFixed(3))).size).toBe(1);
  });

  it("gives Student's interval over runs", () => {
    const [low, high] = interval95([0.5, 0.6, 0.7], 0.6);
    expect([low, high]).toEqual([expect.closeTo(0.3516, 4), expect.closeTo(0.8484, 4)]);
    // Thirty degrees of freedom: t is 2.0423, and these 31 values have a standard deviation of 0.1.
    const shares = [0.5, ...many(15, 0.4), ...many(15, 0.6)];
    expect(interval95(shares, 0.5)[1]).toBeCloseTo(0.5 + 0.20423 / Math.sqrt(31), 5);
    expect(simulate(evenPlan({ nodes: [{}] })).derInterval).toBeNull();
  });
});

describe("class A", () => {
  const periodic = { arrivals: "periodic" };

  it("answers a confirmed uplink once, in the first window, through the loudest gateway", () => {
    const plan = evenPlan({
      settings: periodic,
      nodes: [{ confirmed: true }],
      gateways: [{}, { gainDbi: 6 }],
    });
    const { result, uplinks, acks } = traced(plan);
    expect(result).toMatchObject({ der: 1, readings: 144, uplinks: 144 });
    expect(result.gateways.map(({ received, downlinks }) => [received, downlinks])).toEqual([
      [144, 0],
      [144, 144],
    ]);
    expect(acks[0]).toMatchObject({ kind: "ackRx1", sf: 7, bandwidthKHz: 500 });
    expect(acks[0].startS - uplinks[0].endS).toBeCloseTo(1, 9);
    expect(result.gateways[1].airtimeS).toBeCloseTo(144 * 0.010304, 9);
  });

  it("falls back on the second window, and on another gateway, when the duty cycle closes the first", () => {
    const crowd = {
      settings: { region: "EU868", durationH: 1 },
      nodes: many(30, { confirmed: true, sf: 12 }),
    };
    const { uplinks, acks, result } = traced(evenPlan(crowd));
    const late = acks.find(({ kind }) => kind === "ackRx2");
    const answered = uplinks.findLast(({ node, endS }) => node === late.node && endS < late.startS);
    expect(late).toMatchObject({ frequencyMHz: 869.525, sf: 12, rssiDbm: expect.closeTo(27 - 100) });
    expect(late.startS - answered.endS).toBeCloseTo(2, 9);
    const shared = simulate(evenPlan({ ...crowd, gateways: [{}, { gainDbi: 0 }] }));
    expect(shared.gateways[1].downlinks).toBeGreaterThan(0);
    expect(shared.uplinks).toBeLessThan(result.uplinks);
  });

  it("loses replies that two gateways send at once on one frequency", () => {
    const crowd = {
      settings: { durationH: 4 },
      nodes: many(300, { confirmed: true, sf: 10, intervalS: 300 }),
    };
    const jammed = (gateways) =>
      traced(evenPlan({ ...crowd, gateways })).acks.filter((ack) => ack.fate === "collision");
    const acks = jammed([{}, {}]);
    const hasRival = (ack) =>
      acks.some(
        (other) =>
          other.gateway !== ack.gateway &&
          other.frequencyMHz === ack.frequencyMHz &&
          Math.abs(other.startS - ack.startS) < ack.endS - ack.startS,
      );
    expect(acks.length).toBeGreaterThan(0);
    expect(acks.every(hasRival)).toBe(true);
    expect(jammed([{}])).toEqual([]);
  });

  it("tries eight times, 1 to 3 s after the second window, when the answer cannot reach the node", () => {
    const plan = evenPlan({ lossDb: 154, settings: periodic, nodes: [{ confirmed: true }] });
    const { result, uplinks } = traced(plan);
    expect(result).toMatchObject({ der: 0, delivered: 1, uplinks: 8 * 144, losses: { noAck: 144 } });
    const waits = uplinks.flatMap(({ attempt, startS }, i) =>
      attempt > 1 ? [startS - uplinks[i - 1].endS] : [],
    );
    expect(Math.min(...waits)).toBeCloseTo(3, 1);
    expect(Math.max(...waits)).toBeCloseTo(5, 1);
  });

  it("replaces a waiting reading with a new one", () => {
    // At SF12 and 1%, a frame of 1.482752 s may start only every 148.2752 s.
    const settings = { ...periodic, region: "EU868", channelsMHz: [868.1] };
    const result = simulate(evenPlan({ settings, nodes: [{ sf: 12, intervalS: 60 }] }));
    const sent = Math.ceil((1439 * 60) / 148.2752) + 1;
    expect(result).toMatchObject({ readings: 1440, uplinks: sent, losses: { notSent: 1440 - sent } });
  });

  it("loses everything to range with no gateway", () => {
    const result = simulate(evenPlan({ nodes: [{}], gateways: [] }));
    expect(result.losses.range).toBe(144);
    expect(result.nodes[0]).toMatchObject({ status: "failing", gateway: null, marginDb: null });
  });
});

describe("a node's status", () => {
  const statusAt = (lossDb, node = {}) => simulate(evenPlan({ lossDb, nodes: [node] })).nodes[0];

  it("needs the DER and the margin", () => {
    const statuses = [147, 147.1, 157, 157.1].map((lossDb) => statusAt(lossDb).status);
    expect(statuses).toEqual(["reliable", "marginal", "marginal", "failing"]);
  });

  it("turns on a DER of 0.8", () => {
    // Margins of 0.74 and 0.95 deviations give 77% and 83%.
    const settings = { fadingDb: 10, requiredMarginDb: 0, durationH: 1000 };
    const statuses = [7.4, 9.5].map(
      (marginDb) =>
        simulate(evenPlan({ lossDb: 149.5 - marginDb, settings, nodes: [{ sf: 7 }] })).nodes[0].status,
    );
    expect(statuses).toEqual(["failing", "reliable"]);
  });

  it("is never reliable, nor NaN, without a reading", () => {
    const rare = { intervalS: 31_622_400, confirmed: true };
    expect(statusAt(100, rare)).toMatchObject({ readings: 0, der: 1, status: "marginal" });
    expect(statusAt(170, rare)).toMatchObject({ readings: 0, der: 0, status: "failing" });
    const result = simulate(evenPlan({ settings: { runs: 3 }, nodes: [rare] }));
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});

describe("a scatter", () => {
  it("confirms its share, sums its runs and lists the first", () => {
    const scatter = [{ count: 40, ...CENTRE, radiusM: 100, confirmedPct: 25 }];
    const result = simulate(evenPlan({ settings: { runs: 3 }, nodes: [{}], scatter }));
    expect(result.readings).toBe(3 * 41 * 144);
    expect(result.nodes.map(({ readings }) => readings)).toEqual([3 * 144, ...many(40, 144)]);
    expect(result.nodes.filter(({ confirmed }) => confirmed)).toHaveLength(10);
  });

  it("is uniform over its disc", () => {
    const scatter = [{ count: 4000, ...CENTRE, radiusM: 100 }];
    const distances = simulate(evenPlan({ settings: { durationH: 0.01 }, scatter })).nodes.map(
      (n) => n.distanceM,
    );
    expect(Math.max(...distances)).toBeLessThan(100.01);
    expect(Math.abs(distances.filter((m) => m < 50).length / 4000 - 0.25)).toBeLessThan(0.025);
  });
});
