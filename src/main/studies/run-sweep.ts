import type { Progress } from "../../sim/base/errors.ts";
import { sum } from "../../sim/base/statistics.ts";
import { counted } from "../../sim/base/words.ts";
import { terrainProblems } from "../../sim/checks/terrain.ts";
import type { Site } from "../../sim/plan/site.ts";
import { splitRuns } from "../../sim/results/simulate.ts";
import { summarise } from "../../sim/results/summary.ts";
import { outcomeOf, siteAt, sweepOf, type Outcome, type Sweep } from "../../sim/studies/sweep.ts";
import type { Variation } from "../../sim/studies/variation.ts";
import type { Runner, RunOptions } from "../jobs/runner.ts";

export interface SweepOptions extends RunOptions {
  maxUplinks?: number;
}

/** Enough that no thread is left working alone for long, and few enough that sending the plan costs little. */
const BATCHES_PER_THREAD = 12;
const CHECK_SHARE = 0.05;

/** Runs a piece of the work, of a size in uplinks, with the options that report and cancel it. */
type Piece = <Result>(size: number, work: (options: RunOptions) => Promise<Result>) => Promise<Result>;

/** Combinations in groups of about `size` uplinks, the largest first. */
function batchesOf(uplinks: number[], size: number): { indices: number[]; uplinks: number }[] {
  const batches = [];
  for (const index of [...uplinks.keys()].sort((a, b) => uplinks[b] - uplinks[a])) {
    if ((batches.at(-1)?.uplinks ?? size) >= size) batches.push({ indices: [] as number[], uplinks: 0 });
    batches.at(-1)!.indices.push(index);
    batches.at(-1)!.uplinks += uplinks[index];
  }
  return batches;
}

/** Spreads the runs of one large combination over the threads. */
async function shareRuns(runner: Runner, site: Site, uplinks: number, piece: Piece): Promise<Outcome> {
  const tallies = splitRuns(site.plan, runner.threads).map((range) =>
    piece((uplinks * range.count) / site.plan.settings.runs, (options) =>
      runner.run("simulate-runs", { site, range, maxUplinks: Infinity }, options),
    ),
  );
  return outcomeOf(site, summarise(site.plan, await Promise.all(tallies)));
}

/** Simulates every combination on all of the runner's threads. Their number does not change the result. */
export async function runSweep(
  runner: Runner,
  site: Site,
  variations: Variation[],
  { maxUplinks, progress, signal }: SweepOptions = {},
): Promise<Sweep> {
  const checking: Progress = (fraction) => progress?.(CHECK_SHARE * fraction, "Checking the combinations");
  const request = { plan: site.plan, variations, maxUplinks };
  const uplinks = await runner.run("sweep-check", request, { signal, progress: checking });
  const total = sum(uplinks);

  const failed = new AbortController();
  const stop = signal ? AbortSignal.any([signal, failed.signal]) : failed.signal;
  const text = `Simulating ${counted(uplinks.length, "combination")}`;
  let done = 0;
  const piece: Piece = async (size, work) => {
    let reached = 0;
    const advance = (fraction: number) => {
      done += size * (fraction - reached);
      reached = fraction;
      progress?.(Math.min(1, CHECK_SHARE + ((1 - CHECK_SHARE) * done) / total), text);
    };
    // A signal of its own, since one signal warns of more than ten listeners.
    const result = await work({ signal: AbortSignal.any([stop]), progress: advance });
    advance(1);
    return result;
  };

  const outcomes: Outcome[] = [];
  const batches = batchesOf(uplinks, total / (BATCHES_PER_THREAD * runner.threads));
  const lane = async () => {
    for (let batch; (batch = batches.shift());) {
      const { indices } = batch;
      if (indices.length === 1 && batch.uplinks > total / (2 * runner.threads)) {
        outcomes[indices[0]] = await shareRuns(
          runner,
          siteAt(site, variations, indices[0]),
          batch.uplinks,
          piece,
        );
        continue;
      }
      const results = await piece(batch.uplinks, (options) =>
        runner.run("sweep-simulate", { site, variations, indices }, options),
      );
      indices.forEach((index, i) => (outcomes[index] = results[i]));
    }
  };
  try {
    await Promise.all(Array.from({ length: runner.threads }, lane));
  } finally {
    failed.abort();
  }
  const sweep = sweepOf(variations, outcomes);
  const ground = terrainProblems(site).map(({ code, severity, message }) => ({ code, severity, message }));
  return { ...sweep, remarks: [...sweep.remarks, ...ground] };
}
