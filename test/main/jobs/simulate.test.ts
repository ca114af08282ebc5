import { expect, it } from "vitest";
import { inlineRunner } from "../../../src/main/jobs/inline-runner.ts";
import { evaluateOnThreads } from "../../../src/main/jobs/simulate.ts";
import { evaluate } from "../../../src/sim/results/evaluate.ts";
import { CENTRE, evenPlan } from "../../support/networks.ts";

async function onThreeThreads(values) {
  const site = { plan: evenPlan(values), terrain: [] };
  const tasks = [];
  const run = (name, ...rest) => (tasks.push(name), inlineRunner.run(name, ...rest));
  const evaluation = await evaluateOnThreads({ ...inlineRunner, threads: 3, run }, site, []);
  expect(evaluation).toEqual(evaluate(site));
  return tasks.filter((name) => name === "simulate-runs").length;
}

const scatter = [{ count: 500, ...CENTRE, radiusM: 100, confirmedPct: 5 }];

it("spreads a long simulation's runs over the threads, with the same result and problems", async () => {
  expect(await onThreeThreads({ settings: { runs: 7 }, nodes: [{}], scatter })).toBe(3);
});

it("keeps a short simulation, and a plan that cannot be simulated, on one", async () => {
  expect(await onThreeThreads({ settings: { runs: 7 }, nodes: [{}] })).toBe(0);
  expect(await onThreeThreads({ settings: { runs: 7 }, nodes: [{ sf: 12 }], scatter })).toBe(0);
});
