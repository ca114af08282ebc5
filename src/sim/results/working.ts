import type { LogFaults } from "../checks/logs.ts";
import { chanceOf, outlookOf, workingCount, type Outlook, type Working } from "../link/chance.ts";
import type { NodeResult, SimulationResult } from "../network/result.ts";
import type { Settings } from "../plan/plan.ts";
import { judgeTests, type Tested } from "../survey/tested.ts";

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

/**
 * Lets what was found on site correct a result's chances and its count of working nodes. A node that fails in the
 * logs has no chance, however strong the frames that did arrive.
 */
export function withEvidence(
  settings: Settings,
  result: SimulationResult,
  tests: ReadonlyMap<string | null, Tested[]>,
  logFaults: LogFaults,
): SimulationResult {
  if (tests.size === 0 && logFaults.size === 0) return result;
  const failsInLogs = ({ name }: NodeResult) => logFaults.has(name) && logFaults.get(name) !== "absent";
  const outlooks = new Map<string, Outlook>();
  const nodes = result.nodes.map((node): NodeResult => {
    if (failsInLogs(node))
      return { ...node, tested: logFaults.get(node.name) === "lossy" ? "heard" : "notHeard", chance: 0 };
    const test = tests.has(node.name) && judgeTests(settings, node, tests.get(node.name)!);
    if (!test) return node;
    outlooks.set(node.name, test.outlook);
    return { ...node, tested: test.tested, chance: chanceOf(test.outlook) };
  });
  const others = nodes.filter((node) => !failsInLogs(node));
  return { ...result, nodes, working: workingNodes(settings, others, outlooks) };
}
