import Flatbush from "flatbush";
import { polygonsOf, type Boundary } from "../../sim/geo/boundary.ts";
import { boundaryFault } from "../../sim/geo/crossing.ts";
import { metresPerDegree } from "../../sim/geo/geodesy.ts";
import { closeRing, samePosition, signedArea } from "../formats/features/rings.ts";

type Ring = number[][];

/** A loop is a knot up to this size, and this share of the ring. A larger one may be land, so the user must decide. */
const MAX_KNOT = { areaM2: 500, areaShare: 0.02, lengthM: 500, lengthShare: 0.4 };
/** Each pass starts elsewhere on the ring, since a knot may lie across its first corner. */
const PASSES = 4;

/** A boundary that crosses itself only in small loops, without them. Undefined if there is nothing to mend or too much. */
export function cutKnots(boundary: Boundary): Boundary | undefined {
  const isRing = (ring: Ring) => ring.length > 4;
  if (
    !polygonsOf(boundary).every((rings) => rings.every((ring) => ring.length > 3)) ||
    !boundaryFault(boundary)
  )
    return undefined;
  let knots = 0;
  const polygons = polygonsOf(boundary).map((rings) =>
    rings.map((ring) => {
      for (
        let pass = 0;
        pass < PASSES && isRing(ring) && boundaryFault({ type: "Polygon", coordinates: [ring] });
        pass++
      ) {
        const start = pass === 0 ? 0 : Math.floor(0.382 * ring.length);
        const cut = cutLoops(closeRing([...ring.slice(start, -1), ...ring.slice(0, start)]));
        knots += cut.loops;
        ring = cut.ring;
      }
      return ring;
    }),
  );
  const mended: Boundary =
    boundary.type === "Polygon"
      ? { type: "Polygon", coordinates: polygons[0] }
      : { type: "MultiPolygon", coordinates: polygons };
  return knots === 0 || boundaryFault(mended) ? undefined : mended;
}

/** Walks the ring, and takes the short cut wherever it meets itself again after a small loop. */
function cutLoops(closed: Ring): { ring: Ring; loops: number } {
  const ring = closed.filter((point, at) => at === 0 || !samePosition(point, closed[at - 1]));
  const { eastM, northM } = metresPerDegree(ring[0][1]);
  const alongM = [0];
  const index = new Flatbush(ring.length - 1);
  for (let at = 1; at < ring.length; at++) {
    const [a, b] = [ring[at - 1], ring[at]];
    alongM.push(alongM[at - 1] + Math.hypot((a[0] - b[0]) * eastM, (a[1] - b[1]) * northM));
    index.add(...boxOf(a, b));
  }
  index.finish();
  const areaM2 = (corners: Ring) => Math.abs(signedArea(corners)) * eastM * northM;
  const maxAreaM2 = Math.min(MAX_KNOT.areaM2, MAX_KNOT.areaShare * areaM2(ring));
  const maxLengthM = Math.min(MAX_KNOT.lengthM, MAX_KNOT.lengthShare * alongM.at(-1)!);

  const kept = [ring[0]];
  let loops = 0;
  for (let edge = 0; edge < ring.length - 1;) {
    const [from, to] = [kept.at(-1)!, ring[edge + 1]];
    const later = index
      .search(
        ...boxOf(from, to),
        (other) => other > edge + 1 && alongM[other] - alongM[edge + 1] <= maxLengthM,
      )
      .sort((a, b) => b - a);
    let next = { edge: edge + 1, corner: to };
    for (const other of later) {
      const corner = meetingOf(from, to, ring[other], ring[other + 1]);
      if (!corner || areaM2([corner, ...ring.slice(edge + 1, other + 1)]) > maxAreaM2) continue;
      next = { edge: other, corner };
      loops++;
      break;
    }
    if (!samePosition(next.corner, from)) kept.push(next.corner);
    edge = next.edge;
  }
  return { ring: closeRing(kept), loops };
}

const boxOf = (a: number[], b: number[]) =>
  [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])] as const;

/** Where the edges a–b and c–d cross or touch. */
function meetingOf(a: number[], b: number[], c: number[], d: number[]): number[] | undefined {
  const [x, y, otherX, otherY] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]];
  const cross = x * otherY - y * otherX;
  const share = ((c[0] - a[0]) * otherY - (c[1] - a[1]) * otherX) / cross;
  const otherShare = ((c[0] - a[0]) * y - (c[1] - a[1]) * x) / cross;
  const meets = [share, otherShare].every((each) => each >= 0 && each <= 1);
  return meets ? [a[0] + share * x, a[1] + share * y] : undefined;
}
