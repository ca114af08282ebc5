import { solverLimitS } from "../../sim/design/placement/choose.ts";
import type { PlacementOptionsInput } from "../../sim/design/placement/options.ts";
import { SOLVER_SHARE } from "../../sim/design/placement/place.ts";
import { splitRoundRobin } from "../../sim/design/placement/reach.ts";
import type { Placement } from "../../sim/design/placement/result.ts";
import { receiverOf } from "../../sim/design/placement/task.ts";
import type { Site } from "../../sim/plan/site.ts";
import { partsProgress } from "./parts-progress.ts";
import type { Runner, RunOptions } from "./runner.ts";
import { withSteadyProgress } from "./steady-progress.ts";

/** Fewer links than this are not worth another thread. */
const LINKS_PER_THREAD = 50_000;
const LINKS_SHARE = 0.35;

/** Plans a site's gateways, with the links spread over all of the runner's threads. */
export async function optimize(
  runner: Runner,
  site: Site,
  options: PlacementOptionsInput,
  { signal, progress }: RunOptions = {},
): Promise<Placement> {
  progress?.(0, "Listing the possible sites");
  const task = await runner.run("placement-sites", { site, options }, { signal });

  const gateways = task.candidates.map((candidate) => receiverOf(candidate, task.options));
  const threads = Math.min(
    runner.threads,
    Math.ceil((task.nodes.length * gateways.length + 1) / LINKS_PER_THREAD),
  );
  const reports = partsProgress(threads, (fraction) =>
    progress?.(LINKS_SHARE * fraction, "Working out the signal from each site"),
  );
  const parts = await Promise.all(
    splitRoundRobin(task.nodes, threads).map((nodes, part) =>
      runner.run(
        "placement-reach",
        { site: task.site, nodes, gateways },
        { signal, progress: reports[part] },
      ),
    ),
  );

  // The solver is silent for seconds at a time, but its progress is the share of its time limit that has gone.
  const perS = SOLVER_SHARE / Math.max(1, solverLimitS(task.options, task.nodes.length));
  return withSteadyProgress(
    (fraction, text) => progress?.(LINKS_SHARE + (1 - LINKS_SHARE) * fraction, text),
    (fraction, silentS) => Math.min(SOLVER_SHARE, fraction + perS * silentS),
    (report) => runner.run("placement-solve", { task, parts }, { signal, progress: report }),
  );
}
