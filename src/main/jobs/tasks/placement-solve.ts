import type { Progress } from "../../../sim/base/errors.ts";
import { designNetwork } from "../../../sim/design/optimiser/design.ts";
import { narrowTo, type DesignOptionId } from "../../../sim/design/optimiser/options.ts";
import type { DesignTask } from "../../../sim/design/optimiser/task.ts";
import { placeGateways } from "../../../sim/design/placement/place.ts";
import { joinTables } from "../../../sim/design/placement/reach.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import type { PlacementTask } from "../../../sim/design/placement/task.ts";
import { solveWithHighs } from "../highs.ts";

interface Request {
  task: PlacementTask | DesignTask;
  parts: Float32Array[][];
  option: DesignOptionId | null;
  deadlineMs: number;
}

export function run({ task, parts, option, deadlineMs }: Request, progress: Progress): Promise<Placement> {
  const means = { solver: solveWithHighs, progress, leftS: () => (deadlineMs - Date.now()) / 1000 };
  const table = joinTables(parts);
  if (!("variants" in task)) return placeGateways(task, table, means);
  return designNetwork(...narrowTo(option ?? "cheapest", task, table), means);
}
