import type { Progress } from "../../../sim/base/errors.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { seasonOutcomes } from "../../../sim/season/season.ts";

export function run(input: { site: Site; work: Parameters<typeof seasonOutcomes>[1] }, progress: Progress) {
  return seasonOutcomes(input.site, input.work, progress);
}
