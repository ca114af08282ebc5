import type { Progress } from "../../../sim/base/errors.ts";
import { placeGateways } from "../../../sim/design/placement/place.ts";
import { joinTables } from "../../../sim/design/placement/reach.ts";
import type { PlacementTask } from "../../../sim/design/placement/task.ts";
import { solveWithHighs } from "../highs.ts";

export function run({ task, parts }: { task: PlacementTask; parts: Float32Array[][] }, progress: Progress) {
  return placeGateways(task, joinTables(parts.splice(0)), solveWithHighs, progress);
}
