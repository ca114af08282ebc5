import { missingProblems, plannedUplinks, setupProblems } from "../../sim/checks/setup.ts";
import type { Measurement } from "../../sim/plan/plan.ts";
import type { Site } from "../../sim/plan/site.ts";
import type { Evaluation } from "../../sim/results/evaluate.ts";
import { splitRuns } from "../../sim/results/simulate.ts";
import type { Tally } from "../../sim/results/summary.ts";
import { marchOnThreads } from "./march-links.ts";
import { partsProgress } from "./parts-progress.ts";
import type { Runner, RunOptions } from "./runner.ts";

/** A smaller simulation is not worth sending the site to several workers. */
const UPLINKS_WORTH_SPREADING = 500_000;

/** Simulates the plan's runs, spread over the runner's threads. */
export async function tallyOnThreads(
  runner: Runner,
  site: Site,
  { maxUplinks, signal, progress }: RunOptions & { maxUplinks?: number },
): Promise<Tally[]> {
  await marchOnThreads(runner, site, { signal, progress });
  const ranges = splitRuns(site.plan, runner.threads);
  const reports = partsProgress(ranges.length, progress);
  return Promise.all(
    ranges.map((range, part) =>
      runner.run("simulate-runs", { site, range, maxUplinks }, { signal, progress: reports[part] }),
    ),
  );
}

/** The same as `evaluate`, with a long simulation's runs spread over the runner's threads. */
export async function evaluateOnThreads(
  runner: Runner,
  site: Site,
  measurements: Measurement[],
  options: RunOptions = {},
): Promise<Evaluation> {
  const { plan } = site;
  const spreads =
    Math.min(plan.settings.runs, runner.threads) > 1 &&
    plannedUplinks(plan) > UPLINKS_WORTH_SPREADING &&
    ![...missingProblems(plan), ...setupProblems(plan)].some(({ severity }) => severity === "error");
  if (!spreads) await marchOnThreads(runner, site, options);
  const tallies = spreads ? await tallyOnThreads(runner, site, options) : undefined;
  return runner.run("evaluate", { ...site, measurements, tallies }, options);
}
