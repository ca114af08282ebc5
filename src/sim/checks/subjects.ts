import { counted, listed } from "../base/words.ts";
import type { PlanChange } from "../plan/changes.ts";
import type { NodeSetup, Plan } from "../plan/plan.ts";
import type { Problem } from "./problem.ts";

/** The nodes that a problem is about: some of the plan's own, and whole scatters. */
export interface Subjects {
  names: string[];
  scatters: number[];
  /** For a message: "A1 and A2", "the 30 nodes of scatter 1". */
  text: string;
  count: number;
}

/** `setups` are the plan's own objects: nodes, and scatters' `node`. */
export function subjectsOf(plan: Plan, setups: Iterable<NodeSetup>): Subjects {
  const chosen = new Set(setups);
  const names = plan.nodes.filter((node) => chosen.has(node)).map(({ name }) => name);
  const scatters = plan.scatter.flatMap(({ node }, index) => (chosen.has(node) ? [index] : []));
  const labels = scatters.map(
    (index) => `scatter ${index + 1} (${counted(plan.scatter[index].count, "node")})`,
  );
  return {
    names,
    scatters,
    text: listed([...labels, ...names], 3),
    count: scatters.reduce((sum, index) => sum + plan.scatter[index].count, names.length),
  };
}

export function aboutNodes({ names }: Pick<Subjects, "names">): Pick<Problem, "subjects"> {
  return names.length > 0 ? { subjects: { list: "nodes", names } } : {};
}

/** The changes that give all of them the same values. */
export function updateAll(
  plan: Plan,
  { names, scatters }: Subjects,
  values: Partial<NodeSetup>,
): PlanChange[] {
  const changes: PlanChange[] = names.length > 0 ? [{ kind: "update", list: "nodes", names, values }] : [];
  if (scatters.length === 0) return changes;
  const value = plan.scatter.map((scatter, index) =>
    scatters.includes(index)
      ? {
          ...scatter,
          confirmedPct: values.confirmed === undefined ? scatter.confirmedPct : null,
          node: { ...scatter.node, ...values },
        }
      : scatter,
  );
  return [...changes, { kind: "set", part: "scatter", value }];
}
