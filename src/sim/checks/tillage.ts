import { listed } from "../base/words.ts";
import { Outlines } from "../geo/outlines.ts";
import { mountingOf, mountingValues } from "../plan/mounting.ts";
import type { Plan } from "../plan/plan.ts";
import { minDepthFinder, tillageFinder } from "../plan/tillage.ts";
import type { Problem } from "./problem.ts";

function aboveTillage(plan: Plan): Problem[] {
  const tillageAt = tillageFinder(plan);
  const minDepthAt = minDepthFinder(plan);
  const items = plan.nodes
    .filter((node) => tillageAt(node) > 0 && node.depthM <= tillageAt(node))
    .map((node) => ({ name: node.name, depthM: minDepthAt(node) }));
  if (items.length === 0) return [];
  const names = items.map(({ name }) => name);
  return [
    {
      code: "aboveTillage",
      severity: "warning",
      message: `${listed(names, 3)} ${names.length > 1 ? "lie" : "lies"} at or above the field's tillage depth, in the way of the implements.`,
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

function forbiddenPosts({ fields, nodes }: Plan): Problem[] {
  const closed = new Outlines(fields.filter(({ postsAllowed }) => !postsAllowed));
  const names = nodes
    .filter((node) => mountingOf(node) === "post" && closed.at(node))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [
    {
      code: "postsNotAllowed",
      severity: "warning",
      message: `${listed(names, 3)} ${names.length > 1 ? "stand on posts" : "stands on a post"} in a field that allows none.`,
      subjects: { list: "nodes", names },
      fixes: [
        {
          label: "Bury the antenna (weakens the signal)",
          changes: [{ kind: "update", list: "nodes", names, values: mountingValues("upright") }],
        },
      ],
    },
  ];
}

/** Nodes that are in the way of the farm's machines. */
export function tillageProblems(plan: Plan): Problem[] {
  return [...aboveTillage(plan), ...forbiddenPosts(plan)];
}
