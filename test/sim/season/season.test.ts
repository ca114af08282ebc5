import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatRange } from "../../../src/sim/base/dates.ts";
import { seasonProblems } from "../../../src/sim/checks/season.ts";
import { seasonCharts } from "../../../src/sim/display/season-charts.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { planProblems } from "../../../src/sim/results/evaluate.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { dayResults, nodeSeasons, seasonSummary, spellsOf } from "../../../src/sim/season/result.ts";
import { simulateSeason } from "../../../src/sim/season/season.ts";
import { seasonTable } from "../../../src/sim/season/tables.ts";
import { fromMarch, WET_FARM } from "../../support/seasons.ts";

const planOf = (season, more = {}) => parsePlan({ ...WET_FARM, season, ...more });
const seasonOf = (season, more = {}) => simulateSeason({ plan: planOf(season, more), terrain: [] });
const simulatedAt = (vwcPct, more = {}) =>
  simulate(planOf([], { ...more, settings: { ...more["settings"], vwcPct } }));
const statusesOn = (season, date) =>
  nodeSeasons(season).map(({ spells }) => spells.find(({ from, to }) => from <= date && date <= to).status);
const dayStatuses = ({ nodes }) => nodes.map(({ status }) => (status === "failing" ? "silent" : status));
const codes = (problems) => problems.map(({ code }) => code);

