import { describe, expect, it } from "vitest";
import { formatLife } from "../../../src/sim/base/durations.ts";
import { deviceValues } from "../../../src/sim/link/hardware-values.ts";
import { devicesOf, presetNamed } from "../../../src/sim/lorawan/presets.ts";
import { radioPlan } from "../../../src/sim/lorawan/radio-plan.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, box, madeSite } from "../../support/ground.ts";

const siteWith = (settings, node = {}, more = {}) =>
  madeSite({ settings, nodes: [{ name: "A", ...at(300), ...node }], ...more });
const codesOf = (site) => evaluate(site).problems.map(({ code }) => code);

/** The plan simulates, with a warning that each of its fixes removes. Returns the node's result. */
function expectWarning(site, code) {
  const { result, problems } = evaluate(site);
  const problem = problems.find((each) => each.code === code);
  expect(problem?.severity).toBe("warning");
  expect(problem.fixes.length).toBeGreaterThan(0);
  for (const { changes } of problem.fixes)
    expect(codesOf({ ...site, plan: applyChanges(site.plan, changes) })).not.toContain(code);
  return result.nodes[0];
}

describe("a setting past what networks allow", () => {
  const sixtyFour = Array.from({ length: 64 }, (_, i) => Number((902.3 + 0.2 * i).toFixed(1)));
  it.each([
    [{ region: "US915" }, { txDbm: 30 }, "powerLimited", { txDbm: 21 }],
    [{ region: "US915", channelsMHz: sixtyFour }, { txDbm: 30 }, "powerLimited", { txDbm: 22 }],
    [{ region: "AU915", nodeChip: "SX1276" }, { txDbm: 27 }, "powerLimited", { txDbm: 20 }],
    [{ region: "AU915" }, { sf: 12 }, "rateLimited", { sf: 10 }],
    [{ region: "AU915" }, { sf: 10, payloadBytes: 30 }, "rateLimited", { sf: 9 }],
  ])("in %j, %j simulates at the nearest legal one", (settings, node, code, legal) => {
    const held = expectWarning(siteWith(settings, node), code);
    expect(held).toMatchObject(legal);
    expect(held).toEqual(simulate(siteWith(settings, { ...node, ...legal }).plan).nodes[0]);
  });

  it("is named when an override lifts a limit, and not when it tightens one", () => {
    expectWarning(siteWith({ region: "EU868", dutyCyclePct: 10 }), "dutyCycleLifted");
    expect(
      expectWarning(siteWith({ region: "AU915", dwellLimit: false }, { sf: 12 }), "dwellLimitLifted").sf,
    ).toBe(12);
    expect(codesOf(siteWith({ region: "US915", dutyCyclePct: 1 }))).not.toContain("dutyCycleLifted");
    expect(codesOf(siteWith({ region: "EU868", dwellLimit: false }))).not.toContain("dwellLimitLifted");
  });
});

describe("The Things Stack's plans", () => {
  it("answer at 16.15 dBm in IN865, unless the gateway is set higher", () => {
    const downlinkDb = (txDbm) => {
      const gateways = [{ name: "G", ...at(0), txDbm }];
      return simulate(siteWith({ region: "IN865" }, { sf: 9 }, { gateways }).plan).nodes[0].downlinkMarginDb;
    };
    expect(downlinkDb(24) - downlinkDb(null)).toBeCloseTo(24 + 3 - 16.15, 9);
  });

  it("have SF12 and channels from 486.3 MHz in CN470", () => {
    const channelsMHz = [486.3, 486.5, 486.7, 486.9, 487.1, 487.3, 487.5, 487.7];
    const far = siteWith({ region: "CN470", channelsMHz }, at(9000));
    expect(codesOf(far)).not.toContain("channelOffGrid");
    expect(simulate(far.plan).nodes[0].sf).toBe(12);
    expect(radioPlan(far.plan.settings).channels[0].rx1.frequencyMHz).toBeCloseTo(500.3 + 0.2 * 32, 6);
    expect(simulate(siteWith({ region: "CN470" }, at(9000)).plan).nodes[0].sf).toBe(11);
    expect(simulate(siteWith({ region: "CN470" }, { sf: 12 }).plan).nodes[0].sf).toBe(12);
  });
});

describe("a device from the catalogue", () => {
  const valuesOf = (name, region) => {
    const { plan } = siteWith({ region });
    return deviceValues(plan.settings, presetNamed(devicesOf(plan), name));
  };

  it("sets what its maker states, within the region's limit, and nothing else", () => {
    expect(valuesOf("Milesight EM500-SMTC", "EU868")).toMatchObject({
      txDbm: 16,
      payloadBytes: 14,
      intervalS: 600,
      antennaHeightM: 1.5,
    });
    expect(valuesOf("Tektelic Clover", "US915")).toMatchObject({ txDbm: 21, antennaHeightM: 0.1 });
    expect(Object.keys(valuesOf("Sensoterra Soil moisture probe", "US915"))).not.toContain("txDbm");
  });

  it("warns when a node is simulated with more power than its device has", () => {
    const picked = valuesOf("Seeed SenseCAP S2104", "US915");
    expect(codesOf(siteWith({ region: "US915" }, { ...picked, gainDbi: 3 }))).not.toContain("devicePower");
    for (const txDbm of [17, null])
      expectWarning(siteWith({ region: "US915" }, { ...picked, txDbm }), "devicePower");
  });

  it("warns when it is buried, in the wrong region, or on a post where none is allowed", () => {
    expectWarning(siteWith({}, { device: "Dragino LSE01" }), "deviceBuried");
    expect(codesOf(siteWith({}, { device: "Teneo IoT Soil Moisture Sensor" }))).toContain("deviceRegion");
    const fields = [{ name: "F", boundary: box(0, -50, 400, 50), postsAllowed: false }];
    expectWarning(siteWith({}, valuesOf("Dragino LSE01", "US915"), { fields }), "postsNotAllowed");
  });
});

it("gives no battery a life past a cell's shelf life", () => {
  expect([formatLife(49), formatLife(9.99)]).toEqual(["over 10 years", "9.9 years"]);
});

it("gives a node the same readings whatever its gateway is called", () => {
  const lossesUnder = (name) =>
    simulate(siteWith({ fadingDb: 12 }, {}, { gateways: [{ name, ...at(0) }] }).plan).nodes[0].losses;
  expect(lossesUnder("Barn").range).toBeGreaterThan(10);
  for (const name of ["Shed", "Silo", "Pump"]) expect(lossesUnder(name)).toEqual(lossesUnder("Barn"));
});
