import { sumOf } from "../base/statistics.ts";
import { formatLength, type UnitSystem } from "../base/units.ts";
import { mountingOf, type Mounting } from "../plan/mounting.ts";
import type { Gateway, Plan, Prices } from "../plan/plan.ts";
import { moneyOf } from "./price/money.ts";
import {
  deviceParts,
  gatewayParts,
  mountingParts,
  ownPrice,
  PART_KINDS,
  type Part,
  type Price,
  type PricedGateway,
} from "./price/parts.ts";

export { SAME_SITE_M } from "./price/parts.ts";

export interface BillLine extends Price {
  item: string;
  quantity: number;
  cost: number;
}

export interface PartLine extends BillLine {
  kind: Part["kind"];
}

export interface Bill {
  lines: PartLine[];
  total: number;
  currency: string;
}

/** The price and the cost are both rounded, so that the line multiplies out as printed. */
export function billLine(prices: Prices, item: string, quantity: number, price: Price): BillLine {
  const { round } = moneyOf(prices);
  const unitCost = round(price.unitCost);
  return { item, quantity, unitCost, cost: round(quantity * unitCost), sample: price.sample };
}

function costOf(prices: Prices, parts: Price[]): number {
  const { round } = moneyOf(prices);
  return round(sumOf(parts, ({ unitCost }) => round(unitCost)));
}

/** What a mounting adds to one node, with its labour. */
export const mountingCost = (prices: Prices, mounting: Mounting) =>
  costOf(prices, mountingParts(prices, mounting));

/** The installed cost of a gateway. */
export function gatewayCost(plan: Plan, gateway: PricedGateway): number {
  return costOf(plan.prices, gateway.cost == null ? gatewayParts(plan, gateway) : [ownPrice(gateway.cost)]);
}

function tallyParts(plan: Plan, units: UnitSystem, partsOf: (gateway: Gateway) => Part[]): PartLine[] {
  const { prices } = plan;
  const tally = new Map<string, { part: Part; quantity: number }>();
  function add(parts: Part[], count: number): void {
    for (const part of count > 0 ? parts : []) {
      const key = `${part.name} ${part.heightM}`;
      tally.set(key, { part, quantity: count + (tally.get(key)?.quantity ?? 0) });
    }
  }
  for (const { node, count } of [...plan.nodes.map((each) => ({ node: each, count: 1 })), ...plan.scatter]) {
    add(deviceParts(prices, node), count);
    add(mountingParts(prices, mountingOf(node), node.antennaHeightM ?? undefined), count);
  }
  for (const gateway of plan.gateways) add(partsOf(gateway), 1);
  const rank = ({ kind }: Part) => PART_KINDS.indexOf(kind);
  return [...tally.values()]
    .sort(({ part: a }, { part: b }) => rank(a) - rank(b) || (a.heightM ?? 0) - (b.heightM ?? 0))
    .map(({ part, quantity }) => {
      const item = part.heightM ? `${part.name}, ${formatLength(part.heightM, "height", units)}` : part.name;
      return { ...billLine(prices, item, quantity, part), kind: part.kind };
    });
}

/** What the plan's hardware and its labour cost, before any discount or tax. */
export function billOfMaterials(plan: Plan, units: UnitSystem = "metric"): Bill {
  const lines = tallyParts(plan, units, (gateway) =>
    gateway.cost === null
      ? gatewayParts(plan, gateway)
      : [{ kind: "whole", name: `Gateway ${gateway.name}, installed`, ...ownPrice(gateway.cost) }],
  );
  const total = moneyOf(plan.prices).round(sumOf(lines, (line) => line.cost));
  return { lines, total, currency: plan.prices.currency };
}

/** What to take to the site. A gateway that is priced as a whole is still listed by its parts. */
export function partsList(plan: Plan, units: UnitSystem = "metric"): PartLine[] {
  return tallyParts(plan, units, (gateway) => gatewayParts(plan, gateway)).filter(
    ({ kind }) => kind !== "labour",
  );
}

/** "$1,250", "1 250,50 kr", or the bare number when the plan names no currency. */
export const formatCost = (cost: number, currency: string) => moneyOf({ currency }).formatShort(cost);
