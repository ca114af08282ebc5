import geographiclib from "geographiclib-geodesic";
import { RAD_PER_DEG, wrappedDeg } from "./angles.ts";

const { Geodesic } = geographiclib;

/** Degrees on WGS 84. */
export interface LatLon {
  lat: number;
  lon: number;
}

/** The geodesic from `from` to `to`; the bearing is clockwise from true north at `from`. */
export function course(from: LatLon, to: LatLon): { distanceM: number; bearingDeg: number } {
  const line = Geodesic.WGS84.Inverse(from.lat, from.lon, to.lat, to.lon);
  return { distanceM: line.s12!, bearingDeg: (line.azi1! + 360) % 360 };
}

export function destination(from: LatLon, bearingDeg: number, distanceM: number): LatLon {
  const line = Geodesic.WGS84.Direct(from.lat, from.lon, bearingDeg, distanceM);
  return { lat: line.lat2!, lon: line.lon2! };
}

/** The unsigned geodesic area inside a ring of [lon, lat] positions. */
export function ringAreaM2(ring: readonly number[][]): number {
  const polygon = Geodesic.WGS84.Polygon(false);
  for (const [lon, lat] of ring) polygon.AddPoint(lat, lon);
  return Math.abs(polygon.Compute(false, true).area!);
}

/** The length of one degree east and north at a latitude, from the ellipsoid's radii of curvature. */
export function metresPerDegree(lat: number): { eastM: number; northM: number } {
  const { a, f } = Geodesic.WGS84;
  const e2 = f * (2 - f);
  const w2 = 1 - e2 * Math.sin(lat * RAD_PER_DEG) ** 2;
  return {
    eastM: (RAD_PER_DEG * a * Math.cos(lat * RAD_PER_DEG)) / Math.sqrt(w2),
    northM: (RAD_PER_DEG * a * (1 - e2)) / w2 ** 1.5,
  };
}

/** The distance between two nearby places, on a plane. It is far quicker than `course`. */
export function apartM(a: LatLon, b: LatLon): number {
  const { eastM, northM } = metresPerDegree((a.lat + b.lat) / 2);
  return Math.hypot(wrappedDeg(a.lon - b.lon) * eastM, (a.lat - b.lat) * northM);
}
