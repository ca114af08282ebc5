import { NO_PASS, pickPoints, type Points } from "./points.ts";

/** In spacings. It reaches two passes on each side. */
const REACH = 2.5;
const MAX_NEIGHBOURS = 256;
const TERMS = 6;
/** Keeps a fit solvable, and flat in any direction that its points do not span. For the slopes, then the curvatures. */
const DAMPING = [1e-12, 1e-5, 1e-5, 2e-3, 2e-3, 2e-3];
/** Any odd number that keeps the buckets of neighbouring rows apart. */
const ROW_STRIDE = 7919;

/** Finds a point's neighbours, and fits a quadratic surface to them. Its arrays are reused from call to call. */
export class LocalFit {
  readonly points: Points;
  readonly spacingM: number;
  /** Set by `findNeighbours`. */
  readonly neighbours = new Int32Array(MAX_NEIGHBOURS);
  count = 0;
  /** Set by `predictM`: each neighbour's share in the prediction. */
  readonly shares = new Float64Array(MAX_NEIGHBOURS);
  /** Set by `predictM`: whether the neighbours lie around the point, and not to one side of it. */
  isSurrounded = false;

  readonly #starts: Int32Array;
  readonly #order: Int32Array;
  readonly #normal = new Float64Array(TERMS * TERMS);
  readonly #solution = new Float64Array(TERMS);

  constructor(points: Points, spacingM: number) {
    this.points = points;
    this.spacingM = spacingM;
    const { length } = points.x;
    this.#starts = new Int32Array(2 ** Math.max(16, Math.ceil(Math.log2(length + 1))) + 1);
    this.#order = new Int32Array(length);
    for (let i = 0; i < length; i++) this.#starts[this.#bucketOf(i)]++;
    for (let at = 1; at < this.#starts.length; at++) this.#starts[at] += this.#starts[at - 1];
    for (let i = 0; i < length; i++) this.#order[--this.#starts[this.#bucketOf(i)]] = i;
  }

  /** The points, with neighbours near each other in memory. A million in random order fit five times slower. */
  sortPoints(): Points {
    return pickPoints(this.points, this.#order);
  }

  #bucketOf(i: number): number {
    return this.#bucketAt(
      Math.floor(this.points.x[i] / this.spacingM),
      Math.floor(this.points.y[i] / this.spacingM),
    );
  }

  /** Buckets are squares of one spacing. Those of a row follow each other, and rows wrap round the table. */
  #bucketAt(column: number, row: number): number {
    return (column + Math.imul(row, ROW_STRIDE)) & (this.#starts.length - 2);
  }

