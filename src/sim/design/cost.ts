import { sumOf } from "../base/statistics.ts";
import { formatLength, formatNumber, type UnitSystem } from "../base/units.ts";
import { course, type LatLon } from "../geo/geodesy.ts";
import type { Gateway, MarkedSite, Plan, Prices } from "../plan/plan.ts";

/** A gateway this near a marked site stands on it. */
export const SAME_SITE_M = 5;

export interface BillLine {
  item: string;
  quantity: number;
  unitCost: number;
  cost: number;
}

export interface Bill {
  lines: BillLine[];
  total: number;
  currency: string;
}

/** The cheapest listed mast that is tall enough. Above the list, the tallest one's price grows with height. */
export function mastCost(prices: Prices, mastM: number): number {
  const tallEnough = prices.masts.filter((mast) => mast.mastM >= mastM - 1e-6);
  if (tallEnough.length > 0) return Math.min(...tallEnough.map((mast) => mast.cost));
  const tallest = prices.masts.reduce((a, b) => (b.mastM > a.mastM ? b : a));
  return (tallest.cost * mastM) / tallest.mastM;
}

function needsOf(plan: Plan, gateway: LatLon & { mastM: number }): { mast: boolean; services: boolean } {
  let site: MarkedSite | undefined;
  let nearestM = SAME_SITE_M;
  for (const other of plan.sites) {
    if (Math.abs(other.lat - gateway.lat) > 1e-3) continue;
    const { distanceM } = course(other, gateway);
    if (distanceM < nearestM) [site, nearestM] = [other, distanceM];
  }
  return { mast: (site?.mastM ?? 0) < gateway.mastM - 1e-6, services: !site?.serviced };
}

/** The installed cost of a gateway. A marked site saves the mast if it is tall enough, and services if it has them. */
export function gatewayCost(
  plan: Plan,
  gateway: LatLon & Pick<Gateway, "mastM"> & Partial<Pick<Gateway, "cost">>,
): number {
  if (gateway.cost != null) return gateway.cost;
  const { prices } = plan;
  const { mast, services } = needsOf(plan, gateway);
  return (
    prices.gateway + (mast ? mastCost(prices, gateway.mastM) : 0) + (services ? prices.unservicedSite : 0)
  );
}

/** What the plan's hardware costs at the plan's prices. */
export function billOfMaterials(plan: Plan, units: UnitSystem = "metric"): Bill {
  const { prices } = plan;
  const lines: BillLine[] = [];
  const add = (item: string, quantity: number, unitCost: number) => {
    if (quantity > 0) lines.push({ item, quantity, unitCost, cost: quantity * unitCost });
  };
  const listPriced = plan.gateways.filter((gateway) => gateway.cost === null);
  const masts = Map.groupBy(
    listPriced.filter((gateway) => needsOf(plan, gateway).mast),
    (gateway) => gateway.mastM,
  );

  const nodes = plan.scatter.reduce((sum, scatter) => sum + scatter.count, plan.nodes.length);
  add("Sensor node", nodes, prices.node);
  add("Gateway", listPriced.length, prices.gateway);
  for (const [mastM, users] of [...masts].sort(([a], [b]) => a - b))
    add(`Mast, ${formatLength(mastM, "height", units)}`, users.length, mastCost(prices, mastM));
  const unserviced = listPriced.filter((gateway) => needsOf(plan, gateway).services);
  add("Power and backhaul", unserviced.length, prices.unservicedSite);
  for (const { name, cost } of plan.gateways) if (cost !== null) add(`Gateway ${name}, installed`, 1, cost);

  return { lines, total: sumOf(lines, (line) => line.cost), currency: prices.currency };
}

/** "$1,250", "1,250 EUR", or the bare number when the plan names no currency. */
export function formatCost(cost: number, currency: string): string {
  const amount = formatNumber(cost, Number.isInteger(cost) ? 0 : 2, true);
  return /\p{Sc}$/u.test(currency) ? currency + amount : `${amount} ${currency}`.trim();
}
