import type { Progress } from "../../../sim/base/errors.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { assessHealth } from "../../../sim/survey/health/health.ts";
import type { Health, HealthOptions } from "../../../sim/survey/health/result.ts";
import { addExampleLogs } from "../../project/example-logs.ts";

/** Null for a project with no logs. */
export async function run(
  input: { site: Site; measurements: Measurement[]; options: HealthOptions },
  progress: Progress,
): Promise<Health | null> {
  const site = await addExampleLogs(input.site);
  return site.logs?.length
    ? assessHealth(site, { ...input.options, measurements: input.measurements }, progress)
    : null;
}
