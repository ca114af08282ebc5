import { expect, it } from "vitest";
import { coverageOnThreads } from "../../../src/main/jobs/coverage.ts";
import { inlineRunner } from "../../../src/main/jobs/inline-runner.ts";
import { computeCoverage } from "../../../src/sim/coverage/coverage.ts";
import { coverageGrid } from "../../../src/sim/coverage/grid.ts";
import { usualProbe } from "../../../src/sim/coverage/probe.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { at, box, madeSite, madeTerrain } from "../../support/ground.ts";

const site = madeSite(
  {
    fields: [{ name: "F", boundary: box(0, -90, 600, 90) }],
    gateways: [
      { name: "A", ...at(0) },
      { name: "B", ...at(500) },
    ],
  },
  madeTerrain((x) => 8 * Math.sin(x / 60)),
);
const edited = (change) => ({ ...site, plan: applyChanges(site.plan, [change]) });
const update = (list, name, values) => edited({ kind: "update", list, names: [name], values });

it.each([
  ["the moisture", edited({ kind: "settings", values: { moisture: "dry" } }), {}, 0],
  ["the probe's depth", site, { depthM: 0.6 }, 0],
  ["a gateway's gain", update("gateways", "A", { gainDbi: 8 }), {}, 0],
  ["a gateway's place", update("gateways", "A", at(40)), {}, 1],
  ["a mast", update("gateways", "B", { mastM: 9 }), {}, 1],
  ["a crop", update("fields", "F", { cropHeightM: 2 }), {}, 2],
  ["the frequency", edited({ kind: "settings", values: { frequencyMHz: 433 } }), {}, 2],
  [
    "the obstacles",
    edited({ kind: "add", list: "obstacles", items: [{ name: "T", boundary: box(90, -50, 120, 50) }] }),
    {},
    2,
  ],
  ["the terrain", { ...site, terrain: [madeTerrain((x) => x / 50)] }, {}, 2],
  ["the antenna's height", site, { antennaHeightM: 1 }, 2],
])("follows a change of %s, and traces again only what it must", async (_, changed, probe, traces) => {
  const query = {
    grid: coverageGrid(site.plan, { cellM: 15 }),
    layer: "margin",
    probe: usualProbe(site.plan),
  };
  await coverageOnThreads(inlineRunner, site, query);
  const tasks = [];
  const counting = {
    threads: 1,
    run: (name, ...rest) => (tasks.push(name), inlineRunner.run(name, ...rest)),
  };
  const next = { ...query, probe: { ...query.probe, ...probe } };
  expect((await coverageOnThreads(counting, changed, next)).values).toEqual(
    computeCoverage(changed, next).values,
  );
  expect(tasks.filter((name) => name === "coverage-trace")).toHaveLength(traces);
});
