import { contains, polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { isInView, pixelsApart, toPixel, type View } from "../canvas/view.ts";

/** A corner of a boundary or, with `midpoint`, the middle of the edge that follows that corner. */
export interface Handle {
  polygon: number;
  ring: number;
  index: number;
  midpoint: boolean;
}

const latLonOf = ([lon, lat]: number[]): LatLon => ({ lat, lon });
const closeRing = (corners: number[][]) => [...corners, corners[0]];

export function ringOf(points: LatLon[]): number[][] {
  return closeRing(points.map(({ lat, lon }) => [lon, lat]));
}

/** In order around each ring. */
export function handlesOf(boundary: Boundary): Handle[] {
  return polygonsOf(boundary).flatMap((rings, polygon) =>
    rings.flatMap((corners, ring) =>
      corners
        .slice(1)
        .flatMap((_, index) => [false, true].map((midpoint) => ({ polygon, ring, index, midpoint }))),
    ),
  );
}

/** Null when the boundary has changed and has no such handle. */
export function positionOf(boundary: Boundary, { polygon, ring, index, midpoint }: Handle): LatLon | null {
  const [from, to] = polygonsOf(boundary)[polygon]?.[ring]?.slice(index, index + 2) ?? [];
  if (!to) return null;
  return latLonOf(midpoint ? [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2] : from);
}

/** The handles that there is room to show. A surveyed boundary has more of them as the user zooms in. */
export function handlesInView(view: View, boundary: Boundary) {
  const shown = [];
  let last = { x: Infinity, y: Infinity };
  for (const handle of handlesOf(boundary)) {
    const pixel = toPixel(view, positionOf(boundary, handle)!);
    const crowded = handle.midpoint
      ? pixelsApart(pixel, toPixel(view, positionOf(boundary, { ...handle, midpoint: false })!)) < 20
      : pixelsApart(pixel, last) < 10;
    if (crowded || !isInView(view, pixel)) continue;
    shown.push({ handle, pixel });
    last = pixel;
  }
  return shown;
}

function withPolygons(boundary: Boundary, polygons: number[][][][]): Boundary {
  return boundary.type === "Polygon"
    ? { type: "Polygon", coordinates: polygons[0] }
    : { type: "MultiPolygon", coordinates: polygons };
}

/** Moving a midpoint makes a new corner there. */
export function moveCorner(boundary: Boundary, handle: Handle, to: LatLon): Boundary {
  const polygons = polygonsOf(boundary);
  const corners = polygons[handle.polygon][handle.ring].slice(0, -1);
  if (handle.midpoint) corners.splice(handle.index + 1, 0, [to.lon, to.lat]);
  else corners[handle.index] = [to.lon, to.lat];
  const rings = polygons[handle.polygon].with(handle.ring, closeRing(corners));
  return withPolygons(boundary, polygons.with(handle.polygon, rings));
}

/** A hole or a part goes with its third-last corner. Null when that would leave no land. */
export function removeCorner(boundary: Boundary, { polygon, ring, index }: Handle): Boundary | null {
  const polygons = polygonsOf(boundary);
  const rings = polygons[polygon];
  const corners = rings[ring].slice(0, -1).toSpliced(index, 1);
  if (corners.length >= 3)
    return withPolygons(boundary, polygons.with(polygon, rings.with(ring, closeRing(corners))));
  if (ring > 0) return withPolygons(boundary, polygons.with(polygon, rings.toSpliced(ring, 1)));
  return polygons.length > 1 ? withPolygons(boundary, polygons.toSpliced(polygon, 1)) : null;
}

/** Cuts the hole from the part that holds its first corner. */
export function addHole(boundary: Boundary, corners: LatLon[]): Boundary {
  const polygons = polygonsOf(boundary);
  const holds = (coordinates: number[][][]) => contains({ type: "Polygon", coordinates }, corners[0]);
  const part = Math.max(0, polygons.findIndex(holds));
  return withPolygons(boundary, polygons.with(part, [...polygons[part], ringOf(corners)]));
}

export function mapCorners(boundary: Boundary, move: (corner: LatLon) => LatLon): Boundary {
  const moved = (ring: number[][]) => ringOf(ring.slice(0, -1).map((corner) => move(latLonOf(corner))));
  return withPolygons(
    boundary,
    polygonsOf(boundary).map((rings) => rings.map(moved)),
  );
}
