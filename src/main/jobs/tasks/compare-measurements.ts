import type { Progress } from "../../../sim/base/errors.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { compareMeasurements } from "../../../sim/survey/compare.ts";

export function run({ site, measurements }: { site: Site; measurements: Measurement[] }, progress: Progress) {
  return compareMeasurements(site, measurements, progress);
}
