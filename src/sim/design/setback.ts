import Flatbush from "flatbush";
import { polygonsOf } from "../geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../geo/geodesy.ts";
import { Outlines } from "../geo/outlines.ts";
import type { Plan } from "../plan/plan.ts";

/** How far a node keeps from edges by default: headlands are compacted, and soil maps are unsure at their lines. */
export const DEFAULT_SETBACK_M = 10;

type Land = Pick<Plan, "fields" | "zones" | "obstacles">;

/** Finds a point's distance to the nearest edge of a field, hole, soil zone or obstacle, up to `maxM`. */
export function edgeDistanceFinder(
  { fields, zones, obstacles }: Land,
  maxM: number,
): (point: LatLon) => number {
  const edges = [...fields, ...zones, ...obstacles]
    .flatMap(({ boundary }) => polygonsOf(boundary).flat())
    .flatMap((ring) => ring.slice(1).map((to, i) => [ring[i], to]));
  if (edges.length === 0) return () => maxM;
  const index = new Flatbush(edges.length);
  for (const [[x0, y0], [x1, y1]] of edges)
    index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  index.finish();

  return ({ lat, lon }) => {
    const { eastM, northM } = metresPerDegree(lat);
    const [dLon, dLat] = [maxM / eastM, maxM / northM];
    let nearestM = maxM;
    for (const i of index.search(lon - dLon, lat - dLat, lon + dLon, lat + dLat)) {
      const [from, to] = edges[i];
      const [x, y] = [(from[0] - lon) * eastM, (from[1] - lat) * northM];
      const [dx, dy] = [(to[0] - from[0]) * eastM, (to[1] - from[1]) * northM];
      const share = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      nearestM = Math.min(nearestM, Math.hypot(x + share * dx, y + share * dy));
    }
    return nearestM;
  };
}

/** Tests that a point lies in no obstacle, and at least `setbackM` from every edge. */
export function setbackTest(land: Land, setbackM: number): (point: LatLon) => boolean {
  const edgeDistanceM = edgeDistanceFinder(land, setbackM);
  const obstacles = new Outlines(land.obstacles);
  return (point) => edgeDistanceM(point) >= setbackM && !obstacles.at(point);
}
