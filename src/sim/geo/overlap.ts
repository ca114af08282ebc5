// Turf clips in decimal arithmetic of any length, which takes seconds on a county's soils. Clipper works in whole
// numbers and is far quicker, but its rounding can make a sliver cross itself. Turf settles those.
import { bboxClip } from "@turf/bbox-clip";
import { intersect } from "@turf/intersect";
import { area, booleanOpWithPolyTree, ClipType, FillRule, PolyTree64, type PolyPath64 } from "clipper2-ts";
import { boundaryOf, boundsOf, polygonsOf, type Boundary } from "./boundary.ts";
import { boundaryFault } from "./crossing.ts";
import { widened } from "./tiles.ts";

/** A unit is about a tenth of a millimetre. */
const UNITS_PER_DEG = 1e9;

/** The ground that lies in both, to a tenth of a millimetre. Null if there is none. */
export function overlapOf(first: Boundary, second: Boundary): Boundary | null {
  // A map unit or a block of fields may run on for miles.
  const nearFirst = cutToBoxOf(first, second, 1);
  const nearSecond = nearFirst && cutToBoxOf(second, nearFirst, 2);
  if (!nearSecond) return null;
  const rounded = roundedOverlap(nearFirst, nearSecond);
  if (!rounded || !boundaryFault(rounded)) return rounded;
  const features = [nearFirst, nearSecond].map((geometry) => ({
    type: "Feature" as const,
    geometry,
    properties: {},
  }));
  return intersect({ type: "FeatureCollection", features })?.geometry ?? null;
}

/** Quick, but it leaves doubled edges along the box. The margin keeps those clear of the overlap. */
function cutToBoxOf(boundary: Boundary, other: Boundary, marginM: number): Boundary | null {
  const { west, south, east, north } = widened(boundsOf([{ boundary: other }])!, marginM);
  const cut = polygonsOf(bboxClip(boundary, [west, south, east, north]).geometry as Boundary);
  return boundaryOf(cut.filter((rings) => rings.length > 0));
}

function roundedOverlap(first: Boundary, second: Boundary): Boundary | null {
  // Counting from a corner keeps Clipper's products small enough for ordinary numbers.
  const [x0, y0] = polygonsOf(first)[0][0][0].map((deg) => Math.round(deg * UNITS_PER_DEG));
  const pathsOf = (boundary: Boundary) =>
    polygonsOf(boundary).flatMap((rings) =>
      rings.map((ring, index) => {
        const path = ring.map(([lon, lat]) => ({
          x: Math.round(lon * UNITS_PER_DEG) - x0,
          y: Math.round(lat * UNITS_PER_DEG) - y0,
        }));
        // A hole must wind against its outline, whichever way the file drew it.
        return area(path) > 0 === (index === 0) ? path : path.reverse();
      }),
    );
  const tree = new PolyTree64();
  booleanOpWithPolyTree(ClipType.Intersection, pathsOf(first), pathsOf(second), tree, FillRule.NonZero);

  const childrenOf = (parent: PolyPath64) => Array.from({ length: parent.count }, (_, i) => parent.child(i));
  const ringOf = ({ poly }: PolyPath64) =>
    [...poly!, poly![0]].map(({ x, y }) => [(x + x0) / UNITS_PER_DEG, (y + y0) / UNITS_PER_DEG]);
  const polygonsIn = (parent: PolyPath64): number[][][][] =>
    childrenOf(parent).flatMap((outline) => {
      const holes = childrenOf(outline);
      return [[outline, ...holes].map(ringOf), ...holes.flatMap(polygonsIn)];
    });
  return boundaryOf(polygonsIn(tree));
}
