import type { PlacementOptionsInput } from "../../../sim/design/placement/options.ts";
import { placementTask } from "../../../sim/design/placement/task.ts";
import type { Site } from "../../../sim/plan/site.ts";

export function run({ site, options }: { site: Site; options: PlacementOptionsInput }) {
  return placementTask(site, options);
}
