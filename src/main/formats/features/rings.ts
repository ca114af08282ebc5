import { booleanPointInPolygon } from "@turf/boolean-point-in-polygon";
import Flatbush from "flatbush";
import type { Position } from "geojson";
import { InputError } from "../../../sim/base/errors.ts";
import { polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";

export const samePosition = (a: Position, b: Position) => a[0] === b[0] && a[1] === b[1];

export function closeRing(ring: Position[]): Position[] {
  return ring.length === 0 || samePosition(ring[0], ring.at(-1)!) ? ring : [...ring, ring[0]];
}

/** In the plane, and positive when the ring runs anticlockwise. */
export function signedArea(ring: Position[]): number {
  let twice = 0;
  for (let at = 2; at < ring.length; at++) {
    const [[x0, y0], [x1, y1], [x2, y2]] = [ring[0], ring[at - 1], ring[at]];
    twice += (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
  }
  return twice / 2;
}

export function boxOf(runs: Iterable<Position[]>): [minX: number, minY: number, maxX: number, maxY: number] {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const run of runs)
    for (const position of run) {
      minX = Math.min(minX, position[0]);
      maxX = Math.max(maxX, position[0]);
      minY = Math.min(minY, position[1]);
      maxY = Math.max(maxY, position[1]);
    }
  return [minX, minY, maxX, maxY];
}

/** Corners visited for one feature: enough for 1,000 holes in an outline of 50,000. */
const MAX_WORK = 1e8;
const WORK_PER_CANDIDATE = 20;

/**
 * Loose rings as polygons: one that lies in an outline is its hole, and one in a hole is an island.
 * The direction in which a ring runs is not trusted, since many programs get it wrong; `mayBeHole` can
 * keep a ring an outline wherever it lies.
 */
export function nestRings(
  loose: Position[][],
  mayBeHole: (ring: Position[], outline: Position[]) => boolean = () => true,
): Position[][][] {
  if (loose.length < 2) return loose.map((ring) => [ring]);
  const rings = loose.map((ring) => ({
    ring: closeRing(ring),
    area: Math.abs(signedArea(ring)),
    box: boxOf([ring]),
  }));
  const index = new Flatbush(rings.length);
  for (const { box } of rings) index.add(...box);
  index.finish();

  let work = 0;
  const spend = (steps: number) => {
    if ((work += steps) <= MAX_WORK) return true;
    throw new InputError(
      "A feature has too many rings inside one another. Split or simplify it, and export it again.",
    );
  };
  const polygons = new Map<number, Position[][]>();
  for (const at of [...rings.keys()].sort((a, b) => rings[b].area - rings[a].area)) {
    const { ring, area, box } = rings[at];
    const around = index
      .search(
        box[0],
        box[1],
        box[0],
        box[1],
        (other) => spend(WORK_PER_CANDIDATE) && rings[other].area > area,
      )
      .sort((a, b) => rings[a].area - rings[b].area)
      .find((other) => spend(rings[other].ring.length) && liesIn(ring, rings[other].ring));
    const polygon = around === undefined ? undefined : polygons.get(around);
    if (polygon && mayBeHole(ring, polygon[0])) polygon.push(ring);
    else polygons.set(at, [ring]);
  }
  return [...polygons].sort(([a], [b]) => a - b).map(([, polygon]) => polygon);
}

/** Judged by a few corners, since a hole may touch its outline. */
function liesIn(ring: Position[], outline: Position[]): boolean {
  if (outline.length < 4) return false;
  const polygon = { type: "Polygon" as const, coordinates: [outline] };
  const corners = [0, 1, 2].map((third) => ring[Math.floor((third * (ring.length - 1)) / 3)]);
  return (
    corners.every((corner) => booleanPointInPolygon(corner, polygon)) &&
    corners.some((corner) => booleanPointInPolygon(corner, polygon, { ignoreBoundary: true }))
  );
}

/** Outlines anticlockwise and holes clockwise, as GeoJSON and KML ask. */
export function rightHanded(boundary: Boundary): Boundary {
  const polygons = polygonsOf(boundary).map((rings) =>
    rings.map((ring, at) => (signedArea(ring) > 0 === (at === 0) ? ring : ring.toReversed())),
  );
  return boundary.type === "Polygon"
    ? { type: "Polygon", coordinates: polygons[0] }
    : { type: "MultiPolygon", coordinates: polygons };
}
