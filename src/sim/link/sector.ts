import { RAD_PER_DEG, wrappedDeg } from "../geo/angles.ts";
import { bearingRad, type Place } from "../geo/place.ts";
import type { GatewayEnd } from "./link-types.ts";

const MAX_SECTOR_LOSS_DB = 25;

/** What a gateway's sector antenna loses towards a node: 3 dB at the edges of its beam. 0 for an omni. */
export function sectorLossDb({ bearingDeg, beamWidthDeg }: GatewayEnd, from: Place, node: Place): number {
  if (bearingDeg == null || beamWidthDeg === undefined) return 0;
  const offDeg = wrappedDeg(bearingRad(from, node) / RAD_PER_DEG - bearingDeg);
  return Math.min(12 * (offDeg / beamWidthDeg) ** 2, MAX_SECTOR_LOSS_DB);
}
