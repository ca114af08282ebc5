import type { Progress } from "../../../sim/base/errors.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { evaluate, planProblems, withResult, type Evaluation } from "../../../sim/results/evaluate.ts";
import { summarise, type Tally } from "../../../sim/results/summary.ts";

/** Evaluates a site. Given `tallies`, it sums those up and simulates nothing. */
export function run(
  { measurements, tallies, ...site }: Site & { measurements?: Measurement[]; tallies?: Tally[] },
  progress: Progress,
): Evaluation {
  if (tallies) return withResult(site, planProblems(site), summarise(site.plan, tallies), measurements);
  return evaluate(site, { progress, measurements });
}
