import { describe, expect, it } from "vitest";
import { calibrationProblems } from "../../../src/sim/checks/survey.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { measurementSchema } from "../../../src/sim/plan/schema/survey.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { senderOf } from "../../../src/sim/survey/ends.ts";
import { BARN, spiral } from "../../support/surveys.ts";

const [{ node }] = spiral(1, 100);
const planAt = (moisture) =>
  parsePlan({
    format: 1,
    settings: { moisture },
    gateways: [BARN, { ...BARN, name: "Far", lat: 47 }],
    nodes: [node],
  });
const predictedDbm = (moisture) =>
  23 - evaluate({ plan: planAt(moisture), terrain: [] }).result.nodes[0].pathLossDb;

function disagrees(...rows) {
  const measurements = rows.map((row) =>
    measurementSchema.parse({ survey: "May", node: "N0", gateway: "Barn", moisture: "wet", ...row }),
  );
  const { problems } = evaluate({ plan: planAt("wet"), terrain: [] }, { measurements });
  return problems.some(({ code }) => code === "surveyDisagrees");
}

describe("a reliable node against its survey", () => {
  // The gateway hears −134 dBm at SF10, and the plan asks for 10 dB more.
  const wetSpareDb = predictedDbm("wet") + 124;

  it("is doubted if it was silent, or short of the margin", () => {
    expect(disagrees({ heard: false })).toBe(true);
    expect(disagrees({ rssiDbm: -125 })).toBe(true);
    expect(disagrees({ rssiDbm: -123 })).toBe(false);
  });

  it("is doubted if a dry reading, safe in itself, leaves too little for wet soil", () => {
    const rssiDbm = predictedDbm("dry") - wetSpareDb - 1;
    expect(rssiDbm).toBeGreaterThan(-124);
    expect(disagrees({ rssiDbm, moisture: "dry" })).toBe(true);
  });

  it("is not doubted for a far gateway, an earlier depth, or a silence that a good reading followed", () => {
    expect(disagrees({ gateway: "Far", heard: false })).toBe(false);
    expect(disagrees({ heard: false, at: { ...senderOf(planAt("wet").nodes[0]), depthM: 0.35 } })).toBe(
      false,
    );
    expect(disagrees({ heard: false }, { rssiDbm: predictedDbm("wet") })).toBe(false);
  });
});

it("says that a calibration from before the march is outdated, where there is terrain", () => {
  const old = { date: "2026-01-01", links: 12, extraLossDb: 5, fadingDb: 7, rmseBeforeDb: 9, rmseAfterDb: 7 };
  const codes = (calibration, terrain) =>
    calibrationProblems({ plan: parsePlan({ format: 1, calibration }), terrain }).map(({ code }) => code);
  expect(codes(old, [{}])).toEqual(["calibrationOutdated"]);
  expect([codes(old, []), codes({ ...old, siteDb: 2, placeDb: 5 }, [{}]), codes(null, [{}])]).toEqual([
    [],
    [],
    [],
  ]);
});

describe("a site against its survey", () => {
  const plan = parsePlan({ format: 1, gateways: [BARN], nodes: spiral(6, 100).map((each) => each.node) });
  const { nodes } = evaluate({ plan, terrain: [] }).result;

  function warningFor(count, weakerDb) {
    const measurements = nodes.slice(0, count).map(({ name, pathLossDb }) =>
      measurementSchema.parse({
        survey: "May",
        node: name,
        gateway: "Barn",
        moisture: "wet",
        rssiDbm: 23 - pathLossDb - weakerDb,
      }),
    );
    const { problems } = evaluate({ plan, terrain: [] }, { measurements });
    return problems.find(({ code }) => code === "surveyWeaker")?.message;
  }

  it("asks for a calibration once enough nodes read weaker than predicted", () => {
    expect(warningFor(6, 5)).toMatch(/^Readings are 5 dB weaker than predicted, on average over 6 nodes/);
    expect(warningFor(6, 2)).toBeUndefined();
    expect(warningFor(4, 5)).toBeUndefined();
  });
});
