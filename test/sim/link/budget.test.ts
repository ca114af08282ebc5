import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linkBudget } from "../../../src/sim/link/budget.ts";
import { radioPlan } from "../../../src/sim/lorawan/radio-plan.ts";
import { linkFrequencyMHz } from "../../../src/sim/lorawan/regions.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { REGION_NAMES } from "../../../src/sim/plan/schema/settings.ts";

function setUp(settings = {}, node = {}, gateway = {}) {
  const place = { name: "A", lat: 0, lon: 0 };
  const plan = parsePlan({
    format: 1,
    settings,
    nodes: [{ ...place, ...node }],
    gateways: [{ ...place, ...gateway }],
  });
  return {
    settings: plan.settings,
    budget: linkBudget(plan.settings, plan.nodes[0]),
    gateway: plan.gateways[0],
  };
}

describe("the link budget", () => {
  it("takes the lowest SF that keeps the margin, else the highest", () => {
    const { budget, gateway } = setUp();
    // 20 dBm and 3 dBi against the SX1301's -126.5, -129, -131.5 and -134 dBm, less the 10 dB required.
    const losses = [139.5, 139.6, 142.1, 144.6, 200];
    expect(losses.map((loss) => budget.sfFor(gateway, loss))).toEqual([7, 8, 9, 10, 10]);
    expect(budget.marginFinder(gateway)(150)).toBe(7);
    expect(budget.reliableLossDb(gateway)).toBe(147);
  });

  it("stops at the highest SF that carries the payload", () => {
    expect(setUp({}, { payloadBytes: 12 }).budget.highestSf).toBe(9);
    expect(setUp({ region: "AU915", dwellLimit: false }).budget.highestSf).toBe(12);
    expect(setUp({ region: "AU915" }).budget.highestSf).toBe(10);
    expect(setUp({ region: "AS923" }).budget.highestSf).toBe(10);
    expect(setUp({ region: "EU868", maxSf: 9 }).budget.highestSf).toBe(9);
    // At 4/8, ten bytes at SF10 take 494 ms, which is over the dwell limit.
    expect(setUp({ codingRate: "4/8" }).budget.highestSf).toBe(9);
  });

  it("keeps a node's power within the region's EIRP", () => {
    expect(setUp().budget.txDbm).toBe(20);
    expect(setUp({ region: "EU868" }).budget.txDbm).toBe(16);
    expect(setUp({ region: "EU868" }, { gainDbi: 3 }).budget.txDbm).toBe(13);
  });

  it("holds a confirmed node to its downlink", () => {
    const { budget, gateway } = setUp({}, { sf: 10, confirmed: true });
    // 27 dBm EIRP against the SX1262's -124.2 dBm at SF10 and 500 kHz.
    const link = budget.link([gateway], [{ pathLossDb: 140 }]);
    expect(link.uplinkMarginDb).toBeCloseTo(17);
    expect(link.marginDb).toBeCloseTo(11.2);
    const europe = setUp({ region: "EU868" }, { sf: 12, confirmed: true });
    expect(europe.budget.maxLossDb(europe.gateway)).toBeCloseTo(16.15 + 137);
  });

  it("picks the gateway that hears the node loudest, not the one with the least loss", () => {
    const { budget, gateway } = setUp();
    const link = budget.link(
      [gateway, { ...gateway, gainDbi: 8 }],
      [{ pathLossDb: 130 }, { pathLossDb: 133 }],
    );
    expect(link.gateway).toBe(1);
    expect(budget.link([], [])).toBeNull();
  });

  it("has terms that add up to the margins", async () => {
    const db = (min, max) => fc.double({ min, max, noNaN: true });
    const cases = [fc.constantFrom(...REGION_NAMES), fc.boolean(), db(60, 200), db(-5, 9), db(0, 5)];
    await fc.assert(
      fc.property(...cases, (region, confirmed, pathLossDb, gainDbi, cableLossDb) => {
        const { budget, gateway } = setUp({ region }, { confirmed, gainDbi }, { cableLossDb });
        const link = budget.link([gateway], [{ pathLossDb }]);
        const { uplink, downlink } = budget.terms(gateway, pathLossDb);
        expect(uplink.reduce((sum, term) => sum + term.db, 0)).toBeCloseTo(link.uplinkMarginDb, 9);
        expect(downlink.reduce((sum, term) => sum + term.db, 0)).toBeCloseTo(link.downlinkMarginDb, 9);
      }),
      { seed: 1 },
    );
  });
});

describe("channels", () => {
  it("computes losses at the mean uplink frequency", () => {
    expect(linkFrequencyMHz(setUp().settings)).toBeCloseTo(904.6);
    expect(linkFrequencyMHz(setUp({ channelsMHz: [902.3, 902.7] }).settings)).toBeCloseTo(902.5);
    expect(linkFrequencyMHz(setUp({ frequencyMHz: 433 }).settings)).toBe(433);
  });

  it("maps an uplink's channel to its first window", () => {
    const rx1 = (settings) => radioPlan(setUp(settings).settings).channels[0].rx1.frequencyMHz;
    expect(rx1({ channelsMHz: [904.3] })).toBeCloseTo(924.5);
    expect(rx1({ region: "CN470", channelsMHz: [503.5] })).toBeCloseTo(490.3);
    expect(rx1({ region: "EU868" })).toBe(868.1);
  });
});
