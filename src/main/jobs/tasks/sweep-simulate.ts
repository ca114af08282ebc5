import type { Progress } from "../../../sim/base/errors.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { simulateCombinations } from "../../../sim/studies/sweep.ts";
import type { Variation } from "../../../sim/studies/variation.ts";

export function run(input: { site: Site; variations: Variation[]; indices: number[] }, progress: Progress) {
  return simulateCombinations(input.site, input.variations, input.indices, progress);
}
