import {
  DESIGN_OPTIONS,
  titleOf,
  withTrueCheapest,
  type DesignOption,
  type DesignOptionId,
} from "../../sim/design/optimiser/options.ts";
import { receiversOf, type DesignTask } from "../../sim/design/optimiser/task.ts";
import type { PlacementOptionsInput } from "../../sim/design/placement/options.ts";
import { screeningFor, splitIntoRuns } from "../../sim/design/placement/reach.ts";
import type { Placement } from "../../sim/design/placement/result.ts";
import type { PlacementTask } from "../../sim/design/placement/task.ts";
import { SOLVER_SHARE, solverLimitS } from "../../sim/design/placement/timer.ts";
import type { Measurement } from "../../sim/plan/plan.ts";
import type { Site } from "../../sim/plan/site.ts";
import { partsProgress } from "./parts-progress.ts";
import type { Runner, RunOptions } from "./runner.ts";
import { withSteadyProgress } from "./steady-progress.ts";

/** Fewer links than this are not worth another thread. */
const LINKS_PER_PART = 10_000;
/** Parts differ in their work, so each thread takes several. */
const PARTS_PER_THREAD = 4;
const LINKS_SHARE = 0.35;
/** Past this share of a total time limit, the links that are left are screened roughly. */
const SCREENING_TIME_SHARE = 0.3;

interface OptimizeOptions extends RunOptions {
  /** When the total time limit began, in `Date.now()`'s terms. By default, now. */
  startedAtMs?: number;
  measurements?: readonly Measurement[];
}

/** A task with its table of links in parts, and the time at which its total limit ends. */
interface Screened {
  task: PlacementTask | DesignTask;
  parts: Float32Array[][];
  deadlineMs: number;
}

/** Plans a site's gateways and, with `allow`, its nodes' changes. */
export async function optimize(
  runner: Runner,
  site: Site,
  options: PlacementOptionsInput,
  run: OptimizeOptions = {},
): Promise<Placement> {
  const [placement] = await solve(runner, await screen(runner, site, options, run), [null], run);
  return placement;
}

/** The designs between which a client chooses. Each has its own solver's time limit, and they share the total one. */
export async function designOptions(
  runner: Runner,
  site: Site,
  options: PlacementOptionsInput,
  run: OptimizeOptions = {},
): Promise<DesignOption[]> {
  const screened = await screen(runner, site, { ...options, allow: options.allow ?? [] }, run);
  const task = screened.task as DesignTask;
  const ids = DESIGN_OPTIONS.filter(
    (id) => id !== "buried" || task.variants.some(({ kind }) => kind === "post"),
  );
  const designs = await solve(runner, screened, ids, run);
  return withTrueCheapest(ids.map((id, i) => ({ id, title: titleOf(id, task), design: designs[i] })));
}

async function screen(
  runner: Runner,
  site: Site,
  options: PlacementOptionsInput,
  { signal, progress, measurements, startedAtMs = Date.now() }: OptimizeOptions,
): Promise<Screened> {
  progress?.(0, "Listing the possible sites");
  const task = await runner.run("placement-sites", { site, options, measurements }, { signal });
  const limitMs = 1000 * (task.options.totalTimeLimitS ?? Infinity);

  const nodes = "variants" in task ? task.variants.map(({ node }) => node) : task.nodes;
  const gateways = receiversOf("variants" in task ? task : { ...task, existing: [] });
  const count = Math.min(
    PARTS_PER_THREAD * runner.threads,
    Math.ceil((nodes.length * gateways.length + 1) / LINKS_PER_PART),
  );
  const request = {
    site: { ...task.site, plan: { ...task.site.plan, nodes: [] } },
    gateways,
    screening: screeningFor(nodes),
    hurryAtMs: startedAtMs + SCREENING_TIME_SHARE * limitMs,
  };
  const reports = partsProgress(count, (fraction) =>
    progress?.(LINKS_SHARE * fraction, "Working out the signal from each site"),
  );
  const parts = await Promise.all(
    splitIntoRuns(nodes, count).map((run, part) =>
      runner.run("placement-reach", { ...request, nodes: run }, { signal, progress: reports[part] }),
    ),
  );
  return { task, parts, deadlineMs: startedAtMs + limitMs };
}

function solve(
  runner: Runner,
  screened: Screened,
  options: (DesignOptionId | null)[],
  { signal, progress }: RunOptions,
): Promise<Placement[]> {
  const { task, deadlineMs } = screened;
  const reports = partsProgress(options.length, (fraction, text) =>
    progress?.(LINKS_SHARE + (1 - LINKS_SHARE) * fraction, text),
  );
  // The solver is silent for seconds at a time, but its progress is the share of its time limit that has gone.
  const perS = SOLVER_SHARE / Math.max(1, solverLimitS(task.options, task.nodes.length));
  // Options that must wait for a thread get their turn within the total limit.
  const turns = Math.ceil(options.length / runner.threads);
  const turnMs = (deadlineMs - Date.now()) / turns;
  return Promise.all(
    options.map((option, i) => {
      const endsAtMs = Date.now() + (1 + Math.floor(i / runner.threads)) * turnMs;
      const request = { ...screened, option, deadlineMs: endsAtMs };
      return withSteadyProgress(
        reports[i],
        (fraction, silentS) => Math.min(SOLVER_SHARE, fraction + perS * silentS),
        (report) => runner.run("placement-solve", request, { signal, progress: report }),
      );
    }),
  );
}
