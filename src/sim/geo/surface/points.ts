import Delaunator from "delaunator";
import { quantile, weightedMedian } from "../../base/statistics.ts";

/** Elevation points on a local plane, in the order of their file. All lengths are in metres. */
export interface Points {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  /** The pass that each point lies on, counted in the order of driving, or `NO_PASS`. */
  pass: Int32Array;
}

export const NO_PASS = -1;

/** The spacing is measured on about this many points that lie together. */
const SPACING_POINTS = 10_000;
const MAX_TURN_RAD = Math.PI / 3;
const MIN_POINTS_A_PASS = 8;

/** The points at these indexes, in that order. */
export function pickPoints(points: Points, indexes: Int32Array): Points {
  const [x, y, z] = Array.from({ length: 3 }, () => new Float64Array(indexes.length));
  const pass = new Int32Array(indexes.length);
  for (let at = 0; at < indexes.length; at++) {
    const i = indexes[at];
    x[at] = points.x[i];
    y[at] = points.y[i];
    z[at] = points.z[i];
    pass[at] = points.pass[i];
  }
  return { x, y, z, pass };
}

export function keepPoints(points: Points, keep: (index: number) => boolean): Points {
  const indexes = new Int32Array(points.x.length);
  let count = 0;
  for (let i = 0; i < indexes.length; i++) if (keep(i)) indexes[count++] = i;
  return count === indexes.length ? points : pickPoints(points, indexes.subarray(0, count));
}

/** Up to `count` evenly spread values, without NaNs. */
export function sampleOf(values: ArrayLike<number>, count = 20_000): number[] {
  const sample = [];
  for (let at = 0, step = Math.ceil(values.length / count); at < values.length; at += step)
    if (!Number.isNaN(values[at])) sample.push(values[at]);
  return sample;
}

/** The Delaunay triangles, as three indexes each. */
export function triangulate({ x, y }: Pick<Points, "x" | "y">) {
  const coordinates = new Float64Array(2 * x.length);
  for (let i = 0; i < x.length; i++) [coordinates[2 * i], coordinates[2 * i + 1]] = [x[i], y[i]];
  return new Delaunator(coordinates);
}

/**
 * The usual width of the ground between points: a pass width, or a lattice's cell. It is the middle side of the
 * triangle that most ground lies in. NaN if the points lie on one line.
 */
export function measureSpacingM(points: Points): number {
  const middle = points.x.length >> 1;
  const awayM = points.x.map((x, i) =>
    Math.max(Math.abs(x - points.x[middle]), Math.abs(points.y[i] - points.y[middle])),
  );
  const share = SPACING_POINTS / awayM.length;
  const reachM = share < 1 ? quantile(sampleOf(awayM), share) : Infinity;
  const { x, y } = keepPoints(points, (i) => awayM[i] <= reachM);
  const { triangles } = triangulate({ x, y });
  const sides = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const lengthsM = [
      [a, b],
      [b, c],
      [c, a],
    ].map(([i, j]) => Math.hypot(x[i] - x[j], y[i] - y[j]));
    const weight = Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 2;
    if (weight > 1e-6) sides.push({ value: lengthsM.sort((p, q) => p - q)[1], weight });
  }
  // The few huge triangles that span a bay or a hole must not outweigh the rest.
  const maxWeight = quantile(
    sides.map(({ weight }) => weight),
    0.9,
  );
  return weightedMedian(sides.map(({ value, weight }) => ({ value, weight: Math.min(weight, maxWeight) })));
}

/**
 * Numbers the passes in `points.pass`, and gives their count. A pass ends at a jump or a turn. Points that were
 * not logged along passes, closer together than the passes lie, keep `NO_PASS`.
 */
export function findPasses({ x, y, pass }: Points, spacingM: number): number {
  const stepsM = x.map((_, i) => (i === 0 ? NaN : Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1])));
  if (!(quantile(sampleOf(stepsM), 0.5) < 0.8 * spacingM)) return 0;
  const starts = [0];
  let [anchor, headingRad] = [0, NaN];
  for (let i = 1; i < x.length; i++) {
    const [dx, dy] = [x[i] - x[anchor], y[i] - y[anchor]];
    if (dx * dx + dy * dy < (spacingM / 2) ** 2) continue;
    const chordRad = Math.atan2(dy, dx);
    if (stepsM[i] > 3 * spacingM || Math.cos(chordRad - headingRad) < Math.cos(MAX_TURN_RAD)) {
      starts.push(i);
      headingRad = NaN;
    } else if (Number.isNaN(headingRad)) headingRad = chordRad;
    anchor = i;
  }
  if (starts.length > x.length / MIN_POINTS_A_PASS) return 0;
  for (const [number, start] of starts.entries()) pass.fill(number, start, starts[number + 1]);
  return starts.length;
}

/** Averages the points of one pass that share a square of `sideM`. A machine that stands still logs thousands. */
export function mergeClosePoints(points: Points, sideM: number): Points {
  const { length } = points.x;
  const [x, y, z, counts] = Array.from({ length: 4 }, () => new Float64Array(length));
  const pass = new Int32Array(length);
  const inSquare = new Map<number, number>();
  let merged = 0;
  for (let i = 0; i < length; i++) {
    const square = Math.floor(points.x[i] / sideM) * 2 ** 24 + Math.floor(points.y[i] / sideM);
    let at = inSquare.get(square);
    if (at === undefined || pass[at] !== points.pass[i]) inSquare.set(square, (at = merged++));
    pass[at] = points.pass[i];
    counts[at]++;
    x[at] += (points.x[i] - x[at]) / counts[at];
    y[at] += (points.y[i] - y[at]) / counts[at];
    z[at] += (points.z[i] - z[at]) / counts[at];
  }
  return { x: x.slice(0, merged), y: y.slice(0, merged), z: z.slice(0, merged), pass: pass.slice(0, merged) };
}
