import type { Progress } from "../../../sim/base/errors.ts";
import { placeGateways } from "../../../sim/design/placement/place.ts";
import { joinedTable } from "../../../sim/design/placement/reach.ts";
import type { PlacementTask } from "../../../sim/design/placement/task.ts";
import { solveWithHighs } from "../highs.ts";

export function run({ task, parts }: { task: PlacementTask; parts: Float32Array[][] }, progress: Progress) {
  return placeGateways(task, joinedTable(parts.splice(0)), solveWithHighs, progress);
}
