import { uniformStream } from "../base/random.ts";
import { destination, type LatLon } from "../geo/geodesy.ts";
import { freeName } from "./names.ts";
import type { NodeSetup, Plan } from "./plan.ts";

/** One of the plan's nodes, or one that a scatter drew. */
export type SimulatedNode = NodeSetup & LatLon & { name: string };

export function nodeCount(plan: Plan): number {
  return plan.scatter.reduce((sum, { count }) => sum + count, plan.nodes.length);
}

export function confirmedShare({ confirmedPct, node }: Plan["scatter"][number]): number {
  return (confirmedPct ?? (node.confirmed ? 100 : 0)) / 100;
}

/**
 * The nodes that the plan's scatters add in a run, named "S1-1", "S1-2" and so on. A larger count or
 * confirmed share keeps the positions of a smaller one.
 */
export function scatterNodes(plan: Plan, run = 0): SimulatedNode[] {
  const taken = new Set(plan.scatter.length > 0 ? plan.nodes.map(({ name }) => name) : []);
  return plan.scatter.flatMap((scatter, index) => {
    const draw = uniformStream(plan.settings.seed, "scatter", index, run);
    const share = confirmedShare(scatter);
    // Copying an object that has every key already is several times faster than adding keys to a copy.
    const blank = { name: "", lat: NaN, lon: NaN, ...scatter.node };
    return Array.from({ length: scatter.count }, (_, i) => {
      const { lat, lon } = destination(scatter, 360 * draw(), scatter.radiusM * Math.sqrt(draw()));
      const confirmed = Math.round((i + 1) * share) > Math.round(i * share);
      return { ...blank, name: freeName(`S${index + 1}-${i + 1}`, taken), lat, lon, confirmed };
    });
  });
}

/** The setup behind each row of a result's nodes. A scattered node's `confirmed` is in its row, not here. */
export function nodeSetups(plan: Plan): NodeSetup[] {
  return [
    ...plan.nodes,
    ...plan.scatter.flatMap(({ count, node }) => Array.from({ length: count }, () => node)),
  ];
}
