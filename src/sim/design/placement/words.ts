import { formatLength, formatNumber, type UnitSystem } from "../../base/units.ts";
import { counted, listed } from "../../base/words.ts";
import { compassPoint } from "../../geo/angles.ts";
import { course, type LatLon } from "../../geo/geodesy.ts";
import { formatCost } from "../cost.ts";
import { NODE_CHANGE_KINDS } from "./options.ts";
import type { NodeChange, PlacedGateway, Placement } from "./result.ts";

const CHANGE_NOUNS = { flat: "flat antenna", post: "post", move: "moved node" };

/** "38 of 42 nodes", or "91.5% of the area". A share is rounded down, so that 100% means all. */
export function coveredInWords({ basis, total }: Placement, covered: number): string {
  if (basis === "nodes") return `${formatNumber(covered)} of ${counted(total, "node")}`;
  return `${formatNumber(Math.floor((1000 * covered) / total) / 10, 1)}% of the area`;
}

export function standingInWords({ on, site, bearingDeg }: PlacedGateway): string {
  const standing = { marked: `at ${site}`, edge: "on a field's edge", inside: "on open ground" }[on];
  return bearingDeg === null ? standing : `${standing}, facing ${bearingDeg}°`;
}

/** "Lay flat, pointing 120°". `from` is the node before the change. */
export function changeInWords(
  change: NodeChange,
  from: LatLon & { depthM: number },
  units: UnitSystem,
): string {
  if (change.kind === "post")
    return `Put on a post of ${formatLength(change.antennaHeightM, "height", units)}`;
  const deeper = change.depthM > from.depthM ? `, ${formatLength(change.depthM, "depth", units)} deep` : "";
  if (change.kind === "flat") return `Lay flat, pointing ${change.bearingDeg}°${deeper}`;
  const { distanceM, bearingDeg } = course(from, change);
  return `Move ${formatLength(distanceM, "distance", units)} ${compassPoint(bearingDeg)}${deeper}`;
}

/** "Added 2 gateways and changed 9 nodes". */
export function appliedInWords({ gateways, nodeChanges }: Placement): string {
  if (gateways.length === 0 && nodeChanges.length > 0)
    return `Changed ${counted(nodeChanges.length, "node")}`;
  const changed = nodeChanges.length > 0 ? ` and changed ${counted(nodeChanges.length, "node")}` : "";
  return `Added ${counted(gateways.length, "gateway")}${changed}`;
}

export function missesTarget({ covered, needed }: Placement): boolean {
  return needed !== null && covered < needed;
}

/** What the plan achieves, in a sentence or two. */
export function outcomeInWords(placement: Placement): string {
  const { gateways, nodeChanges, covered, reliable, needed, basis, moisture, gatewaysPerNode } = placement;
  const countOf = (kind: NodeChange["kind"]) => nodeChanges.filter((change) => change.kind === kind).length;
  const built = listed([
    gateways.length === 0 ? "no new gateway" : counted(gateways.length, "new gateway"),
    ...NODE_CHANGE_KINDS.filter(countOf).map((kind) => counted(countOf(kind), CHANGE_NOUNS[kind])),
  ]);
  const one = basis === "area" || covered === 1;
  const unproved = basis === "nodes" && !placement.simulated;
  const state = unproved
    ? `${one ? "has" : "have"} the signal`
    : gatewaysPerNode > 1
      ? `${one ? "has" : "have"} a reliable link to two gateways`
      : `${one ? "is" : "are"} reliable`;
  const why =
    gatewaysPerNode > 1 ? "with one gateway or more" : "counting those with too short a battery life";
  return [
    `With ${built}, ${coveredInWords(placement, covered)} ${state} in ${moisture} soil.`,
    missesTarget(placement) && `That misses the target of ${coveredInWords(placement, needed!)}.`,
    reliable > covered &&
      (gatewaysPerNode > 1 || placement.blockers.some(({ code }) => code === "battery")) &&
      `In all, ${formatNumber(reliable)} ${reliable === 1 ? "is" : "are"} reliable, ${why}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** How near a design's cost is to the least possible. */
function costBoundInWords(
  { cost, costLowerBound, candidates, addedForTraffic }: Placement,
  currency: string,
): string {
  const among = `Among the ${counted(candidates, "choice")} of site and mast tried,`;
  if (cost - costLowerBound! < 0.005) return `${among} no design does as much for less.`;
  const traffic =
    addedForTraffic > 0
      ? ` This one has ${counted(addedForTraffic, "extra gateway")} because readings were being lost.`
      : "";
  return `${among} no design can do as much for less than ${formatCost(Math.floor(costLowerBound!), currency)}.${traffic}`;
}

/** How near the plan is to the best one possible. */
export function boundInWords(placement: Placement, currency: string): string {
  if (placement.costLowerBound !== null) return costBoundInWords(placement, currency);
  const { gateways, lowerBound, needed, covered, mostCovered, candidates, addedForTraffic } = placement;
  if (gateways.length === 0) return "";
  const among = `Among the ${counted(candidates, "choice")} of site and mast tried,`;
  const gap = gateways.length - lowerBound;
  if (needed === null) {
    const best =
      covered >= mostCovered
        ? `${among} no plan of this size does better.`
        : `${among} no plan of this size can reach more than ${coveredInWords(placement, mostCovered)}.`;
    const spare = gap > 0 && covered === mostCovered;
    return spare ? `${best} Reaching as much takes at least ${counted(lowerBound, "new gateway")}.` : best;
  }
  if (gap <= 0)
    return `${among} no smaller plan ${missesTarget(placement) ? "has the signal to reach as far" : "meets the target"}.`;
  const traffic =
    addedForTraffic > 0 ? ` It has ${addedForTraffic} extra because readings were being lost.` : "";
  return `${among} no plan can do with fewer than ${counted(lowerBound, "new gateway")}, so this one has at most ${gap} too many.${traffic}`;
}
