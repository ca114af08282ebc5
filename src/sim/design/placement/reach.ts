import type { Progress } from "../../base/errors.ts";
import { sumOf } from "../../base/statistics.ts";
import { linkBudget, type GatewayRadio } from "../../link/budget.ts";
import { createLinkEngine } from "../../link/engine.ts";
import type { GatewayEnd, LinkEngine } from "../../link/link-types.ts";
import type { Settings } from "../../plan/plan.ts";
import type { SimulatedNode } from "../../plan/scatter.ts";
import type { Site } from "../../plan/site.ts";

export type Receiver = GatewayEnd & GatewayRadio;

/** The spare margin of a link that would close, were it not over a gap in the terrain. */
export const OVER_GAP = -1e6;

/**
 * For each gateway, each node's spare margin: the decibels that the link has beyond the required margin, at the
 * slowest data rate that the node may use. A link that falls short has −Infinity, or `OVER_GAP`.
 */
export function spareMargins(
  engine: LinkEngine,
  settings: Settings,
  nodes: readonly SimulatedNode[],
  gateways: readonly Receiver[],
  progress?: Progress,
): Float32Array[] {
  const table = gateways.map(() => new Float32Array(nodes.length));
  for (const [row, node] of nodes.entries()) {
    progress?.(row / nodes.length);
    const budget = linkBudget(settings, node);
    const maxLossDb = gateways.reduce(
      (most, gateway) => Math.max(most, budget.reliableLossDb(gateway)),
      -Infinity,
    );
    // An antenna without a bearing will be aimed at whichever of these is built.
    const losses = isAimed(node)
      ? gateways.map((gateway) => engine.losses(node, [gateway], maxLossDb)[0])
      : engine.losses(node, gateways, maxLossDb);
    for (let i = 0; i < gateways.length; i++) {
      const spareDb = budget.reliableLossDb(gateways[i]) - losses[i].pathLossDb;
      table[i][row] = !(spareDb >= 0) ? -Infinity : losses[i].terrainGap ? OVER_GAP : spareDb;
    }
  }
  return table;
}

export function isAimed(node: SimulatedNode): boolean {
  return node.antenna === "horizontal" && node.bearingDeg === null && !node.antennaHeightM;
}

export interface ReachRequest {
  site: Site;
  nodes: SimulatedNode[];
  gateways: Receiver[];
}

/** `spareMargins` from plain data, so that parts of the table can be computed on other threads. */
export function reachTable({ site, nodes, gateways }: ReachRequest, progress?: Progress): Float32Array[] {
  return spareMargins(createLinkEngine(site), site.plan.settings, nodes, gateways, progress);
}

/** Deals the nodes out in turn, so that each part has its share of the slow links. */
export function splitRoundRobin<Node>(nodes: readonly Node[], parts: number): Node[][] {
  return Array.from({ length: parts }, (_, part) => nodes.filter((_, row) => row % parts === part));
}

/** One table from those of the parts that `splitRoundRobin` made. */
export function joinTables(parts: readonly Float32Array[][]): Float32Array[] {
  return parts[0].map((_, gateway) => {
    const column = new Float32Array(sumOf(parts, (part) => part[gateway].length));
    for (let row = 0; row < column.length; row++)
      column[row] = parts[row % parts.length][gateway][Math.floor(row / parts.length)];
    return column;
  });
}
