import { wrappedDeg } from "../../geo/angles.ts";
import { polygonsOf, type Boundary } from "../../geo/boundary.ts";
import { apartM, metresPerDegree, type LatLon } from "../../geo/geodesy.ts";
import { Outlines } from "../../geo/outlines.ts";
import type { MarkedSite, Plan } from "../../plan/plan.ts";
import { SAME_SITE_M } from "../cost.ts";

/** Gateways nearer than this are likely to share their power and backhaul, and what blocks their links. */
export const REDUNDANT_SPACING_M = 50;

/** A field's outline or hole, with the distance along it to each corner. */
export interface Edge {
  ring: number[][];
  alongM: number[];
}

export type Place = LatLon &
  ({ on: "marked"; site: MarkedSite } | { on: "edge"; edge: Edge; alongM: number } | { on: "inside" });

/** A test of whether a point lies in any of the boundaries. */
function withinAny(areas: readonly { boundary: Boundary }[]): (point: LatLon) => boolean {
  const outlines = new Outlines(areas);
  return (point) => outlines.at(point) !== undefined;
}

/** To about a centimetre, so that what is printed is what was simulated. */
export function roundPosition({ lat, lon }: LatLon): LatLon {
  return { lat: Math.round(lat * 1e7) / 1e7, lon: Math.round(lon * 1e7) / 1e7 };
}

/** `count` points on a circle, the first due north. */
export function around(centre: LatLon, radiusM: number, count: number): LatLon[] {
  const { eastM, northM } = metresPerDegree(centre.lat);
  return Array.from({ length: count }, (_, i) =>
    roundPosition({
      lat: centre.lat + (radiusM * Math.cos((2 * Math.PI * i) / count)) / northM,
      lon: wrappedDeg(centre.lon + (radiusM * Math.sin((2 * Math.PI * i) / count)) / eastM),
    }),
  ).filter(({ lat }) => Math.abs(lat) <= 90);
}

export function placeOnEdge(edge: Edge, distanceM: number): Place {
  const lengthM = edge.alongM.at(-1)!;
  const alongM = ((distanceM % lengthM) + lengthM) % lengthM;
  let [low, high] = [0, edge.alongM.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (edge.alongM[middle] <= alongM) low = middle;
    else high = middle;
  }
  const share = (alongM - edge.alongM[low]) / (edge.alongM[high] - edge.alongM[low]);
  const [lon, lat] = edge.ring[low].map((from, axis) => from + share * (edge.ring[high][axis] - from));
  return { ...roundPosition({ lat, lon }), on: "edge", edge, alongM };
}

/** Where a plan lets a new gateway stand. */
export class Land {
  readonly edges: Edge[];
  readonly isNoGo: (point: LatLon) => boolean;
  /** With no fields, all land counts as inside. */
  readonly isInside: (point: LatLon) => boolean;
  private readonly isBuilt: (point: LatLon) => boolean;
  private readonly plan: Plan;
  private readonly spacingM: number;

  constructor(plan: Plan, gatewaysPerNode: number) {
    this.edges = plan.fields.flatMap(({ boundary }) => polygonsOf(boundary).flat()).map(edgeOf);
    this.isNoGo = withinAny(plan.noGoAreas);
    this.isInside = plan.fields.length > 0 ? withinAny(plan.fields) : () => true;
    this.isBuilt = withinAny(plan.obstacles.filter(({ kind }) => kind === "building"));
    this.plan = plan;
    this.spacingM = gatewaySpacingM(gatewaysPerNode);
  }

  /** Whether a mast may go up at a point that is not a marked site. */
  isFree(point: LatLon): boolean {
    const { sites, gateways } = this.plan;
    return (
      !this.isNoGo(point) &&
      !this.isBuilt(point) &&
      isClearOf(point, sites) &&
      isClearOf(point, gateways, this.spacingM)
    );
  }

  /** The allowed places of the same kind one step away. */
  neighbours(place: Place, stepM: number): Place[] {
    if (place.on === "marked") return [];
    const places: Place[] =
      place.on === "edge"
        ? [-stepM, stepM].map((shiftM) => placeOnEdge(place.edge, place.alongM + shiftM))
        : around(place, stepM, 6)
            .filter(this.isInside)
            .map((point) => ({ ...point, on: "inside" }));
    return places.filter((other) => this.isFree(other));
  }
}

export function isClearOf(point: LatLon, others: readonly LatLon[], spacingM = SAME_SITE_M): boolean {
  return others.every(
    (other) => Math.abs(other.lat - point.lat) > 2e-5 * spacingM || apartM(other, point) > spacingM + 0.1,
  );
}

/** The least distance between two gateways of a plan. */
export function gatewaySpacingM(gatewaysPerNode: number): number {
  return gatewaysPerNode > 1 ? REDUNDANT_SPACING_M : SAME_SITE_M;
}

/** Drops each point that is too near to `fixed`, or to an earlier one that was kept, to stand in for it. */
export function keepApart<Point extends LatLon>(
  points: readonly Point[],
  fixed: readonly LatLon[] = [],
): Point[] {
  const kept: Point[] = [];
  for (const point of points)
    if (isClearOf(point, kept, REDUNDANT_SPACING_M) && isClearOf(point, fixed, REDUNDANT_SPACING_M))
      kept.push(point);
  return kept;
}

function edgeOf(ring: number[][]): Edge {
  const corners = ring.map(([lon, lat]) => ({ lat, lon }));
  let totalM = 0;
  return { ring, alongM: corners.map((corner, i) => (totalM += i && apartM(corners[i - 1], corner))) };
}
