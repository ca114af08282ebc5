import { designTask, type DesignTask } from "../../../sim/design/optimiser/task.ts";
import type { PlacementOptionsInput } from "../../../sim/design/placement/options.ts";
import { briefOf, withCandidates, type PlacementTask } from "../../../sim/design/placement/task.ts";
import type { Site } from "../../../sim/plan/site.ts";

export function run({
  site,
  options,
}: {
  site: Site;
  options: PlacementOptionsInput;
}): PlacementTask | DesignTask {
  const brief = briefOf(site, options);
  return brief.options.allow ? designTask(brief) : withCandidates(brief);
}
