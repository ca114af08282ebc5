import type { Progress } from "../../../sim/base/errors.ts";
import { advise, type AdviceOptions } from "../../../sim/design/advice/advise.ts";
import type { Site } from "../../../sim/plan/site.ts";

export function run(
  { site, ...options }: { site: Site } & Omit<AdviceOptions, "progress">,
  progress: Progress,
) {
  return advise(site, { ...options, progress });
}
