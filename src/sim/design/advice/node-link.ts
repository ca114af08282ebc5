import { linkBudget } from "../../link/budget.ts";
import type { LinkEngine } from "../../link/link-types.ts";
import type { Gateway, Layer, PlanNode, Settings } from "../../plan/plan.ts";

/** A margin of this many standard deviations of fading lets 93% of frames through. */
const FADING_DEVIATIONS = 1.5;

export interface NodeLink {
  gateway: Gateway;
  marginDb: number;
  /** The margin at the slowest rate that the node may use. Unlike `marginDb`, it always rises as the loss falls. */
  reserveDb: number;
  /** It has the required margin, and enough to ride out fading, over known ground. */
  works: boolean;
}

export interface LinkJudge {
  /** Works out a node's link as the simulator does. There must be a gateway. */
  (node: PlanNode, gateways: readonly Gateway[]): NodeLink;
  /** False if no link can have the margin. Quick, since it traces no path that is too long to close. */
  mayWork(node: PlanNode, gateways: readonly Gateway[]): boolean;
  layersAt(node: PlanNode): Layer[];
}

export function linkJudge(engine: LinkEngine, settings: Settings): LinkJudge {
  const wantedDb = Math.max(settings.requiredMarginDb, FADING_DEVIATIONS * settings.fadingDb);
  const judge = (node: PlanNode, gateways: readonly Gateway[]): NodeLink => {
    const budget = linkBudget(settings, node);
    const losses = engine.losses(node, gateways);
    const { gateway, marginDb } = budget.link(gateways, losses)!;
    const { pathLossDb, terrainGap } = losses[gateway];
    return {
      gateway: gateways[gateway],
      marginDb,
      reserveDb: budget.maxLossDb(gateways[gateway]) - pathLossDb,
      works: marginDb >= wantedDb && !terrainGap,
    };
  };
  const mayWork = (node: PlanNode, gateways: readonly Gateway[]) => {
    const budget = linkBudget(settings, node);
    const mostDb = Math.max(...gateways.map((gateway) => budget.maxLossDb(gateway))) - wantedDb;
    return engine.losses(node, gateways, mostDb).some(({ pathLossDb }) => pathLossDb <= mostDb);
  };
  return Object.assign(judge, { mayWork, layersAt: (node: PlanNode) => engine.soilAt(node).layers });
}
