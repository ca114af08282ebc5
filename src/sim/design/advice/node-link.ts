import { linkBudget } from "../../link/budget.ts";
import { heardLosses } from "../../link/heard-losses.ts";
import type { LinkEngine } from "../../link/link-types.ts";
import { nodeLinks } from "../../link/node-links.ts";
import type { Gateway, Layer, PlanNode, Settings } from "../../plan/plan.ts";
import { ESTIMATE_ERROR_DB } from "../placement/reach.ts";

const SHORTLIST_SPOKES = 360;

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
  /** Those of many gateways to which a link may have the margin, by an estimate from one march a bearing. */
  shortlist(node: PlanNode, gateways: readonly Gateway[]): Gateway[];
  layersAt(node: PlanNode): Layer[];
}

export function linkJudge(engine: LinkEngine, settings: Settings): LinkJudge {
  const judge = (node: PlanNode, gateways: readonly Gateway[]): NodeLink => {
    const { gateway, marginDb, headroomDb, chance, status } = nodeLinks(
      engine,
      settings,
      node,
      gateways,
      heardLosses(engine, settings, node, gateways),
    ).best!;
    return { gateway: gateways[gateway], marginDb, headroomDb, chance, works: status === "reliable" };
  };
  const mayWork = (node: PlanNode, gateways: readonly Gateway[]) => {
    const budget = linkBudget(settings, node);
    const maxDb = Math.max(...gateways.map((gateway) => budget.reliableLossDb(gateway)));
    return engine.losses(node, gateways, maxDb).some(({ pathLossDb }) => pathLossDb <= maxDb);
  };
  const shortlist = (node: PlanNode, gateways: readonly Gateway[]) => {
    const budget = linkBudget(settings, node);
    const limitsDb = gateways.map((gateway) => budget.reliableLossDb(gateway) + ESTIMATE_ERROR_DB);
    const losses = engine.screen(node, gateways, Math.max(...limitsDb), SHORTLIST_SPOKES);
    return gateways.filter((_, i) => losses[i].pathLossDb <= limitsDb[i]);
  };
  return Object.assign(judge, {
    mayWork,
    shortlist,
    layersAt: (node: PlanNode) => engine.soilAt(node).layers,
  });
}
