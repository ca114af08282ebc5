import { describe, expect, it } from "vitest";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { evenPlan } from "../../support/networks.ts";

const presets = {
  devices: [{ name: "Probe", sleepUa: 4, sensorMa: 20, sensorS: 2 }],
  batteries: [{ name: "Cell", capacityMah: 5000, usablePct: 90, selfDischargePctPerYear: 2 }],
};

function yearsOf(lossDb, node, rest = presets) {
  const setup = { sf: 10, device: "Probe", battery: "Cell", ...node };
  return simulate(evenPlan({ lossDb, settings: { arrivals: "periodic" }, nodes: [setup], ...rest })).nodes[0]
    .batteryYears;
}

/** Usable charge over a year's draw: 52,596 readings, sleep of 4 + 0.6 µA, and 100 mAh of self-discharge. */
const closedForm = (radioMaS) => 4500 / (((radioMaS + 20 * 2) * 52_596) / 3600 + 0.0046 * 8766 + 100);

// US915 at SF10 and 20 dBm: 103.8 mA to send and 4.6 mA to listen. The windows are SF10 and SF12 at 500 kHz.
const UPLINK_MAS = 103.8 * 0.370688;
const EMPTY_WINDOWS_MAS = 4.6 * 8 * (0.002048 + 0.008192);
const ACK_MAS = 4.6 * 0.072192;

describe("battery life", () => {
  it("equals the closed form for an unconfirmed node", () => {
    expect(yearsOf(100, {})).toBeCloseTo(closedForm(UPLINK_MAS + EMPTY_WINDOWS_MAS), 9);
  });

  it("skips the second window after an acknowledgement in the first", () => {
    expect(yearsOf(100, { confirmed: true })).toBeCloseTo(closedForm(UPLINK_MAS + ACK_MAS), 9);
  });

  it("pays for every retry", () => {
    expect(yearsOf(170, { confirmed: true })).toBeCloseTo(
      closedForm(8 * (UPLINK_MAS + EMPTY_WINDOWS_MAS)),
      9,
    );
  });

  it("lets a plan's preset replace the built-in one of its name", () => {
    const replaced = { ...presets, batteries: [{ ...presets.batteries[0], name: "Lithium C cell" }] };
    expect(yearsOf(100, { battery: null }, replaced)).toBe(yearsOf(100, {}));
  });
});
