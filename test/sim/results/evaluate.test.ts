import { describe, expect, it } from "vitest";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, madeSite, madeTerrain } from "../../support/ground.ts";
import { CENTRE, evenPlan, many } from "../../support/networks.ts";

const problemIn = (plan, code, terrain = []) =>
  evaluate({ plan, terrain }).problems.find((problem) => problem.code === code);

/** The plan has the problem, its message matches, and each of its fixes removes it. */
function expectFixable(plan, code, message) {
  const problem = problemIn(plan, code);
  expect(problem?.message).toMatch(message);
  expect(problem.fixes.length).toBeGreaterThan(0);
  for (const { label, changes } of problem.fixes)
    expect(problemIn(applyChanges(plan, changes), code), label).toBeUndefined();
}

describe("a plan that cannot be simulated", () => {
  it("says what to do next", () => {
    const { result, problems } = evaluate({ plan: evenPlan({ gateways: [] }), terrain: [] });
    expect(result).toBeNull();
    expect(problems.slice(0, 2)).toMatchObject([
      { code: "noGateway", message: expect.stringContaining("Place one") },
      { code: "noNode", message: expect.stringContaining("import") },
    ]);
  });

  const europe = { region: "EU868" };
  const scatter = [{ count: 5, ...CENTRE, radiusM: 9, node: { sf: 11 } }];
  it.each([
    ["sfForbidden", { nodes: [{ sf: 12 }] }, /N1: SF12 .*US915.* SF7 to SF10/],
    ["sfForbidden", { scatter }, /scatter 1 \(5 nodes\): SF11/],
    ["payloadForbidden", { nodes: [{ sf: 10, payloadBytes: 12 }] }, /12 bytes .* 11 bytes at SF10/],
    ["payloadForbidden", { nodes: [{ payloadBytes: 250 }] }, /242 bytes at SF7/],
    ["powerForbidden", { settings: europe, nodes: [{ txDbm: 20 }] }, /20 dBm .* up to 16 dBm/],
    ["powerForbidden", { settings: europe, nodes: [{ txDbm: 14, gainDbi: 5 }] }, /up to 11 dBm/],
    ["gatewayPowerForbidden", { gateways: [{ txDbm: 33 }] }, /G1.* 32.15 dBm EIRP/],
    ["channelForbidden", { settings: { channelsMHz: [868.1] } }, /868.1 MHz.* 902 to 928/],
    ["channelForbidden", { settings: { ...europe, channelsMHz: [868.65] } }, /868 to 868.6/],
    ["bandwidthForbidden", { settings: { bandwidthKHz: 250 } }, /125 or 500 kHz/],
    ["unknownBattery", { nodes: [{ battery: "Potato" }] }, /"Potato".*"Lithium C cell"/],
    ["tooManyUplinks", { settings: { durationH: 1e6, runs: 200 } }, /1,000,000,000.*--max-uplinks/],
  ])("names %s with what is allowed", (code, input, message) => {
    const plan = evenPlan({ nodes: [{}], ...input });
    expectFixable(plan, code, message);
    expect(evaluate({ plan, terrain: [] }).result).toBeNull();
    expect(() => simulate(plan)).toThrow(message);
  });

  it("counts the retries of confirmed nodes towards its size", () => {
    const scatter = [{ count: 4, ...CENTRE, radiusM: 9, confirmedPct: 25 }];
    const plan = evenPlan({ lossDb: 200, nodes: [{ confirmed: true }], scatter });
    const most = 144 * (2 * 8 + 3);
    expect(() => simulate(plan, { maxUplinks: most - 1 })).toThrow("counting the retries");
    expect(simulate(plan, { maxUplinks: most }).uplinks).toBeGreaterThan(0.98 * most);
  });

  it("takes another limit on its size", () => {
    const plan = evenPlan({ nodes: [{}] });
    expect(() => simulate(plan, { maxUplinks: 143 })).toThrow("the limit is 143");
    expect(simulate(plan, { maxUplinks: 144 }).uplinks).toBe(144);
  });
});