  /** The points with a height within `reach` spacings. `independent` leaves out the point itself and its pass. */
  findNeighbours(i: number, independent: boolean, reach = REACH): number {
    const { x, y, z, pass } = this.points;
    const starts = this.#starts;
    const order = this.#order;
    const maxSquare = (reach * this.spacingM) ** 2;
    const ownPass = independent && pass[i] !== NO_PASS ? pass[i] : NO_PASS - 1;
    const atX = x[i];
    const atY = y[i];
    const left = Math.floor(atX / this.spacingM - reach);
    const right = Math.floor(atX / this.spacingM + reach);
    let count = 0;
    for (let row = Math.floor(atY / this.spacingM - reach); row <= atY / this.spacingM + reach; row++) {
      const start = starts[this.#bucketAt(left, row)];
      const last = this.#bucketAt(right, row);
      const end = starts[last + 1] + (last < this.#bucketAt(left, row) ? order.length : 0);
      for (let at = start; at < end && count < MAX_NEIGHBOURS; at++) {
        const j = order[at < order.length ? at : at - order.length];
        const dx = x[j] - atX;
        const dy = y[j] - atY;
        if (dx * dx + dy * dy > maxSquare || pass[j] === ownPass || Number.isNaN(z[j])) continue;
        if (j !== i || !independent) this.neighbours[count++] = j;
      }
    }
    return (this.count = count);
  }

  /** The height at a point as the points of other passes give it, or NaN if there are too few. */
  predictM(i: number): number {
    if (this.findNeighbours(i, true) < TERMS) return NaN;
    this.#sumNormalEquations(i);
    const normal = this.#normal;
    this.isSurrounded = Math.hypot(normal[TERMS], normal[2 * TERMS]) < 0.6 * normal[0];
    const c = this.#solution.fill(0);
    c[0] = 1;
    solveSymmetric(normal, c);
    const { x, y, z } = this.points;
    let heightM = 0;
    for (let k = 0; k < this.count; k++) {
      const j = this.neighbours[k];
      const u = (x[j] - x[i]) / this.spacingM;
      const v = (y[j] - y[i]) / this.spacingM;
      this.shares[k] = weightAt(u, v) * (c[0] + u * (c[1] + c[3] * u + c[4] * v) + v * (c[2] + c[5] * v));
      heightM += this.shares[k] * (z[j] - z[i]);
    }
    return z[i] + heightM;
  }

  /** The standard error of the last prediction's residual, in units of one point's error. It grows toward an edge. */
  errorFactor(): number {
    let variance = 1;
    for (let k = 0; k < this.count; k++) variance += this.shares[k] ** 2;
    return Math.sqrt(variance);
  }

  /** Writes the rise per metre to the east and to the north of a point into `slopes`, at `2 × i`. */
  findSlope(i: number, slopes: Float32Array): void {
    this.findNeighbours(i, false, 1.7);
    this.#sumNormalEquations(i);
    solveSymmetric(this.#normal, this.#solution);
    slopes[2 * i] = this.#solution[1] / this.spacingM;
    slopes[2 * i + 1] = this.#solution[2] / this.spacingM;
  }

  /** Weighted least squares in 1, u, v, u², uv and v²: the lower triangle, and the right side in `#solution`. */
  #sumNormalEquations(i: number): void {
    const { x, y, z } = this.points;
    // prettier-ignore
    let w = 0, u1 = 0, v1 = 0, u2 = 0, uv = 0, v2 = 0, u3 = 0, u2v = 0, uv2 = 0, v3 = 0, u4 = 0, u3v = 0, u2v2 = 0, uv3 = 0, v4 = 0;
    const right = this.#solution.fill(0);
    for (let k = 0; k < this.count; k++) {
      const j = this.neighbours[k];
      const u = (x[j] - x[i]) / this.spacingM;
      const v = (y[j] - y[i]) / this.spacingM;
      const weight = weightAt(u, v);
      const uu = weight * u * u;
      const vu = weight * u * v;
      const vv = weight * v * v;
      const riseM = z[j] - z[i];
      w += weight;
      u1 += weight * u;
      v1 += weight * v;
      u2 += uu;
      uv += vu;
      v2 += vv;
      u3 += uu * u;
      u2v += uu * v;
      uv2 += vv * u;
      v3 += vv * v;
      u4 += uu * u * u;
      u3v += uu * u * v;
      u2v2 += uu * v * v;
      uv3 += vv * u * v;
      v4 += vv * v * v;
      right[0] += weight * riseM;
      right[1] += weight * u * riseM;
      right[2] += weight * v * riseM;
      right[3] += uu * riseM;
      right[4] += vu * riseM;
      right[5] += vv * riseM;
    }
    // prettier-ignore
    this.#normal.set([
      w,  0,   0,   0,    0,    0,
      u1, u2,  0,   0,    0,    0,
      v1, uv,  v2,  0,    0,    0,
      u2, u3,  u2v, u4,   0,    0,
      uv, u2v, uv2, u3v,  u2v2, 0,
      v2, uv2, v3,  u2v2, uv3,  v4,
    ]);
    for (let term = 0; term < TERMS; term++) this.#normal[term * (TERMS + 1)] += DAMPING[term] * w;
  }
}

const weightAt = (u: number, v: number) => 1 / (1 + u * u + v * v);

/** Solves in place by Cholesky's method, from the lower triangle of a positive definite matrix. */
function solveSymmetric(matrix: Float64Array, vector: Float64Array): void {
  for (let row = 0; row < TERMS; row++) {
    for (let column = 0; column <= row; column++) {
      let sum = matrix[row * TERMS + column];
      for (let k = 0; k < column; k++) sum -= matrix[row * TERMS + k] * matrix[column * TERMS + k];
      matrix[row * TERMS + column] = column === row ? Math.sqrt(sum) : sum / matrix[column * (TERMS + 1)];
    }
    for (let k = 0; k < row; k++) vector[row] -= matrix[row * TERMS + k] * vector[k];
    vector[row] /= matrix[row * (TERMS + 1)];
  }
  for (let row = TERMS - 1; row >= 0; row--) {
    for (let k = row + 1; k < TERMS; k++) vector[row] -= matrix[k * TERMS + row] * vector[k];
    vector[row] /= matrix[row * (TERMS + 1)];
  }
}
