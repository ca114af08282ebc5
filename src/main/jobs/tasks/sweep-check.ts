import type { Progress } from "../../../sim/base/errors.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { checkSweep } from "../../../sim/studies/check.ts";
import type { Variation } from "../../../sim/studies/variation.ts";

export function run(input: { plan: Plan; variations: Variation[]; maxUplinks?: number }, progress: Progress) {
  return checkSweep(input.plan, input.variations, { maxUplinks: input.maxUplinks, progress });
}
