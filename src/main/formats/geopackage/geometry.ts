import type { Position } from "geojson";
import wkx from "wkx";
import { InputError } from "../../../sim/base/errors.ts";
import { UNREADABLE_SHAPE, type SourceFeature } from "../features/source.ts";
import { checkNesting, checkPositionCount } from "../limits.ts";

// wkx reads points, lines and polygons. It refuses the curved types of well-known binary (ISO 13249-3), in
// which land registries and centre pivots are drawn, so the collections that may hold them are walked here.

const [POINT, LINE, POLYGON, ARCS, COMPOUND_CURVE, CURVE_POLYGON, TRIANGLE] = [1, 2, 3, 8, 9, 10, 17];
const COLLECTIONS = [4, 5, 6, 7, 11, 12, 15, 16];
/** Types that are laid out like one that wkx knows. */
const READ_AS = new Map([
  [ARCS, LINE],
  [TRIANGLE, POLYGON],
  ...[POINT, LINE, POLYGON].map((type) => [type, type] as const),
]);
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const MAX_POSITION_BYTES = 32;
/** Chords over 2° of arc lose 0.02% of a circle's area. */
const ARC_STEP_RAD = Math.PI / 90;

/** Adds the geometry in a GeoPackage blob to a feature, and returns how many positions it has. */
export function addGeometry(feature: SourceFeature, blob: Buffer): number {
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  let at = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  let positionCount = 0;

  /** Adds points and polygons, and returns the lines, which may be the pieces or rings of something larger. */
  function read(depth: number): Position[][] {
    checkNesting(depth);
    const littleEndian = view.getUint8(at) === 1;
    const code = view.getUint32(at + 1, littleEndian);
    // Heights and measures are marked by thousands in ISO's form, and by the top two bits in the older one.
    const type = (code & 0xffff) % 1000;
    if (READ_AS.has(type)) {
      view.setUint32(at + 1, code - type + READ_AS.get(type)!, littleEndian);
      const { runs, bytes } = readPlain(blob.subarray(at));
      at += bytes;
      if (type === ARCS) runs[0] = alongArcs(runs[0]);
      for (const run of runs) positionCount += run.length;
      checkPositionCount(positionCount);
      if (type === LINE || type === ARCS) return runs;
      if (type !== POINT) feature.polygons.push(runs);
      else if (!Number.isNaN(runs[0][0][0])) feature.points.push(runs[0][0]);
      return [];
    }

    if (![...COLLECTIONS, COMPOUND_CURVE, CURVE_POLYGON].includes(type)) throw new RangeError("unknown type");
    const parts: Position[][] = [];
    for (let left = view.getUint32((at += 9) - 4, littleEndian); left > 0; left--)
      for (const part of read(depth + 1)) parts.push(part);
    if (type === COMPOUND_CURVE)
      return [parts.flatMap((piece, index) => (index > 0 ? piece.slice(1) : piece))];
    if (type !== CURVE_POLYGON) return parts;
    feature.polygons.push(parts);
    return [];
  }

  checkPositionCount(blob.length / MAX_POSITION_BYTES);
  try {
    if (blob.toString("latin1", 0, 2) !== "GP" || Number.isNaN(at)) throw new RangeError("no header");
    feature.lines = read(1);
  } catch (error) {
    if (error instanceof InputError) throw error;
    feature.fault = UNREADABLE_SHAPE;
  }
  return positionCount;
}

/** The point, line or polygon at the start of `wkb`, and the bytes that it takes. */
function readPlain(wkb: Buffer): { runs: Position[][]; bytes: number } {
  const shape = wkx.Geometry.parse(wkb);
  const runs =
    shape instanceof wkx.Polygon
      ? [shape.exteriorRing, ...shape.interiorRings]
      : [shape instanceof wkx.LineString ? shape.points : [shape as wkx.Point]];
  const positionBytes = 8 * (2 + Number(shape.hasZ) + Number(shape.hasM));
  const ringCounts = shape instanceof wkx.Polygon && wkb.readUInt32LE(5) > 0 ? runs.length : 0;
  const counts = shape instanceof wkx.Point ? 0 : 1 + ringCounts;
  return {
    runs: runs.map((run) => run.map(({ x, y }) => [x, y])),
    bytes: runs.reduce((sum, run) => sum + run.length * positionBytes, 5 + 4 * counts),
  };
}

/** Each arc is given by its start, a point on it and its end, which starts the next. */
function alongArcs(points: Position[]): Position[] {
  const line = points.slice(0, 1);
  for (let at = 2; at < points.length; at += 2) {
    line.push(...insideArc(points[at - 2], points[at - 1], points[at]), points[at]);
    checkPositionCount(line.length);
  }
  return line;
}

function insideArc([x0, y0]: Position, middle: Position, end: Position): Position[] {
  const [mx, my, ex, ey] = [middle[0] - x0, middle[1] - y0, end[0] - x0, end[1] - y0];
  const [m2, e2, cross] = [mx * mx + my * my, ex * ex + ey * ey, mx * ey - my * ex];
  const fullCircle = e2 === 0;
  if (!fullCircle && !(Math.abs(cross) > 1e-9 * e2)) return [middle];
  const [cx, cy] = fullCircle
    ? [mx / 2, my / 2]
    : [(ey * m2 - my * e2) / (2 * cross), (mx * e2 - ex * m2) / (2 * cross)];
  const [radius, start, turn] = [Math.hypot(cx, cy), Math.atan2(-cy, -cx), cross < 0 ? -1 : 1];
  const sweep = (turn * (Math.atan2(ey - cy, ex - cx) - start) + 2 * Math.PI) % (2 * Math.PI);
  const angle = fullCircle ? 2 * Math.PI : sweep;
  const steps = Math.max(4, Math.ceil(angle / ARC_STEP_RAD));
  return Array.from({ length: steps - 1 }, (_, step) => {
    const direction = start + (turn * angle * (step + 1)) / steps;
    return [x0 + cx + radius * Math.cos(direction), y0 + cy + radius * Math.sin(direction)];
  });
}
