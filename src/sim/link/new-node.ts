import { nearestLegalSf, radioPlan } from "../lorawan/radio-plan.ts";
import type { NodeSetup, Plan, PlanNode, Settings } from "../plan/plan.ts";
import { nodeSetupSchema } from "../plan/schema/radios.ts";
import { maxNodeTxDbm } from "./budget.ts";

const DEFAULT_SETUP = nodeSetupSchema.parse({});
const KEYS = Object.keys(DEFAULT_SETUP) as (keyof NodeSetup)[];
const MAX_NODES_COUNTED = 2000;

/** A node's setup as it was planned, without what belongs to its own place. */
export function setupOf(node: NodeSetup & Partial<Pick<PlanNode, "survey">>): NodeSetup {
  const setup = Object.fromEntries(KEYS.map((key) => [key, node[key]])) as NodeSetup;
  return { ...setup, depthM: node.survey?.planned?.depthM ?? node.depthM, soil: null, bearingDeg: null };
}

function commonestSetup({ nodes, scatter }: Pick<Plan, "nodes" | "scatter">): NodeSetup {
  const counts = new Map<string, number>();
  let commonest = { setup: DEFAULT_SETUP, count: 0 };
  for (const { node, count } of [
    ...nodes.slice(0, MAX_NODES_COUNTED).map((node) => ({ node, count: 1 })),
    ...scatter,
  ]) {
    const setup = setupOf(node);
    const key = Object.values(setup).join();
    counts.set(key, (counts.get(key) ?? 0) + count);
    if (counts.get(key)! > commonest.count) commonest = { setup, count: counts.get(key)! };
  }
  return commonest.setup;
}

/** Returns the setup with the nearest payload, rate and power that the region allows. */
export function nearestLegalSetup<Setup extends Pick<NodeSetup, "sf" | "txDbm" | "gainDbi" | "payloadBytes">>(
  settings: Settings,
  setup: Setup,
): Setup {
  const { rates } = radioPlan(settings);
  const payloadBytes = Math.min(setup.payloadBytes, Math.max(0, ...rates.map((rate) => rate.maxPayload)));
  const sf = setup.sf === "auto" ? setup.sf : nearestLegalSf(settings, setup.sf, payloadBytes);
  const txDbm = setup.txDbm === null ? null : Math.min(setup.txDbm, maxNodeTxDbm(settings, setup.gainDbi));
  return { ...setup, payloadBytes, sf, txDbm };
}

/** The node that the map shows and that every tool places: the plan's choice, or else its commonest. */
export function newNodeSetup(plan: Pick<Plan, "nodes" | "scatter" | "settings" | "newNode">): NodeSetup {
  return nearestLegalSetup(plan.settings, plan.newNode ? setupOf(plan.newNode) : commonestSetup(plan));
}
