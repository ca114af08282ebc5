import type { Progress } from "../../../sim/base/errors.ts";
import { coverageFrom, type Coverage, type CoverageQuery } from "../../../sim/coverage/coverage.ts";
import type { Trace } from "../../../sim/coverage/trace.ts";
import type { Site } from "../../../sim/plan/site.ts";

export function run(
  input: { site: Site; query: CoverageQuery; traces: Trace[] },
  progress: Progress,
): Coverage {
  return coverageFrom(input.site, input.query, input.traces, progress);
}
