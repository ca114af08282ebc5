import type { Progress } from "../../../sim/base/errors.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { simulateRuns, type RunRange } from "../../../sim/results/simulate.ts";
import type { Tally } from "../../../sim/results/summary.ts";

export function run(input: { site: Site; range: RunRange; maxUplinks?: number }, progress: Progress): Tally {
  const { site, range, maxUplinks } = input;
  return simulateRuns(site.plan, range, { terrain: site.terrain, maxUplinks, progress });
}
