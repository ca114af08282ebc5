import { InputError } from "../base/errors.ts";
import { seedFor } from "../base/random.ts";
import { sum } from "../base/statistics.ts";
import { course } from "../geo/geodesy.ts";
import { SiteSoils } from "../link/site-soils.ts";
import { freeName } from "../plan/names.ts";
import { applyOverrides, type Override } from "../plan/overrides.ts";
import type { Plan, PlanNode, Scatter } from "../plan/plan.ts";
import { nodeCount } from "../plan/scatter.ts";
import { between, nearest, percent, wholeBetween } from "../plan/schema/values.ts";
import { validate } from "../plan/validate.ts";

/** In an order drawn from the seed, so that a smaller share is always part of a larger one. */
function drawn({ nodes, settings }: Plan, purpose: string): PlanNode[] {
  return nodes
    .map((node) => ({ node, lot: seedFor(settings.seed, purpose, node.name) }))
    .sort((a, b) => a.lot - b.lot)
    .map(({ node }) => node);
}

/** Fewer nodes are a sample of the plan's. More are copies in the same places, so that only the traffic changes. */
function withNodeCount(plan: Plan, wanted: number): Plan {
  if (plan.nodes.length + plan.scatter.length === 0) return plan;
  const empty = nodeCount(plan) === 0;
  const weights = [plan.nodes.length, ...plan.scatter.map(({ count }) => (empty ? 1 : count))];
  const total = sum(weights);
  let passed = 0;
  const edges = weights.map((weight) => Math.round((wanted * (passed += weight)) / total));

  const order = drawn(plan, "sample");
  const kept = new Set(order.slice(0, edges[0]));
  const nodes = plan.nodes.filter((node) => kept.has(node));
  const taken = new Set(plan.nodes.map(({ name }) => name));
  for (let i = order.length; i < edges[0]; i++) {
    const node = order[i % order.length];
    nodes.push({ ...node, name: freeName(`${node.name} (copy ${Math.floor(i / order.length)})`, taken) });
  }
  return {
    ...plan,
    nodes,
    scatter: plan.scatter.map((each, i) => ({ ...each, count: edges[i + 1] - edges[i] })),
  };
}

function withConfirmedShare(plan: Plan, confirmedPct: number): Plan {
  const count = Math.round((plan.nodes.length * confirmedPct) / 100);
  const confirmed = new Set(drawn(plan, "confirmed").slice(0, count));
  return {
    ...plan,
    nodes: plan.nodes.map((node) => ({ ...node, confirmed: confirmed.has(node) })),
    scatter: plan.scatter.map((each) => ({ ...each, confirmedPct })),
  };
}

/** Each placed node keeps its setup and its soil, and is scattered over a disc around its nearest gateway. */
function withRadius(plan: Plan, radiusM: number): Plan {
  if (plan.gateways.length === 0) return plan;
  const soils = new SiteSoils(plan);
  const loosened = plan.nodes.map((placed): Scatter => {
    const { name: _name, lat: _lat, lon: _lon, devEui: _devEui, survey: _survey, ...setup } = placed;
    const distancesM = plan.gateways.map((gateway) => course(placed, gateway).distanceM);
    const { lat, lon } = plan.gateways[distancesM.indexOf(Math.min(...distancesM))];
    const soil = plan.soils.length > 0 ? soils.at(placed).name : null;
    return { count: 1, lat, lon, radiusM, confirmedPct: null, node: { ...setup, soil, bearingDeg: null } };
  });
  return {
    ...plan,
    nodes: [],
    scatter: [...plan.scatter.map((each) => ({ ...each, radiusM })), ...loosened],
  };
}

/** Keys that only a sweep has, in the order in which they apply. They suit placed and scattered nodes alike. */
const RESHAPERS = new Map([
  ["network.nodeCount", { schema: wholeBetween(1, 1_000_000), apply: withNodeCount }],
  ["network.confirmedPct", { schema: percent, apply: withConfirmedShare }],
  ["network.radiusM", { schema: between(0, 500_000, "m"), apply: withRadius }],
]);

const INSTEAD_OF_SCATTER: Record<string, string> = {
  "scatter.count": "network.nodeCount",
  "scatter.confirmedPct": "network.confirmedPct",
  "scatter.radiusM": "network.radiusM",
};

/** Refuses a key that `applyOverrides` would take to no effect, or refuse without naming the cure. */
export function checkKey(plan: Plan, key: string): void {
  const refuse = (reason: string) => {
    throw new InputError(`Cannot vary ${key}: ${reason}`);
  };
  if (/^terrain(\.|$)/.test(key)) refuse("run one sweep for each terrain, with --set terrain=FILE.");
  if (/^network(\.|$)/.test(key) && !RESHAPERS.has(key))
    refuse(`there is no such key; did you mean "${nearest(key, [...RESHAPERS.keys()])}"?`);
  if (plan.scatter.length === 0 && Object.hasOwn(INSTEAD_OF_SCATTER, key))
    refuse(`the plan has no scatter. For placed nodes, vary ${INSTEAD_OF_SCATTER[key]}.`);
}

/** The plan of one combination. */
export function planWith(plan: Plan, combination: readonly Override[]): Plan {
  plan = applyOverrides(
    plan,
    combination.filter(({ key }) => !RESHAPERS.has(key)),
  );
  for (const [key, { schema, apply }] of RESHAPERS) {
    const given = combination.find((override) => override.key === key);
    if (given) plan = apply(plan, validate(schema, given.value, key));
  }
  return plan;
}
