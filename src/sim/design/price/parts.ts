// What each node and gateway is made of, and what those parts cost. The bill and the optimiser both ask here.
import { course, type LatLon } from "../../geo/geodesy.ts";
import { DEVICE_PRESETS } from "../../lorawan/presets.ts";
import type { Mounting } from "../../plan/mounting.ts";
import type { Gateway, MarkedSite, NodeSetup, Plan, Prices } from "../../plan/plan.ts";
import { SAMPLE_MASTS, SAMPLE_PRICES, type SampleKey } from "../../plan/schema/siting.ts";

/** A gateway this near a marked site stands on it. */
export const SAME_SITE_M = 5;

/** In the order of a bill. "whole" is a gateway with an installed cost of its own. */
export const PART_KINDS = [
  "device",
  "mounting",
  "gateway",
  "antenna",
  "mast",
  "power",
  "whole",
  "labour",
] as const;

export interface Price {
  unitCost: number;
  /** It is still the made-up price that a plan starts with. */
  sample: boolean;
}

export interface Part extends Price {
  kind: (typeof PART_KINDS)[number];
  name: string;
  heightM?: number;
}

export type PricedGateway = LatLon & Pick<Gateway, "mastM"> & Partial<Gateway>;
type Mast = Prices["masts"][number];

export const ownPrice = (unitCost: number): Price => ({ unitCost, sample: false });

export const priceOf = (prices: Prices, key: SampleKey): Price => ({
  unitCost: prices[key],
  sample: prices[key] === SAMPLE_PRICES[key] && !prices.confirmed.includes(key),
});

export const isSampleMast = ({ cost, sample }: Mast) =>
  sample ?? SAMPLE_MASTS.some((mast) => mast.cost === cost);

/** The cheapest listed mast that is tall enough. Above the list, the tallest one's price grows with height. */
export function mastPrice({ masts }: Prices, mastM: number): Price {
  const tallEnough = masts.filter((mast) => mast.mastM >= mastM - 1e-6);
  const mast =
    tallEnough.length > 0
      ? tallEnough.reduce((a, b) => (b.cost < a.cost ? b : a))
      : masts.reduce((a, b) => (b.mastM > a.mastM ? b : a));
  const unitCost = tallEnough.length > 0 ? mast.cost : (mast.cost * mastM) / mast.mastM;
  return { unitCost, sample: isSampleMast(mast) };
}

function modelPrice(models: Prices["devices"], name: string | null | undefined): Price | undefined {
  const model = models.find((each) => each.name === name);
  return model && ownPrice(model.cost);
}

const labour = (name: string, unitCost: number): Part[] =>
  unitCost > 0 ? [{ kind: "labour", name, ...ownPrice(unitCost) }] : [];

export const deviceNameOf = ({ device }: Pick<NodeSetup, "device">) => device ?? DEVICE_PRESETS[0].name;

/** A node's parts but for its mounting. */
export function deviceParts(prices: Prices, node: Pick<NodeSetup, "device">): Part[] {
  const price = modelPrice(prices.devices, deviceNameOf(node)) ?? priceOf(prices, "node");
  const name = deviceNameOf(node) === DEVICE_PRESETS[0].name ? "Sensor" : `Sensor: ${node.device}`;
  return [{ kind: "device", name, ...price }, ...labour("Installing a sensor", prices.nodeLabour)];
}

export function mountingParts(prices: Prices, mounting: Mounting, heightM?: number): Part[] {
  if (mounting === "flat")
    return [{ kind: "mounting", name: "Flat antenna", ...priceOf(prices, "flatAntenna") }];
  if (mounting !== "post") return [];
  return [
    { kind: "mounting", name: "Post", heightM, ...priceOf(prices, "post") },
    ...labour("Setting a post", prices.postLabour),
  ];
}

export function markedSiteAt({ sites }: Plan, gateway: LatLon): MarkedSite | undefined {
  let site: MarkedSite | undefined;
  let nearestM = SAME_SITE_M;
  for (const other of sites) {
    if (Math.abs(other.lat - gateway.lat) > 1e-3) continue;
    const { distanceM } = course(other, gateway);
    if (distanceM < nearestM) [site, nearestM] = [other, distanceM];
  }
  return site;
}

export const powerOf = (gateway: PricedGateway, site: MarkedSite | undefined) =>
  gateway.power ?? (site?.serviced ? "mains" : "solar");

/** A marked site saves the mast if it is tall enough, and power and backhaul if it has them. */
export function gatewayParts(plan: Plan, gateway: PricedGateway): Part[] {
  const { prices } = plan;
  const { model, mastM, bearingDeg } = gateway;
  const site = markedSiteAt(plan, gateway);
  const price = modelPrice(prices.gatewayModels, model) ?? priceOf(prices, "gateway");
  const parts: Part[] = [{ kind: "gateway", name: model ? `Gateway: ${model}` : "Gateway", ...price }];
  if (bearingDeg != null)
    parts.push({ kind: "antenna", name: "Sector antenna", ...ownPrice(prices.sectorAntenna) });
  if ((site?.mastM ?? 0) < mastM - 1e-6)
    parts.push({ kind: "mast", name: "Mast", heightM: mastM, ...mastPrice(prices, mastM) });
  const services = priceOf(prices, "unservicedSite");
  if (powerOf(gateway, site) === "solar")
    parts.push({ kind: "power", name: "Solar power and internet link", ...services });
  else if (!site?.serviced)
    parts.push({
      kind: "power",
      name: "Mains connection and internet link",
      ...(prices.mainsConnection === null ? services : ownPrice(prices.mainsConnection)),
    });
  return [...parts, ...labour("Installing a gateway", prices.gatewayLabour)];
}
