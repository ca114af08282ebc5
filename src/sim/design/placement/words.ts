import { formatNumber } from "../../base/units.ts";
import { counted } from "../../base/words.ts";
import type { PlacedGateway, Placement } from "./result.ts";

/** "38 of 42 nodes", or "91.5% of the area". A share is rounded down, so that 100% means all. */
export function coveredInWords({ basis, total }: Placement, covered: number): string {
  if (basis === "nodes") return `${formatNumber(covered)} of ${counted(total, "node")}`;
  return `${formatNumber(Math.floor((1000 * covered) / total) / 10, 1)}% of the area`;
}

export function standingInWords({ on, site }: PlacedGateway): string {
  return { marked: `at ${site}`, edge: "on a field's edge", inside: "on open ground" }[on];
}

export function missesTarget({ covered, needed }: Placement): boolean {
  return needed !== null && covered < needed;
}

/** What the plan achieves, in a sentence or two. */
export function outcomeInWords(placement: Placement): string {
  const { gateways, covered, needed, basis, moisture } = placement;
  const built = gateways.length === 0 ? "no new gateway" : counted(gateways.length, "new gateway");
  const verb = basis === "area" || covered === 1 ? "is" : "are";
  const outcome = `With ${built}, ${coveredInWords(placement, covered)} ${verb} reliable in ${moisture} soil.`;
  return missesTarget(placement)
    ? `${outcome} That misses the target of ${coveredInWords(placement, needed!)}.`
    : outcome;
}

/** How near the plan is to the best one possible. */
export function boundInWords(placement: Placement): string {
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
