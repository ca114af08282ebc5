import { listed } from "../base/words.ts";
import type { Plan } from "../plan/plan.ts";
import { minDepthFinder, tillageFinder } from "../plan/tillage.ts";
import type { Problem } from "./problem.ts";

export function tillageProblems(plan: Plan): Problem[] {
  const tillageAt = tillageFinder(plan);
  const minDepthAt = minDepthFinder(plan);
  const items = plan.nodes
    .filter((node) => node.depthM < tillageAt(node))
    .map((node) => ({ name: node.name, depthM: minDepthAt(node) }));
  if (items.length === 0) return [];
  const names = items.map(({ name }) => name);
  return [
    {
      code: "aboveTillage",
      severity: "warning",
      message: `${listed(names, 3)} ${names.length > 1 ? "lie" : "lies"} above the field's tillage depth, in the way of the implements.`,
      subjects: { list: "nodes", names },
      fixes: [
        {
          label: "Bury 5 cm (2 in) below the tillage (may weaken the signal)",
          changes: [{ kind: "updateEach", list: "nodes", items }],
        },
      ],
    },
  ];
}
