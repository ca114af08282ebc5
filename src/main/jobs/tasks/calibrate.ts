import type { Progress } from "../../../sim/base/errors.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { calibrate } from "../../../sim/survey/calibration/calibrate.ts";

export function run({ site, measurements }: { site: Site; measurements: Measurement[] }, progress: Progress) {
  return calibrate(site, measurements, progress);
}