describe("a day of a season", () => {
  const scatter = [{ count: 6, lat: 46.784, lon: -117.089, radiusM: 200 }];
  it.each([
    ["two soils", {}],
    ["no soil of its own", { soils: [], fields: [] }],
    ["a scatter and several runs", { scatter, settings: { runs: 2 } }],
    ["dry soil and a study's water content", { settings: { moisture: "dry", vwcPct: 3 } }],
  ])("equals the simulation at its water content, in a plan with %s", async (_title, more) => {
    const value = fc.integer({ min: 20, max: 700 }).map((tenths) => tenths / 10);
    const property = fc.property(fc.array(value, { minLength: 1, maxLength: 5 }), (values) => {
      const season = seasonOf(fromMarch(values), more);
      for (const [day, { date, der }] of dayResults(season).entries()) {
        const expected = simulatedAt(values[day], more);
        expect(der).toBe(expected.der);
        expect(statusesOn(season, date)).toEqual(dayStatuses(expected));
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it("is simulated once for all days of its water content, and not for one that is merely close", () => {
    expect(seasonOf(fromMarch([20, 35, 20, 20.01, 35, 20])).outcomes).toHaveLength(3);
  });

  it("takes a soil's own value before the common one, and the wetter of two", () => {
    const season = seasonOf([...fromMarch([8]), ...fromMarch([39], "Clay"), ...fromMarch([12], "Clay")]);
    const soils = WET_FARM.soils.map((soil, i) => {
      const pct = [8, 39][i];
      return { ...soil, layers: [{ ...soil.layers[0], vwcPct: { dry: pct, typical: pct, wet: pct } }] };
    });
    expect(dayResults(season)).toMatchObject([{ vwcPct: [8, 39], der: simulate(planOf([], { soils })).der }]);
  });
});

describe("days without data", () => {
  it("are unknown, and part a silence in two", () => {
    const season = seasonOf(fromMarch([5, 40, 40, null, 40, 5]));
    const [dry, wet] = [simulatedAt(5), simulatedAt(40)];
    const node = wet.nodes.findIndex(
      (each, i) => each.status === "failing" && dry.nodes[i].status === "reliable",
    );
    const own = nodeSeasons(season)[node];
    expect(own).toMatchObject({
      days: { reliable: 2, marginal: 0, silent: 3, unknown: 1 },
      longestSilenceDays: 2,
    });
    expect(spellsOf(own, "silent").map(formatRange)).toEqual(["2–3 Mar 2024", "5 Mar 2024"]);
    expect(seasonSummary(season)).toEqual({
      from: "2024-03-01",
      to: "2024-03-06",
      knownDays: 5,
      unknownDays: 1,
      meanDer: expect.closeTo((2 * dry.der + 3 * wet.der) / 5, 12),
      worstDay: { date: "2024-03-02", der: wet.der },
      daysUnderThreshold: 3,
      knownNodes: 8,
      nodesEverSilent: wet.nodes.filter(({ status }) => status === "failing").length,
    });
    expect(seasonTable(season, "day")[4]).toEqual(["2024-03-04", null, null, null, 0, 0, 0, 8]);
    expect(seasonTable(season, "node")[node + 1].slice(-2)).toEqual([
      "2024-03-02/2024-03-03; 2024-03-05/2024-03-05",
      "2024-03-04/2024-03-04",
    ]);
    expect(seasonCharts(season).der.lines[0].points.map(({ y }) => y === null)).toEqual(
      [0, 0, 0, 1, 0, 0].map(Boolean),
    );
  });

  it("in one soil leave its nodes and the day's DER unknown", () => {
    const season = seasonOf([...fromMarch([10, 10], "Silt"), ...fromMarch([40, null], "Clay")]);
    expect(dayResults(season)[1]).toMatchObject({ vwcPct: [10, null], der: null, counts: { unknown: 4 } });
    expect(statusesOn(season, "2024-03-02").map((status) => status === "unknown")).toEqual(
      WET_FARM.nodes.map(({ name }) => name.startsWith("C")),
    );
  });

  it("all season in one soil leave its nodes out of the DER, with a warning", () => {
    const season = seasonOf(fromMarch([40], "Silt"));
    expect(seasonSummary(season).knownNodes).toBe(4);
    const silt = simulatedAt(40).nodes.slice(0, 4);
    const sum = (of) => silt.reduce((total, node) => total + of(node), 0);
    expect(dayResults(season)[0].der).toBeCloseTo(
      sum((n) => n.der * n.readings) / sum((n) => n.readings),
      12,
    );
    expect(season.problems).toMatchObject([
      { code: "seasonLacksSoil", message: expect.stringMatching(/"Clay", so 4 nodes/) },
    ]);
  });

  it("in every soil that holds a node give no figure at all", () => {
    const summary = seasonSummary(
      seasonOf(fromMarch([20, 30], "Clay"), { nodes: WET_FARM.nodes.slice(0, 4) }),
    );
    expect(summary).toMatchObject({ knownDays: 0, unknownDays: 2, meanDer: null, worstDay: null });
  });
});

describe('a season that is wetter than "wet"', () => {
  it("is among the plan's problems from the first day that exceeds it", () => {
    const problemsOf = (values) => planProblems({ plan: planOf(fromMarch(values)), terrain: [] });
    expect(codes(problemsOf([20, 40]))).not.toContain("seasonWetterThanWet");
    const problem = problemsOf([20, 40.1, 44, 40]).find(({ code }) => code === "seasonWetterThanWet");
    expect(problem.message).toMatch(/^On 2 days .* up to 44% on 3 Mar 2024, where "Silt" has 40%/);
  });

  it.each([{}, { soils: [], fields: [] }])("has a fix after which the plan is its wettest day", (more) => {
    const plan = planOf(fromMarch([20, 44]), more);
    const fixed = applyChanges(plan, seasonProblems(plan)[0].fixes[0].changes);
    expect(seasonProblems(fixed)).toEqual([]);
    expect(simulate(fixed)).toEqual(simulatedAt(44, more));
  });

  it("is raised no further than the pores hold", () => {
    const plan = planOf(fromMarch([80]));
    const fixed = applyChanges(plan, seasonProblems(plan)[0].fixes[0].changes);
    expect(codes(seasonProblems(fixed))).toEqual(["seasonAbovePorosity"]);
    expect(codes(planProblems({ plan: fixed, terrain: [] }))).not.toContain("waterAbovePorosity");
  });
});

it("refuses a season that cannot be simulated", () => {
  expect(() => seasonOf([])).toThrow(/no season/);
  expect(() => seasonOf(fromMarch([20]), { gateways: [] })).toThrow(/no gateway/);
  expect(() => seasonOf([...fromMarch([20]), { date: "0024-03-01", vwcPct: 20 }])).toThrow(
    /limit is 50 years/,
  );
});
