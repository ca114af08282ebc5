import type { Progress } from "../../../sim/base/errors.ts";
import type { CoverageGrid } from "../../../sim/coverage/grid.ts";
import { traceGateway, type Trace, type TraceOptions } from "../../../sim/coverage/trace.ts";
import type { Site } from "../../../sim/plan/site.ts";

interface Input extends Omit<TraceOptions, "progress"> {
  site: Site;
  grid: CoverageGrid;
  /** An index into the plan's gateways. */
  gateway: number;
  /** In shared memory, so that filling it is the answer. */
  trace: Trace;
}

export function run({ site, grid, gateway, trace, ...options }: Input, progress: Progress): void {
  traceGateway(site, grid, site.plan.gateways[gateway], { ...options, progress }, trace);
}
