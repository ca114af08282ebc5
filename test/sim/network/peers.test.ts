import { describe, expect, it } from "vitest";
import { fromDb } from "../../../src/sim/base/numbers.ts";
import { COLLIDED, Receivers } from "../../../src/sim/network/receivers.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { evenPlan, lorasimPlan, many, ns3Plan } from "../../support/networks.ts";
import { referenceTable } from "../../support/shared.ts";

describe("against other simulators", () => {
  it("gives each frame of LoRaSim's trace its recorded fate", () => {
    const frames = referenceTable("lorawan/lorasim_trace_sf12.csv");
    const sensitivityDbm = many(6, -140);
    const receivers = new Receivers({
      rule: "lorasim",
      gateways: 1,
      channels: 1,
      bandwidthKHz: 125,
      sensitivityDbm,
    });
    const events = frames
      .flatMap((frame) => [
        { frame, ms: frame.start_ms, starts: true },
        { frame, ms: frame.end_ms, starts: false },
      ])
      .toSorted((a, b) => a.ms - b.ms);
    for (const { frame, starts } of events) {
      if (starts) {
        const { channel, sf } = frame;
        const [startS, endS] = [frame.start_ms / 1000, frame.end_ms / 1000];
        frame.onAir = Object.assign(receivers.open(), { channel, sf, startS, endS });
        frame.onAir.copies[0].powerMw = fromDb(frame.rssi_dbm);
        receivers.begin(frame.onAir);
      } else {
        receivers.finish(frame.onAir);
        frame.ours = Number(frame.onAir.copies[0].fate === COLLIDED);
        receivers.release(frame.onAir);
      }
    }
    expect(frames).toHaveLength(2002);
    expect(frames.map(({ ours }) => ours)).toEqual(frames.map(({ collided }) => collided));
  });

  it("is within 0.02 of LoRaSim's DER in every row", { timeout: 120_000 }, () => {
    for (const row of referenceTable("lorawan/lorasim_der.csv")) {
      const { der } = simulate(lorasimPlan(row, Math.ceil(600 / row.nodes)));
      expect(Math.abs(der - row.der), JSON.stringify({ ...row, ours: der })).toBeLessThan(0.02);
    }
  });

  it("is near ns-3 in every row", { timeout: 120_000 }, () => {
    for (const row of referenceTable("lorawan/ns3_delivery.csv")) {
      const { der, delivered, uplinks, readings } = simulate(ns3Plan(row));
      const about = JSON.stringify({ ...row, ours: [delivered, der, uplinks / readings] });
      expect(Math.abs(delivered - row.delivered), about).toBeLessThan(0.03);
      expect(Math.abs(der - (row.acked ?? delivered)), about).toBeLessThan(0.08);
      expect(Math.abs(uplinks / readings / row.sends_per_reading - 1), about).toBeLessThan(0.15);
    }
  });
});

describe("pure ALOHA", () => {
  it.each([0.1, 0.5, 1])("follows exp(-2G) at G = %d", (load) => {
    const airtimeS = 0.061696;
    const intervalS = (500 * airtimeS) / load;
    const settings = {
      channelsMHz: [903.9],
      collisions: "aloha",
      arrivals: "exponential",
      durationH: (200 * intervalS) / 3600,
    };
    const { der } = simulate(evenPlan({ settings, nodes: many(500, { sf: 7, intervalS }) }));
    expect(Math.abs(der - Math.exp(-2 * load))).toBeLessThan(0.006);
  });
});
