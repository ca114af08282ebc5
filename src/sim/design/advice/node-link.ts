import { linkBudget } from "../../link/budget.ts";
import type { LinkEngine } from "../../link/link-types.ts";
import { nodeLinks } from "../../link/node-links.ts";
import type { Gateway, Layer, PlanNode, Settings } from "../../plan/plan.ts";

export interface NodeLink {
  gateway: Gateway;
  marginDb: number;
  headroomDb: number;
  chance: number;
  /** The link alone is reliable. */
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
  const judge = (node: PlanNode, gateways: readonly Gateway[]): NodeLink => {
    const { gateway, marginDb, headroomDb, chance, status } = nodeLinks(
      engine,
      settings,
      node,
      gateways,
    ).best!;
    return { gateway: gateways[gateway], marginDb, headroomDb, chance, works: status === "reliable" };
  };
  const mayWork = (node: PlanNode, gateways: readonly Gateway[]) => {
    const budget = linkBudget(settings, node);
    const maxDb = Math.max(...gateways.map((gateway) => budget.reliableLossDb(gateway)));
    return engine.losses(node, gateways, maxDb).some(({ pathLossDb }) => pathLossDb <= maxDb);
  };
  return Object.assign(judge, { mayWork, layersAt: (node: PlanNode) => engine.soilAt(node).layers });
}
