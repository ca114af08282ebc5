import type { Progress } from "../../base/errors.ts";
import { linkBudget, type GatewayRadio } from "../../link/budget.ts";
import { createLinkEngine } from "../../link/engine.ts";
import type { GatewayEnd, LinkEngine, LinkLoss } from "../../link/link-types.ts";
import type { Settings } from "../../plan/plan.ts";
import type { SimulatedNode } from "../../plan/scatter.ts";
import type { Site } from "../../plan/site.ts";

export type Receiver = GatewayEnd & GatewayRadio;

/** The spare margin of a link that would close, were it not over a gap in the terrain. */
export const OVER_GAP = -1e6;
/** An estimate is seldom further off than this, so a link that falls shorter is not worked out again. */
export const ESTIMATE_ERROR_DB = 6;
/** How many links in all are worked out exactly while screening: those nearest to their limit. */
const EXACT_LINKS = 20_000;

export function isAimed(node: SimulatedNode): boolean {
  return node.antenna === "horizontal" && node.bearingDeg === null && !node.antennaHeightM;
}

function spareOf(limitDb: number, { pathLossDb, terrainGap }: LinkLoss): number {
  return terrainGap && limitDb >= pathLossDb ? OVER_GAP : limitDb - pathLossDb;
}

/**
 * A link's spare margin: its headroom less the needed margin. It is negative where the link falls short, and
 * may then be −Infinity or `OVER_GAP`. An antenna without a bearing counts as aimed at this gateway.
 */
export function spareMargin(
  engine: LinkEngine,
  settings: Settings,
  node: SimulatedNode,
  gateway: Receiver,
): number {
  const limitDb = linkBudget(settings, node).reliableLossDb(gateway);
  return spareOf(limitDb, engine.losses(node, [gateway], limitDb)[0]);
}

/** How finely the links are screened. */
export interface Screening {
  /** Bearings to march from a buried node, and from a raised one. With 0 the terrain is judged by knife edges. */
  buriedSpokes: number;
  raisedSpokes: number;
  /** For each node. */
  exactLinks: number;
}

const HURRIED: Screening = { buriedSpokes: 0, raisedSpokes: 0, exactLinks: 0 };

/** Spreads a fixed amount of work over the nodes. It depends on no clock, so every computer finds the same plan. */
export function screeningFor(nodes: readonly SimulatedNode[]): Screening {
  const spokesFor = (raised: boolean, inAll: number) => {
    const spots = nodes
      .filter((node) => !!node.antennaHeightM === raised)
      .map(({ lat, lon }) => `${lat} ${lon}`);
    const spokes = Math.min(128, Math.floor(inAll / new Set(spots).size));
    return spokes < 16 ? 0 : spokes;
  };
  return {
    buriedSpokes: spokesFor(false, Math.min(64_000, 20_000 + 30 * nodes.length)),
    // A raised antenna reaches much further, and knife edges suit it better.
    raisedSpokes: spokesFor(true, 3000),
    exactLinks: Math.floor(EXACT_LINKS / nodes.length),
  };
}

export interface ReachRequest {
  site: Site;
  nodes: SimulatedNode[];
  gateways: Receiver[];
  screening: Screening;
}

/**
 * Estimates each node's `spareMargin` to each gateway, which would take too long to work out. What is chosen from this table must
 * be worked out again. It takes plain data, so that parts of the table can be computed on other threads.
 */
export function screenLinks(
  request: ReachRequest,
  progress?: Progress,
  isLate = () => false,
): Float32Array[] {
  const { site, nodes, gateways } = request;
  const { settings } = site.plan;
  const engine = createLinkEngine(site);
  const table = gateways.map(() => new Float32Array(nodes.length));
  for (const [row, node] of nodes.entries()) {
    progress?.(row / nodes.length);
    const { buriedSpokes, raisedSpokes, exactLinks } = isLate() ? HURRIED : request.screening;
    let unsure = [...gateways.keys()];
    if (gateways.length > exactLinks) {
      const budget = linkBudget(settings, node);
      const limitsDb = gateways.map((gateway) => budget.reliableLossDb(gateway));
      const maxLossDb = limitsDb.reduce((a, b) => Math.max(a, b));
      const losses = engine.screen(
        node,
        gateways,
        maxLossDb,
        node.antennaHeightM ? raisedSpokes : buriedSpokes,
      );
      for (let i = 0; i < gateways.length; i++) table[i][row] = spareOf(limitsDb[i], losses[i]);
      const offDb = (i: number) => Math.abs(table[i][row]);
      unsure = unsure
        .filter((i) => exactLinks > 0 && offDb(i) < ESTIMATE_ERROR_DB)
        .sort((a, b) => offDb(a) - offDb(b));
    }
    for (const i of unsure.slice(0, exactLinks))
      table[i][row] = spareMargin(engine, settings, node, gateways[i]);
  }
  return table;
}

/** Splits a list into `parts` runs of nearly the same length. */
export function splitIntoRuns<Item>(items: readonly Item[], parts: number): Item[][] {
  const edge = (part: number) => Math.floor((part * items.length) / parts);
  return Array.from({ length: parts }, (_, part) => items.slice(edge(part), edge(part + 1)));
}

/** One table from the tables of consecutive runs of nodes. */
export function joinTables(parts: readonly Float32Array[][]): Float32Array[] {
  return parts[0].map((_, gateway) => {
    const column = new Float32Array(parts.reduce((rows, part) => rows + part[gateway].length, 0));
    let row = 0;
    for (const part of parts) {
      column.set(part[gateway], row);
      row += part[gateway].length;
    }
    return column;
  });
}
