import { outlookOf, workingCount, type Outlook, type Working } from "../link/chance.ts";
import type { NodeResult } from "../network/result.ts";
import type { Settings } from "../plan/plan.ts";

/** How many of the nodes to expect to work. `tested` replaces the predicted outlook of the nodes that it names. */
export function workingNodes(
  settings: Settings,
  nodes: readonly NodeResult[],
  tested?: ReadonlyMap<string, Outlook>,
): Working {
  const linked = nodes.filter(({ headroomDb, congested }) => headroomDb !== null && !congested);
  return workingCount(
    linked.map(
      (node) => tested?.get(node.name) ?? outlookOf(settings, node.headroomDb!, node.terrainErrorDb),
    ),
  );
}
