import { formatChance, formatDer, formatFloor } from "../../base/figures.ts";
import { formatLength, formatNumber, type UnitSystem } from "../../base/units.ts";
import { TILLAGE_CLEARANCE_M } from "../../plan/tillage.ts";
import type { Advice, DepthLimit, NodeAdvice } from "./types.ts";

const LIMITS: Record<NonNullable<NodeAdvice["limit"]>, string> = {
  signal: "Its signal is too weak.",
  traffic: "Its signal is strong enough, but too many of its readings are lost to traffic.",
  terrainGap:
    "Its path crosses a gap in the terrain, so its signal is not sure. Import terrain that covers the path.",
  noReadings: "It took no reading in the simulated time. Simulate a longer time.",
  noGateway: "The plan has no gateway yet.",
};

const NOT_HEARD =
  "It is predicted to be reliable, but was not heard on site. Check the radio and measure again, or calibrate.";

/** What holds the node back, and what is left to do when no single change cures it. */
export function limitInWords({ limit, advice, tested }: NodeAdvice): string {
  if (limit === null) return tested === "notHeard" ? NOT_HEARD : "";
  const incurable = (limit === "signal" || limit === "traffic") && !advice.some(({ enough }) => enough);
  const rest =
    advice.length > 0 ? "combine several, or add a gateway nearer to it" : "add a gateway nearer to it";
  return `${LIMITS[limit]}${incurable ? ` No single change cures it: ${rest}.` : ""}`;
}

/** "+6 dB, to a headroom of 12 dB and a chance of 80%", or "DER 0.61 to 0.93". */
export function gainInWords(advice: Advice, node: Pick<NodeAdvice, "der">): string {
  const { gainDb, headroomDb, chance, simulated } = advice;
  if (gainDb === null) return `DER ${formatDer(node.der)} to ${formatDer(simulated!.der)}`;
  const gain = `${gainDb > -0.5 ? "+" : ""}${formatNumber(gainDb)} dB`;
  return `${gain}, to a headroom of ${formatFloor(headroomDb, 0)} dB and a chance of ${formatChance(chance)}`;
}

export function effectInWords({ enough, simulated }: Advice): string {
  if (enough) return simulated ? "Makes it reliable" : "Restores its margin";
  return simulated?.status === "reliable" ? "Works, with no room for error" : "Helps, but not enough";
}

/** How deep the node can go, in a sentence. Empty when no depth works or depth makes no difference. */
export function deepestInWords({ deepest, tillageDepthM }: DepthLimit, units: UnitSystem): string {
  if (!deepest) return "";
  const depth = (lengthM: number) => formatLength(lengthM, "depth", units);
  const tillage =
    tillageDepthM > 0 && deepest.depthM < tillageDepthM + TILLAGE_CLEARANCE_M - 1e-9
      ? `, which is not clear of the tillage depth of ${depth(tillageDepthM)}`
      : "";
  return `It keeps its margin down to ${deepest.orMore ? "at least " : ""}${depth(deepest.depthM)}${tillage}.`;
}
