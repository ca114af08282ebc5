import { booleanPointInPolygon } from "@turf/boolean-point-in-polygon";
import { ringAreaM2, type LatLon } from "./geodesy.ts";

/** GeoJSON: positions are [lon, lat], rings are closed, and a polygon's first ring is its outline. */
export type Boundary =
  { type: "Polygon"; coordinates: number[][][] } | { type: "MultiPolygon"; coordinates: number[][][][] };

/** Degrees on WGS 84. */
export interface Bounds {
  west: number;
  south: number;
  east: number;
  north: number;
}

export function polygonsOf(boundary: Boundary): number[][][][] {
  return boundary.type === "Polygon" ? [boundary.coordinates] : boundary.coordinates;
}

/** The inverse of `polygonsOf`. Null when there are none. */
export function boundaryOf(polygons: number[][][][]): Boundary | null {
  if (polygons.length === 0) return null;
  return polygons.length > 1
    ? { type: "MultiPolygon", coordinates: polygons }
    : { type: "Polygon", coordinates: polygons[0] };
}

/** Geodesic area, holes subtracted. */
export function areaM2(boundary: Boundary): number {
  let totalM2 = 0;
  for (const rings of polygonsOf(boundary))
    for (const [index, ring] of rings.entries()) totalM2 += (index === 0 ? 1 : -1) * ringAreaM2(ring);
  return totalM2;
}

export function contains(boundary: Boundary, point: LatLon): boolean {
  return booleanPointInPolygon([point.lon, point.lat], boundary);
}

/** The box around positions and boundaries, or null when there are none. */
export function boundsOf(items: Iterable<LatLon | { boundary: Boundary }>): Bounds | null {
  const box = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  const include = (lon: number, lat: number) => {
    box.west = Math.min(box.west, lon);
    box.east = Math.max(box.east, lon);
    box.south = Math.min(box.south, lat);
    box.north = Math.max(box.north, lat);
  };
  for (const item of items) {
    if (!("boundary" in item)) include(item.lon, item.lat);
    else
      for (const [outline] of polygonsOf(item.boundary)) for (const [lon, lat] of outline) include(lon, lat);
  }
  return box.west <= box.east ? box : null;
}
