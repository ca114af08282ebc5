import { expect, it, onTestFinished } from "vitest";
import { coverageOnThreads } from "../../../src/main/jobs/coverage.ts";
import { inlineRunner } from "../../../src/main/jobs/inline-runner.ts";
import { evaluateOnThreads } from "../../../src/main/jobs/simulate.ts";
import { WorkerPool } from "../../../src/main/jobs/worker-pool.ts";
import { computeCoverage } from "../../../src/sim/coverage/coverage.ts";
import { fieldSharesQuery } from "../../../src/sim/coverage/field-shares.ts";
import { marchCount } from "../../../src/sim/link/march/march.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { at, box, madeSite, madeTerrain, SAND } from "../../support/ground.ts";

const terrain = madeTerrain((x, y) => 3 * Math.sin(x / 50) + 2 * Math.cos(y / 40), { east: 300 });

it("marches a large plan on all threads to the same result, and not again for one moved node", async () => {
  const nodes = Array.from({ length: 1100 }, (_, i) => ({
    name: `N${i}`,
    ...at(60 + i / 10, (i % 50) - 25),
  }));
  const gateways = [0, 250].map((x) => ({ name: `G${x}`, ...at(x) }));
  const siteWith = (list) => madeSite({ settings: { durationH: 0.5 }, nodes: list, gateways }, terrain);
  const pool = new WorkerPool(2);
  onTestFinished(() => pool.close());
  const tasks = [];
  const runner = { threads: 2, run: (name, ...rest) => (tasks.push(name), pool.run(name, ...rest)) };

  const site = siteWith(nodes);
  const lossesDb = (result) => result.nodes.map(({ pathLossDb }) => pathLossDb);
  expect(lossesDb((await evaluateOnThreads(runner, site, [])).result)).toEqual(
    lossesDb(simulate(site.plan, site)),
  );
  await evaluateOnThreads(runner, siteWith(nodes.with(0, { name: "Moved", ...at(99) })), []);
  expect(tasks).toEqual(["march-links", "march-links", "evaluate", "evaluate"]);
});

it("marches a map again for another gain limit or surface, but not for other water, depth, antenna or power", async () => {
  async function marchesFor(plan) {
    const site = madeSite({ fields: [{ name: "F", boundary: box(0, -50, 250, 50) }], ...plan }, terrain);
    const query = fieldSharesQuery(site.plan);
    const before = marchCount.marches;
    const { values } = await coverageOnThreads(inlineRunner, site, query);
    const marches = marchCount.marches - before;
    expect(values).toEqual(computeCoverage(site, query).values);
    return marches;
  }
  expect(await marchesFor({})).toBeGreaterThan(0);
  const newNode = { depthM: 0.6, antenna: "horizontal", txDbm: 10 };
  expect(await marchesFor({ settings: { moisture: "dry" }, newNode })).toBe(0);
  expect(await marchesFor({ settings: { terrainGainLimitDb: 0 } })).toBeGreaterThan(0);
  expect(await marchesFor({ soils: [SAND] })).toBeGreaterThan(0);
});
