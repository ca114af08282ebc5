import type { Settings } from "../plan/plan.ts";
import { linkBudget, type GatewayRadio, type Link, type LinkBudget, type NodeRadio } from "./budget.ts";
import { linkChance } from "./chance.ts";
import type { GatewayEnd, LinkEngine, LinkLoss, NodeEnd } from "./link-types.ts";
import { linkStatus, type NodeStatus } from "./status.ts";

/** A node's link to the gateway that hears it loudest. */
export interface BestLink extends Link, LinkLoss {
  /** From the link alone, with no other traffic. */
  status: NodeStatus;
  chance: number;
}

export interface NodeLinks {
  budget: LinkBudget;
  /** One for each gateway, in order. */
  losses: LinkLoss[];
  /** Null when there is no gateway. */
  best: BestLink | null;
}

/** Adds up a node's links to some gateways, and judges the best. `engine` must have been made with `settings`. */
export function nodeLinks(
  engine: LinkEngine,
  settings: Settings,
  node: NodeEnd & NodeRadio,
  gateways: readonly (GatewayEnd & GatewayRadio)[],
  losses = engine.losses(node, gateways),
): NodeLinks {
  const budget = linkBudget(settings, node);
  const link = budget.link(gateways, losses);
  if (!link) return { budget, losses, best: null };
  const loss = losses[link.gateway];
  const status = linkStatus(settings, link.marginDb, loss.terrainGap);
  const chance = linkChance(settings, link.headroomDb, loss.terrainErrorDb);
  return { budget, losses, best: Object.assign(link, loss, { status, chance }) };
}
