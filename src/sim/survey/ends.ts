import { course, type LatLon } from "../geo/geodesy.ts";
import type { Gateway, PlanNode } from "../plan/plan.ts";
import type { Receiver, Sender } from "../plan/schema/survey.ts";

/** What a measurement keeps of the node that sent it. */
export function senderOf(node: PlanNode): Sender {
  const { lat, lon, depthM, antenna, bearingDeg, antennaHeightM, gainDbi, txDbm } = node;
  return { lat, lon, depthM, antenna, bearingDeg, antennaHeightM, gainDbi, txDbm };
}

export function receiverOf(gateway: Gateway): Receiver {
  const { lat, lon, mastM, gainDbi, cableLossDb, bearingDeg, beamWidthDeg } = gateway;
  return { lat, lon, mastM, gainDbi, cableLossDb, ...(bearingDeg !== null && { bearingDeg, beamWidthDeg }) };
}

export const isBuried = ({ depthM, antennaHeightM }: Pick<Sender, "depthM" | "antennaHeightM">) =>
  !antennaHeightM && depthM > 0;

/** A move within a handheld receiver's error leaves a radio where it was. */
const SAME_PLACE_M = 5;

/** Leaves out the power, gain and cable, which change a link's budget but not its path. */
const withoutBudget = <End extends LatLon>(end: End) => ({ ...end, txDbm: 0, gainDbi: 0, cableLossDb: 0 });

/** Whether a radio's signal still takes the path that it took. */
export const isSamePath = <End extends LatLon>(then: End, now: End) =>
  isUnchanged(withoutBudget(then), withoutBudget(now));

/** Whether a radio still stands, and is set up, as it was. */
export function isUnchanged<End extends LatLon>(then: End, now: End): boolean {
  const keys = Object.keys({ ...then, ...now }) as (keyof End)[];
  if (!keys.every((key) => key === "lat" || key === "lon" || then[key] === now[key])) return false;
  return (then.lat === now.lat && then.lon === now.lon) || course(then, now).distanceM <= SAME_PLACE_M;
}
