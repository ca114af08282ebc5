import type { Settings } from "../plan/plan.ts";
import { linkBudget, type GatewayRadio, type NodeRadio } from "./budget.ts";
import type { GatewayEnd, LinkEngine, LinkLoss, NodeEnd } from "./link-types.ts";

/** With this many gateways or fewer, every link is marched. */
const FEW_GATEWAYS = 4;
/** The march is taken to find a link at most this much better than delta-Bullington does. */
const DOUBT_DB = 15;
/** A frame fades upward by more than this many standard deviations about once in 740. */
const FADE_DEVIATIONS = 3;

/**
 * As `engine.losses`, for a simulation with many gateways. A link that is far from being heard, and far from
 * being the node's best, only adds faint interference. It keeps its delta-Bullington estimate, unmarched.
 */
export function heardLosses(
  engine: LinkEngine,
  settings: Settings,
  node: NodeEnd & NodeRadio,
  gateways: readonly (GatewayEnd & GatewayRadio)[],
): LinkLoss[] {
  if (gateways.length <= FEW_GATEWAYS || !engine.marches) return engine.losses(node, gateways);
  const budget = linkBudget(settings, node);
  const losses = engine.screen(node, gateways, Infinity, 0);
  const spareDb = (i: number, { pathLossDb }: LinkLoss) =>
    budget.maxUplinkLossDb(gateways[i], budget.highestSf) - pathLossDb;
  const order = [...losses.keys()].sort((a, b) => spareDb(b, losses[b]) - spareDb(a, losses[a]));
  const marched: number[] = [];
  let bestDb = -Infinity;
  for (const i of order) {
    if (spareDb(i, losses[i]) + DOUBT_DB < Math.min(bestDb, -FADE_DEVIATIONS * settings.fadingDb)) break;
    marched.push(i);
    bestDb = Math.max(bestDb, spareDb(i, engine.losses(node, [gateways[i]])[0]));
  }
  // Once more, all together, so that a horizontal antenna is aimed at the best of them.
  marched.sort((a, b) => a - b);
  for (const [at, link] of engine
    .losses(
      node,
      marched.map((i) => gateways[i]),
    )
    .entries())
    losses[marched[at]] = link;
  return losses;
}
