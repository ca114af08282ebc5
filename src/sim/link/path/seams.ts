/** Where the march holds. Elsewhere the term is delta-Bullington's, and at each seam the two blend in dB. */
import { clamp } from "../../base/numbers.ts";
import type { Stretch } from "../../geo/outlines.ts";
import { MARCH_RANGE_M, MAX_SLOPE } from "../march/march.ts";
import type { Cover } from "./covers.ts";

export const FAR_SEAM_M = 2500;
/** Each runs from where the march has no share to where it has all. */
const NEAR_M = [40, 50];
const FAR_M = [MARCH_RANGE_M, FAR_SEAM_M];
const SLOPE = [0.3, MAX_SLOPE];
const BUILDING_HEIGHTS = [4, 5];
/** Below this range the column's cells are too tall for a mast; above it the steps grow too many. */
const FREQUENCIES_MHZ = { min: 150, max: 2500 };

const ramp = (value: number, seam: number[]) => clamp((value - seam[0]) / (seam[1] - seam[0]), 0, 1);

export const marchHoldsAt = (frequencyMHz: number) =>
  frequencyMHz >= FREQUENCIES_MHZ.min && frequencyMHz <= FREQUENCIES_MHZ.max;

export const shareByDistance = (distanceM: number) =>
  Math.min(ramp(distanceM, NEAR_M), ramp(distanceM, FAR_M));

/** `slope` is that of the line from the mast's top to the node. */
export const shareBySlope = (slope: number) => ramp(Math.abs(slope), SLOPE);

export function shareByBuildings(buildings: readonly Stretch<Cover>[], distanceM: number): number {
  let share = 1;
  for (const { item, end } of buildings)
    share = Math.min(share, ramp(((1 - end) * distanceM) / item.heightM, BUILDING_HEIGHTS));
  return share;
}
