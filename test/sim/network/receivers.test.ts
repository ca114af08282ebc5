import { describe, expect, it } from "vitest";
import { fromDb } from "../../../src/sim/base/numbers.ts";
import { FATES, Receivers } from "../../../src/sim/network/receivers.ts";

/** Plays frames to one gateway, which transmits over `deaf`, and returns their fates. */
function fates(rule, frames, deaf) {
  const sensitivityDbm = [-126, -129, -131, -134, -136, -139];
  const receivers = new Receivers({ rule, gateways: 1, channels: 100, bandwidthKHz: 125, sensitivityDbm });
  const outcome = [];
  const events = frames.flatMap(({ from = 0, to = 1, dbm = -100, sf = 7, channel = 0 }, i) => {
    let frame;
    const begin = () => {
      frame = Object.assign(receivers.open(), { channel, sf, startS: from, endS: to });
      frame.copies[0].powerMw = fromDb(dbm);
      receivers.begin(frame);
    };
    const finish = () => {
      receivers.finish(frame);
      outcome[i] = FATES[frame.copies[0].fate];
      receivers.release(frame);
    };
    return [
      [from, begin],
      [to, finish],
    ];
  });
  if (deaf) events.push([deaf[0], () => receivers.deafen(0, ...deaf)]);
  for (const [, act] of events.toSorted((a, b) => a[0] - b[0])) act();
  return outcome;
}

describe("the energy rule", () => {
  it("lets a frame through that is 6 dB above its own SF", () => {
    expect(fates("energy", [{ dbm: -93.9 }, {}])).toEqual(["received", "collision"]);
    expect(fates("energy", [{ dbm: -94.1 }, {}])).toEqual(["collision", "collision"]);
  });

  it("forgets the interference that earlier frames met", () => {
    const grazing = [0, 2, 4].flatMap((from) => [
      { from, to: from + 1 },
      { from: from + 0.8, to: from + 1.8 },
    ]);
    expect(fates("energy", grazing)).toEqual(grazing.map(() => "received"));
  });

  it("weighs interference by its overlap", () => {
    expect(fates("energy", [{}, { from: 0.76, to: 1.76 }])).toEqual(["received", "received"]);
    expect(fates("energy", [{}, { from: 0.74, to: 1.74 }])).toEqual(["collision", "collision"]);
  });

  it("sums interferers of one SF, but not across SFs", () => {
    expect(fates("energy", [{}, { dbm: -108 }, { dbm: -108 }])[0]).toBe("collision");
    expect(fates("energy", [{}, { sf: 8, dbm: -85 }, { sf: 9, dbm: -83 }])[0]).toBe("received");
    expect(fates("energy", [{}, { sf: 8, dbm: -83.9 }])).toEqual(["collision", "received"]);
  });

  it("counts frames too weak to hear as interference", () => {
    expect(fates("energy", [{ dbm: -125 }, { dbm: -127 }])).toEqual(["collision", "range"]);
  });

  it("has eight demodulators, which the other rules do not limit", () => {
    const frames = Array.from({ length: 100 }, (_, channel) => ({ channel, from: channel / 1000 }));
    const heard = (rule) => fates(rule, frames).filter((fate) => fate === "received").length;
    expect(fates("energy", frames).slice(7, 9)).toEqual(["received", "gatewayBusy"]);
    expect([heard("energy"), heard("lorasim"), heard("aloha")]).toEqual([8, 100, 100]);
  });
});

describe("the pairwise rules", () => {
  it("loses both frames under aloha, whatever their power, on one channel and SF only", () => {
    expect(fates("aloha", [{ dbm: -50 }, { from: 0.9999, to: 2 }])).toEqual(["collision", "collision"]);
    expect(fates("aloha", [{}, { sf: 8 }, { channel: 1 }])).toEqual(["received", "received", "received"]);
  });
});

describe("a transmitting gateway", () => {
  it("loses what it was receiving and what starts meanwhile, then hears again", () => {
    const frames = [
      { to: 2 },
      { from: 1.05, to: 3, channel: 1 },
      { from: 1.2, to: 3, channel: 2 },
      { to: 0.9, channel: 3 },
    ];
    expect(fates("energy", frames, [1, 1.1])).toEqual(["gatewayBusy", "gatewayBusy", "received", "received"]);
  });

  it("frees exactly the demodulators that it took", () => {
    const batch = (from, first) =>
      Array.from({ length: 9 }, (_, i) => ({ from, to: from + 2, channel: first + i }));
    const outcome = fates("energy", [...batch(0, 0), ...batch(1.5, 10), ...batch(4, 20)], [1, 1.1]);
    const heard = (from) => outcome.slice(from, from + 9).filter((fate) => fate === "received").length;
    expect([heard(0), heard(9), heard(18)]).toEqual([0, 8, 8]);
  });
});
