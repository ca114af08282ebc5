import type { Problem } from "../checks/problem.ts";
import { billOfMaterials } from "../design/cost.ts";
import type { Working } from "../link/chance.ts";
import type { NodeStatus } from "../link/status.ts";
import type { SimulationResult } from "../network/result.ts";
import type { Plan } from "../plan/plan.ts";
import { nodeCount } from "../plan/scatter.ts";
import type { Evaluation } from "../results/evaluate.ts";
import { designDifferences, type Difference } from "./differences.ts";

/** A plan with its results, under the name that the comparison gives it. */
export interface Contender extends Evaluation {
  name: string;
  plan: Plan;
}

/** What comes of a simulation is null for a plan that cannot be simulated; its problems say why. */
export interface Figures {
  name: string;
  gateways: number;
  nodes: number;
  reliable: number | null;
  marginal: number | null;
  failing: number | null;
  working: Working | null;
  der: number | null;
  /** At the spreading factor that each node uses. */
  worstMarginDb: number | null;
  /** The lowest headroom. */
  worstMarginAtHighestSfDb: number | null;
  shortestBatteryYears: number | null;
  cost: number;
  currency: string;
  problems: Problem[];
}

/** Null stands for a scenario that lacks the node, or has no result. */
export interface NodeChange {
  name: string;
  /** In the second scenario, if it is there. */
  lat: number;
  lon: number;
  first: NodeState | null;
  second: NodeState | null;
}

export interface NodeState {
  status: NodeStatus;
  der: number;
  /** Its headroom. */
  marginAtHighestSfDb: number;
  chance: number;
}

export interface Comparison {
  first: Figures;
  second: Figures;
  differences: Difference[];
  /** The nodes whose status differs: those that get worse first, those that only one scenario has last. */
  changedNodes: NodeChange[];
}

const RANKS: Record<NodeStatus, number> = { failing: 0, marginal: 1, reliable: 2 };

/** By how many steps a node's status rises. 0 for one that only one scenario has. */
export const gainOf = ({ first, second }: NodeChange) =>
  first && second ? RANKS[second.status] - RANKS[first.status] : 0;

function nodeStates(result: SimulationResult | null): Map<string, NodeState> {
  return new Map(
    result?.nodes.map(({ name, status, der, headroomDb, chance }) => [
      name,
      { status, der, marginAtHighestSfDb: headroomDb!, chance },
    ]),
  );
}

function figuresOf({ name, plan, result, problems }: Contender): Figures {
  const least = (values: number[] = []) => (result ? values.reduce((a, b) => Math.min(a, b)) : null);
  const count = (status: NodeStatus) =>
    result && result.nodes.filter((node) => node.status === status).length;
  const { total, currency } = billOfMaterials(plan);
  return {
    name,
    gateways: plan.gateways.length,
    nodes: nodeCount(plan),
    reliable: count("reliable"),
    marginal: count("marginal"),
    failing: count("failing"),
    working: result && result.working,
    der: result && result.der,
    worstMarginDb: least(result?.nodes.map((node) => node.marginDb!)),
    worstMarginAtHighestSfDb: least(result?.nodes.map((node) => node.headroomDb!)),
    shortestBatteryYears: least(result?.nodes.map((node) => node.batteryYears)),
    cost: total,
    currency,
    problems,
  };
}

/** Two evaluated plans side by side. Nodes are matched by name. */
export function compare(first: Contender, second: Contender): Comparison {
  const [before, after] = [first, second].map(({ result }) => nodeStates(result));
  const rows = first.result && second.result ? [...first.result.nodes, ...second.result.nodes] : [];
  const order = (change: NodeChange) => gainOf(change) || 3;
  const changedNodes = [...new Map(rows.map((node) => [node.name, node])).values()]
    .map(({ name, lat, lon }) => ({
      name,
      lat,
      lon,
      first: before.get(name) ?? null,
      second: after.get(name) ?? null,
    }))
    .filter((change) => change.first?.status !== change.second?.status)
    .sort((a, b) => order(a) - order(b));
  return {
    first: figuresOf(first),
    second: figuresOf(second),
    differences: designDifferences(first.plan, second.plan),
    changedNodes,
  };
}
