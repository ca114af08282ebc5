import * as fc from "fast-check";
import { expect, it } from "vitest";
import { inlineRunner } from "../../../src/main/jobs/inline-runner.ts";
import { optimize } from "../../../src/main/jobs/optimize.ts";
import { differenceMap } from "../../../src/sim/compare/map.ts";
import { computeCoverage } from "../../../src/sim/coverage/coverage.ts";
import { cellCentre, coverageGrid } from "../../../src/sim/coverage/grid.ts";
import { usualProbe } from "../../../src/sim/coverage/probe.ts";
import { linkJudge } from "../../../src/sim/design/advice/node-link.ts";
import { spareMargin } from "../../../src/sim/design/placement/reach.ts";
import { classIndex, layerClasses } from "../../../src/sim/display/coverage-layers.ts";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import { linkDetail } from "../../../src/sim/link/link-detail.ts";
import { nodeLinks } from "../../../src/sim/link/node-links.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { simulateSeason } from "../../../src/sim/season/season.ts";
import { at, box, CLAY, madeSite, SAND } from "../../support/ground.ts";

const drawnCase = fc.record({
  settings: fc.record({
    region: fc.constantFrom("US915", "EU868", "AS923"),
    fadingDb: fc.integer({ min: 0, max: 12 }),
    requiredMarginDb: fc.integer({ min: 0, max: 15 }),
    durationH: fc.constant(240),
  }),
  soil: fc.constantFrom(SAND, CLAY),
  gateway: fc.record({
    mastM: fc.constantFrom(3, 6, 10),
    gainDbi: fc.integer({ min: 0, max: 8 }),
    cableLossDb: fc.integer({ min: 0, max: 3 }),
  }),
  setup: fc.record({
    depthM: fc.constantFrom(0.15, 0.3, 0.5),
    antenna: fc.constantFrom("vertical", "horizontal"),
    sf: fc.constantFrom("auto", 7, 9),
    gainDbi: fc.integer({ min: -3, max: 3 }),
    confirmed: fc.boolean(),
  }),
  cell: fc.nat(),
});

/** One node on the centre of a map cell, in a season of one day that is as wet as the plan. */
function siteOf({ settings, soil, gateway, setup, cell }) {
  const layers = soil.layers.map((layer) => ({ ...layer, vwcPct: { dry: 20, typical: 20, wet: 20 } }));
  const plan = {
    settings,
    soils: [{ ...soil, layers }],
    fields: [{ name: "Field", boundary: box(20, -40, 820, 40) }],
    gateways: [{ name: "Mast", ...at(0), ...gateway }],
    season: [{ date: "2026-04-01", vwcPct: 20 }],
  };
  const grid = coverageGrid(madeSite(plan).plan, { cellM: 20 });
  const [column, row] = [1 + (cell % (grid.width - 2)), grid.height >> 1];
  const nodes = [{ name: "Node", ...cellCentre(grid, column, row), ...setup }];
  return { site: madeSite({ ...plan, nodes }), grid, cell: row * grid.width + column };
}

it("gives a node the same link and the same verdict wherever it is asked", () => {
  const seen = new Set();
  const agree = (drawn) => {
    const { site, grid, cell } = siteOf(drawn);
    const { plan } = site;
    const { settings, gateways, nodes } = plan;
    const engine = createLinkEngine(site);
    const { best } = nodeLinks(engine, settings, nodes[0], gateways);
    const reliable = best.status === "reliable";
    seen.add(best.status);

    const [simulated] = simulate(plan).nodes;
    expect(simulated.marginDb).toBe(best.marginDb);
    expect(linkDetail(site, "Node").marginDb).toBe(best.marginDb);
    // Retries can carry a confirmed node, and the planned margin is on the safe side under heavy fading.
    const plain = !nodes[0].confirmed && settings.requiredMarginDb >= 1.3 * settings.fadingDb;
    expect(plain || reliable ? [reliable] : [true, false]).toContain(simulated.status === "reliable");
    expect(simulateSeason(site).outcomes[0].counts.reliable).toBe(Number(simulated.status === "reliable"));

    expect(linkJudge(engine, settings)(nodes[0], gateways).works).toBe(reliable);
    expect(spareMargin(engine, settings, nodes[0], gateways[0]) >= 0).toBe(reliable);

    const map = computeCoverage(site, { grid, layer: "margin", probe: usualProbe(plan) });
    expect(map.values[cell]).toBeCloseTo(best.marginDb, 1);
    const classes = layerClasses("margin", plan);
    expect(/^(Reliable|Ample)/.test(classes[classIndex(classes, best.marginDb)].label)).toBe(reliable);
    const oneCell = { ...map, values: Float32Array.of(best.marginDb), unsure: Uint8Array.of(0) };
    expect(differenceMap([plan, plan], [oneCell, oneCell]).reliableShares[0]).toBe(Number(reliable));
  };
  fc.assert(fc.property(drawnCase, agree), { seed: 11, numRuns: 150 });
  expect(seen.size).toBe(3);
});

it("leaves no node failing in a field that placement calls covered under heavy fading", async () => {
  const site = madeSite({
    settings: { fadingDb: 8, requiredMarginDb: 3 },
    gateways: [],
    fields: [{ name: "Field", boundary: box(0, 0, 640, 640) }],
  });
  const options = { targetPct: 100, sites: "anywhere", maxCandidates: 400 };
  const placement = await optimize(inlineRunner, site, options, {});
  expect(placement.covered).toBe(placement.total);

  const items = Array.from({ length: 64 }, (_, i) => ({
    name: `N${i}`,
    ...at(40 + 80 * (i % 8), 40 + 80 * (i >> 3)),
  }));
  const plan = applyChanges(site.plan, [...placement.changes, { kind: "add", list: "nodes", items }]);
  expect(simulate(plan).nodes.filter(({ status }) => status !== "reliable")).toEqual([]);
});
