import { designTask, type DesignTask } from "../../../sim/design/optimiser/task.ts";
import type { PlacementOptionsInput } from "../../../sim/design/placement/options.ts";
import { briefOf, withCandidates, type PlacementTask } from "../../../sim/design/placement/task.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import type { Site } from "../../../sim/plan/site.ts";

interface Request {
  site: Site;
  options: PlacementOptionsInput;
  measurements?: readonly Measurement[];
}

export function run({ site, options, measurements }: Request): PlacementTask | DesignTask {
  const brief = briefOf(site, options, measurements);
  return brief.options.allow ? designTask(brief) : withCandidates(brief);
}
