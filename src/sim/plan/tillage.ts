import { toDecimals } from "../base/numbers.ts";
import type { LatLon } from "../geo/geodesy.ts";
import { Outlines } from "../geo/outlines.ts";
import type { Plan } from "./plan.ts";

/** Finds how deep the ground is worked at a point: the deepest of the fields there, and 0 outside them. */
export function tillageFinder(plan: Plan): (point: LatLon) => number {
  const tilled = plan.fields.filter(({ tillageDepthM }) => tillageDepthM > 0);
  const fields = new Outlines(tilled.sort((a, b) => b.tillageDepthM - a.tillageDepthM));
  return (point) => fields.at(point)?.tillageDepthM ?? 0;
}

/** Nothing is proposed nearer than this to the depth that implements reach. */
export const TILLAGE_CLEARANCE_M = 0.05;

/** Finds the shallowest depth at which a node may be proposed at a point. */
export function minDepthFinder(plan: Plan): (point: LatLon) => number {
  const tillageAt = tillageFinder(plan);
  return (point) => toDecimals(tillageAt(point) + TILLAGE_CLEARANCE_M, 3);
}
