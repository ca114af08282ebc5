import { RAD_PER_DEG } from "./angles.ts";
import { arcM } from "./arc.ts";
import type { LatLon } from "./geodesy.ts";

const EQUATOR_M = 6_378_137;
const ECCENTRICITY2 = 0.00669437999014;

/** A position on the WGS 84 ellipsoid in earth-centred metres, from which distances come cheaply. */
export interface Point3 {
  x: number;
  y: number;
  z: number;
}

export function earthCentred({ lat, lon }: LatLon): Point3 {
  const sine = Math.sin(lat * RAD_PER_DEG);
  const normalM = EQUATOR_M / Math.sqrt(1 - ECCENTRICITY2 * sine * sine);
  const axisM = normalM * Math.cos(lat * RAD_PER_DEG);
  return {
    x: axisM * Math.cos(lon * RAD_PER_DEG),
    y: axisM * Math.sin(lon * RAD_PER_DEG),
    z: normalM * (1 - ECCENTRICITY2) * sine,
  };
}

/** The chord, lengthened to an arc: within 2 cm of the geodesic up to 100 km, and far faster. */
export function groundDistanceM(a: Point3, b: Point3): number {
  return arcM(a.x - b.x, a.y - b.y, a.z - b.z);
}

/** The bearing from `from` to `to`, in radians clockwise from true north. */
export function bearingRad(from: Point3 & LatLon, to: Point3): number {
  const [dx, dy, dz] = [to.x - from.x, to.y - from.y, to.z - from.z];
  const [lat, lon] = [from.lat * RAD_PER_DEG, from.lon * RAD_PER_DEG];
  const [cos, sin] = [Math.cos(lon), Math.sin(lon)];
  return Math.atan2(dy * cos - dx * sin, dz * Math.cos(lat) - (dx * cos + dy * sin) * Math.sin(lat));
}

/** An end of a path, located once for all the paths that use it. */
export interface Place extends LatLon, Point3 {
  /** The place's column and row in the first grid of terrain, then in the second, and so on. */
  cells: number[];
}
