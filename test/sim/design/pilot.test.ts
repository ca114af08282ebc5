import { describe, expect, it } from "vitest";
import {
  explainPilot,
  pilotChanges,
  proposePilot,
  unmeasuredWorking,
} from "../../../src/sim/design/pilot.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { measurementSchema } from "../../../src/sim/plan/schema/survey.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { calibrationChanges } from "../../../src/sim/survey/calibration/apply.ts";
import { calibrate } from "../../../src/sim/survey/calibration/calibrate.ts";
import { logDistanceDbm, logDistancePlan, spiral } from "../../support/surveys.ts";

// Headroom runs from 73 dB at 30 m to −12 dB at 20 km.
const PLACES = spiral(60, 30, 20_000);
const SOILS = ["Sand", "Clay", "Peat"];
const planWith = (change = {}) =>
  parsePlan({
    ...logDistancePlan(PLACES),
    soils: SOILS.map((name) => ({ name, layers: [{ sandPct: 40, clayPct: 20 }] })),
    nodes: PLACES.map(({ node }, i) => ({
      ...node,
      soil: { 20: "Clay", 21: "Peat" }[i] ?? "Sand",
      ...change,
    })),
  });
const resultOf = (plan, measurements) => evaluate({ plan, terrain: [] }, { measurements }).result;
const readingsOf = (nodes, excessDb) =>
  nodes.map(({ name, distanceM }) =>
    measurementSchema.parse({
      survey: "Pilot",
      node: name,
      gateway: "Barn",
      moisture: "wet",
      rssiDbm: logDistanceDbm(distanceM) - excessDb,
    }),
  );

describe("a pilot", () => {
  const plan = planWith();
  const pilot = proposePilot(plan, resultOf(plan));

  it("has six nodes that are likely to be heard, on every soil, near and far", () => {
    expect(pilot.nodes).toHaveLength(6);
    expect(new Set(pilot.nodes.map(({ soil }) => soil))).toEqual(new Set(SOILS));
    expect(Math.min(...pilot.nodes.map(({ chance }) => chance))).toBeGreaterThan(0.7);
    expect(pilot.nodes[5].distanceM / pilot.nodes[0].distanceM).toBeGreaterThan(20);
  });

  it("says how far it narrows the site's uncertainty: the scatter over the root of the links heard", () => {
    const heard = pilot.nodes.reduce((total, { chance }) => total + chance, 0);
    expect(pilot.siteDbAfter).toBeCloseTo(Math.hypot(6, 10, 3) / Math.sqrt(heard), 6);
    expect(pilot.workingAfter.high - pilot.workingAfter.low).toBeLessThan(
      pilot.working.high - pilot.working.low,
    );
    expect(explainPilot(pilot)).toContain("from ±8 to about ±5");
  });

  it("promises nothing from too few nodes, or from posts", () => {
    expect(proposePilot(plan, resultOf(plan), 3).siteDbAfter).toBe(8);
    const posts = planWith({ antennaHeightM: 1.5 });
    expect(proposePilot(posts, resultOf(posts))).toMatchObject({ nodes: [], siteDbAfter: 8 });
  });

  it("is followed by other nodes, and by a forecast beside the one before it", () => {
    const measurements = readingsOf(pilot.nodes, 9);
    const fit = calibrate({ plan, terrain: [] }, measurements);
    const calibrated = applyChanges(plan, calibrationChanges(plan, fit, "2026-05-01"));
    const result = resultOf(calibrated, measurements);
    expect(result.working.expected).toBeLessThan(pilot.working.expected - 3);
    expect(unmeasuredWorking(calibrated, result).expected).toBeCloseTo(pilot.working.expected, 6);
    const names = [...pilot.nodes, ...proposePilot(calibrated, result).nodes].map(({ name }) => name);
    expect(new Set(names).size).toBe(12);
  });

  it("takes no soil's correction off a node on a post, which never had it", () => {
    const posts = applyChanges(planWith({ antennaHeightM: 1.5 }), [
      { kind: "settings", values: { linkModel: "lws", requiredMarginDb: 0 } },
    ]);
    const measurements = readingsOf(pilot.nodes, 9);
    const fit = calibrate({ plan, terrain: [] }, measurements);
    const soils = posts.soils.map(({ name }) => ({ name, extraLossDb: -20, links: 5 }));
    const calibrated = applyChanges(posts, calibrationChanges(posts, { ...fit, soils }, "2026-05-01"));
    const unmeasured = resultOf(posts).working.expected;
    expect(unmeasuredWorking(calibrated, resultOf(calibrated)).expected).toBeCloseTo(unmeasured, 6);
  });

  it("does not forget the nodes that were not heard, in its forecast", () => {
    const silences = readingsOf(resultOf(plan).nodes.slice(0, 10), 0).map((each) => ({
      ...each,
      heard: false,
    }));
    const { working, workingAfter } = proposePilot(plan, resultOf(plan, silences), 1);
    expect(working.expected).toBeLessThan(pilot.working.expected - 8);
    expect(workingAfter.expected).toBeCloseTo(working.expected, 4);
  });

  it("replaces the one before", () => {
    const first = applyChanges(plan, pilotChanges(plan, ["N1", "N2"]));
    const { nodes } = applyChanges(first, pilotChanges(first, ["N2", "N3"]));
    expect(nodes.filter(({ survey }) => survey?.pilot).map(({ name }) => name)).toEqual(["N2", "N3"]);
  });
});
