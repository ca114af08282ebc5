import { describe, expect, it } from "vitest";
import { plainText } from "../../../src/main/report/content.ts";
import { gatherFindings } from "../../../src/main/report/findings.ts";
import { optionsSection } from "../../../src/main/report/sections/options.ts";
import { risksSection } from "../../../src/main/report/sections/risks.ts";
import { verdictOf } from "../../../src/main/report/verdict.ts";
import { projectOf } from "../../../src/sim/plan/project.ts";
import { measurementSchema } from "../../../src/sim/plan/schema/survey.ts";
import { farm, FARM } from "../../support/plans.ts";
import { exportContext } from "../../support/reports.ts";

/** Level ground under the farm, in cells of under 10 m, as far east as `columns` reach. */
const level = (columns = 100) => ({
  id: `level-${columns}`,
  name: "Level",
  crs: "+proj=longlat +datum=WGS84",
  originX: -117.091,
  originY: 46.786,
  stepX: 1e-4,
  stepY: -1e-4,
  width: columns,
  height: 100,
  elevationsM: new Float32Array(columns * 100).fill(700),
});

const NEAR = { name: "Near", lat: 46.7818, lon: -117.088, depthM: 0.1 };
const FIT = { date: "2026-05-04", links: 20, extraLossDb: 0, fadingDb: 3, rmseBeforeDb: 6, rmseAfterDb: 4 };
const findingsOf = (changes = {}, more = {}) =>
  gatherFindings(exportContext(farm({ nodes: [NEAR], ...changes }), { terrain: [level()], ...more }));
const graveLeads = ({ caveats }) => caveats.filter(({ grave }) => grave).map(({ lead }) => lead);

describe("the verdict", () => {
  it("is good for a reliable plan on terrain in wet soil, and still says that it is not calibrated", () => {
    const verdict = verdictOf(findingsOf());
    expect(verdict).toMatchObject({
      tone: "good",
      headline: "The node is predicted to be reliable in wet soil.",
    });
    expect(verdict.caveats.map(({ lead }) => lead)).toEqual(["Not calibrated."]);
  });

  const unheard = measurementSchema.parse({
    survey: "May",
    node: "Near",
    gateway: "Barn",
    heard: false,
    moisture: "wet",
  });
  it("follows a test in wet soil too, when the plan is set to drier", () => {
    const plan = farm({ nodes: [NEAR], settings: { moisture: "dry" } });
    const project = { ...projectOf(plan), measurements: [unheard] };
    const { result, wetResult } = gatherFindings(exportContext(plan, { project }));
    expect(wetResult.working.expected).toBeLessThan(0.125);
    expect(wetResult.working.expected).toBeLessThanOrEqual(result.working.expected);
  });

  it("judges another option in the soils as they were corrected since", () => {
    const old = farm({ nodes: [NEAR] });
    const plan = { ...old, soils: old.soils.map((soil) => ({ ...soil, extraLossDb: 90 })) };
    const project = projectOf(plan);
    project.scenarios.push({ name: "Older", plan: farm({ nodes: [{ ...NEAR, depthM: 0.15 }] }) });
    const ignore = () => {};
    const options = JSON.stringify(
      optionsSection(gatherFindings(exportContext(plan, { project })), ignore, ignore),
    );
    expect(options.match(/\d of 1/g)).toEqual(["0 of 1", "0 of 1"]);
  });

  it.each([
    ["Level ground is assumed.", {}, { terrain: [] }],
    ["The terrain has gaps.", {}, { terrain: [level(40)] }],
    ["Not the wet season.", { settings: { moisture: "typical" } }],
    ["Fixed water content.", { settings: { vwcPct: 5 } }],
    ["Optimistic model (lws).", { settings: { linkModel: "lws" } }],
    ["No soil in the model.", { settings: { linkModel: "logdistance" } }],
    ["Another frequency.", { settings: { frequencyMHz: 433 } }],
    ["Little room for error.", { settings: { requiredMarginDb: 2 } }],
    ["Losses are reduced.", { settings: { extraLossDb: -6 } }],
    ["Loam is assumed.", { soils: [], fields: [] }],
    ["Calibration no longer applies.", { calibration: { ...FIT, extraLossDb: 8 } }],
    ["The error exceeds the margin.", { calibration: { ...FIT, rmseAfterDb: 12 } }],
    ["1 warning about the plan.", { fields: [{ ...FARM.fields[0], tillageDepthM: 0.3 }] }],
    ["Not heard in a test.", {}, { project: { ...projectOf(farm()), measurements: [unheard] } }],
  ])("is not good, though every node is reliable, when it has to say: %s", (lead, changes, more = {}) => {
    const findings = findingsOf(changes, more);
    expect(findings.result.nodes[0].status).toBe("reliable");
    const verdict = verdictOf(findings);
    expect(graveLeads(verdict)).toContain(lead);
    expect(verdict.tone).not.toBe("good");
  });

  it("counts the warnings that are listed, which name all of their nodes", () => {
    const nodes = Array.from({ length: 9 }, (_, i) => ({ ...NEAR, name: `Node${i}` }));
    const fields = [{ ...FARM.fields[0], tillageDepthM: 0.3 }];
    const findings = findingsOf({ nodes, fields, settings: { targetLifeYears: 40 } });
    const { items } = risksSection(findings, findings.nodes, () => {}).blocks.at(-1);
    expect(items).toHaveLength(2);
    expect(graveLeads(verdictOf(findings))).toContain("2 warnings about the plan.");
    for (const { text } of items) for (const { name } of nodes) expect(plainText(text)).toContain(name);
  });

  it("does not warn of a soil that nothing uses, though it comes first", () => {
    const soaked = {
      name: "Soaked",
      layers: [{ sandPct: 20, clayPct: 20, bulkDensity: 1.9, vwcPct: { dry: 40, typical: 50, wet: 60 } }],
    };
    const codesWith = (soil) => {
      const fields = [{ ...FARM.fields[0], soil }];
      return findingsOf({ soils: [soaked, ...FARM.soils], fields }).problems.map(({ code }) => code);
    };
    expect(codesWith("Soaked")).toContain("waterAbovePorosity");
    expect(codesWith(FARM.soils[0].name)).not.toContain("waterAbovePorosity");
  });

  it("is not good while a battery falls short", () => {
    const verdict = verdictOf(findingsOf({ settings: { targetLifeYears: 40 } }));
    expect(plainText(verdict.summary)).toContain("1 battery will not last 40 years.");
    expect(verdict.tone).toBe("mixed");
  });

  it("tells of a node that works only while the soil is dry, and advises for wet soil", () => {
    const findings = findingsOf({
      settings: { moisture: "dry" },
      nodes: [NEAR, { ...NEAR, name: "Deep", depthM: 0.8 }],
    });
    expect(verdictOf(findings).headline).toBe(
      "All 2 nodes are predicted to be reliable in dry soil, but only 1 in wet soil.",
    );
    const { rows } = risksSection(findings, findings.nodes, () => {}).blocks[1];
    expect(rows).toHaveLength(1);
    expect(JSON.stringify(rows[0])).toMatch(/Deep.*when wet.*Bury it at/);
  });
});