describe("problems that a result shows", () => {
  it("names a node whose link passes over a gap in the terrain, with both ends on it", () => {
    const nodes = [
      { name: "Beyond", ...at(100) },
      { name: "Before", ...at(20) },
    ];
    const terrain = madeTerrain((x) => (x > 40 && x < 70 ? NaN : 0));
    const { result, problems } = evaluate(madeSite({ nodes }, terrain));
    expect(result.nodes.map(({ status }) => status)).toEqual(["marginal", "reliable"]);
    expect(problems.find(({ code }) => code === "linksOverTerrainGap").subjects.names).toEqual(["Beyond"]);
  });

  it("judges a scattered node's readings by the one run that its row has", () => {
    const settings = { durationH: 1, runs: 10 };
    expect(problemIn(evenPlan({ settings, nodes: [{}] }), "fewReadings")).toBeUndefined();
    const scatter = [{ count: 1, ...CENTRE, radiusM: 9 }];
    expectFixable(evenPlan({ settings, scatter }), "fewReadings", /S1-1 took under 20/);
  });

  it("has none for a sound plan", () => {
    const { problems } = evaluate({ plan: evenPlan({ nodes: many(20) }), terrain: [] });
    expect(problems.filter(({ severity }) => severity !== "note")).toEqual([]);
  });

  it("finds an interval that the duty cycle cannot keep", () => {
    // Two sub-bands at 1% each share the frames of 1.48 s.
    const plan = evenPlan({ settings: { region: "EU868" }, nodes: [{ sf: 12, intervalS: 60 }, {}] });
    expectFixable(plan, "intervalTooShort", /^N1 .*duty cycle.* 74.1 s/);
    expect(
      simulate(applyChanges(plan, problemIn(plan, "intervalTooShort").fixes[0].changes)).losses.notSent,
    ).toBe(0);
  });

  it("finds a congested gateway", () => {
    const settings = { durationH: 1, channelsMHz: [903.9] };
    expectFixable(
      evenPlan({ settings, nodes: many(150, { sf: 10 }) }),
      "gatewayCongested",
      /^G1 is congested/,
    );
  });

  it("finds batteries under the target", () => {
    const plan = evenPlan({ nodes: [{ sf: 10, intervalS: 240 }, {}] });
    expectFixable(plan, "batteryUnderTarget", /battery of N1 will not last the target of 5 years/);
    expect(problemIn(plan, "batteryUnderTarget").fixes).toHaveLength(2);
  });

  it("finds nodes with too few readings to judge", () => {
    expectFixable(evenPlan({ nodes: [{ intervalS: 31_622_400 }] }), "noReadings", /N1 took no reading/);
    expectFixable(evenPlan({ nodes: [{ intervalS: 21_600 }] }), "fewReadings", /under 20 readings/);
  });
});

describe("terrain", () => {
  /** A north-south strip with 5.6 m cells; the gateway is at row 10 and the node, 111 m north, at row 30. */
  const strip = (elevationAt) => ({
    id: String(elevationAt),
    name: "strip",
    crs: "EPSG:4326",
    originX: CENTRE.lon - 0.0002,
    originY: CENTRE.lat - 0.0005,
    stepX: 0.00005,
    stepY: 0.00005,
    width: 9,
    height: 41,
    elevationsM: Float32Array.from({ length: 9 * 41 }, (_, i) => elevationAt(Math.floor(i / 9))),
  });
  const buried = (settings) => evenPlan({ settings: { linkModel: "halfspace", ...settings }, nodes: [{}] });

  it("never calls a node reliable across a gap", () => {
    const statusOver = (terrain) => simulate(buried({}), { terrain: [terrain] }).nodes[0];
    expect(statusOver(strip(() => 100))).toMatchObject({ status: "reliable", terrainGap: false });
    expect(statusOver(strip((row) => (Math.abs(row - 20) < 4 ? NaN : 100)))).toMatchObject({
      status: "marginal",
      terrainGap: true,
    });
  });

  it("flags a node that is reliable only through a gain", () => {
    const hill = [strip((row) => 100 + Math.max(0, Math.min(30, 6 * (15 - row))))];
    const levelLossDb = simulate(buried({})).nodes[0].pathLossDb;
    const withSpare = (spareDb) => buried({ extraLossDb: 147 - levelLossDb - spareDb });
    expect(problemIn(withSpare(-2), "reliableByTerrainGain", hill).subjects.names).toEqual(["N1"]);
    expect(problemIn(withSpare(2), "reliableByTerrainGain", hill)).toBeUndefined();
  });
});
