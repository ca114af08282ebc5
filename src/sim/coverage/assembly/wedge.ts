// The ground in a thin wedge out from a mast.
import { EARTH_RADIUS_M } from "../../link/path/smooth-earth.ts";
import { elevationsAt, isClear, splat } from "./ground.ts";
import { Offset } from "./sectors.ts";

export const MAX_INTERVALS = 8192;
/** The wedge ends where its sides lie this many of the raster's cells from its middle. */
const MAX_HALF_WIDTH: f64 = 1;

// By point, which counts steps from the mast. Heights are above the ground at its foot. A path in the wedge is
// told by its side, from −1 to 1, and its heights are interpolated between the wedge's two sides.

/** The height in the middle, what side 1 adds to it, and the first as it falls away with the earth. */
export const heightM = new StaticArray<f32>(MAX_INTERVALS + 4);
export const tiltM = new StaticArray<f32>(MAX_INTERVALS + 4);
export const curvedM = new StaticArray<f64>(MAX_INTERVALS + 1);
/** For the wedge up to each point: the mast's horizon, and the convex hull's point before. */
export const horizon = new StaticArray<i32>(MAX_INTERVALS + 1);
export const hullBefore = new StaticArray<i32>(MAX_INTERVALS + 1);
/** Up to each point: Σ height and Σ height × point, and the same of the tilt. */
export const sum = new StaticArray<f64>(MAX_INTERVALS + 1);
export const moment = new StaticArray<f64>(MAX_INTERVALS + 1);
export const tiltSum = new StaticArray<f64>(MAX_INTERVALS + 1);
export const tiltMoment = new StaticArray<f64>(MAX_INTERVALS + 1);

class Wedge {
  /** The mast's foot in the ground's cells, its elevation, and the mast's height. */
  column: f32;
  row: f32;
  baseM: f32;
  mastM: f64;
  /** One step toward the farthest cell, and one over its square. */
  columnStep: f64;
  rowStep: f64;
  perStep2: f64;
  /** The middle's slope from that direction, and how far each side's differs. */
  middle: f64;
  half: f64;
  /** The last point that was read. */
  last: i32;
  /** How far the earth falls away in the first step. It grows with the square of the steps. */
  curveM: f64;

  /** How many steps out a cell lies. */
  reachOf(cell: Offset): f64 {
    return (cell.columns * this.columnStep + cell.rows * this.rowStep) * this.perStep2;
  }

  slopeOf(cell: Offset): f64 {
    return ((cell.rows * this.columnStep - cell.columns * this.rowStep) * this.perStep2) / this.reachOf(cell);
  }

  /** The ground's height above the mast's foot at four `points` of a straight path from it. */
  heightsAt(points: v128, columnStep: f32, rowStep: f32): v128 {
    const columns = f32x4.relaxed_madd(points, f32x4.splat(columnStep), f32x4.splat(this.column));
    const rows = f32x4.relaxed_madd(points, f32x4.splat(rowStep), f32x4.splat(this.row));
    return f32x4.sub(inline.always(elevationsAt(columns, rows)), f32x4.splat(this.baseM));
  }

  /** Lays the wedge over some cells in steps of up to `cellM`, and reads it as far as the ground is clear. */
  lay(cells: StaticArray<Offset>, count: i32, farthest: Offset, cellM: f64): void {
    const steps = Math.ceil(farthest.distanceM / cellM);
    this.columnStep = farthest.columns / steps;
    this.rowStep = farthest.rows / steps;
    this.perStep2 = 1 / (this.columnStep * this.columnStep + this.rowStep * this.rowStep);
    const stepM = farthest.distanceM / steps;
    this.curveM = (stepM * stepM) / (2 * EARTH_RADIUS_M);
    let minSlope: f64 = 0;
    let maxSlope: f64 = 0;
    for (let i = 0; i < count; i++) {
      const slope = this.slopeOf(cells[i]);
      if (slope < minSlope) minSlope = slope;
      if (slope > maxSlope) maxSlope = slope;
    }
    this.middle = (minSlope + maxSlope) / 2;
    this.half = (maxSlope - minSlope) / 2 + 1e-9;
    const narrowSteps = (MAX_HALF_WIDTH * sqrt(this.perStep2)) / this.half;
    this.last = this.lastClear(min(MAX_INTERVALS, <i32>min(steps, narrowSteps)));
    if (this.last > 0) this.read();
  }

  private lastClear(most: i32): i32 {
    const columnStep = <f32>(this.columnStep - this.middle * this.rowStep);
    const rowStep = <f32>(this.rowStep + this.middle * this.columnStep);
    for (let point = 0; point <= most; point++) {
      const column = this.column + <f32>point * columnStep;
      const row = this.row + <f32>point * rowStep;
      if (!inline.always(isClear(column, row))) return point - 1;
    }
    return most;
  }

  private readSide(slope: f64, heightsM: StaticArray<f32>): void {
    const columnStep = <f32>(this.columnStep - slope * this.rowStep);
    const rowStep = <f32>(this.rowStep + slope * this.columnStep);
    const last = splat(this.last);
    for (let i = 0, points = f32x4(0, 1, 2, 3); i <= this.last; i += 4) {
      const fourM = inline.always(this.heightsAt(f32x4.pmin(points, last), columnStep, rowStep));
      v128.store(changetype<usize>(heightsM) + 4 * i, fourM);
      points = f32x4.add(points, splat(4));
    }
  }

  private read(): void {
    const column = f32x4.splat(this.column);
    const row = f32x4.splat(this.row);
    this.baseM = f32x4.extract_lane(inline.always(elevationsAt(column, row)), 0);
    this.readSide(this.middle - this.half, heightM);
    this.readSide(this.middle + this.half, tiltM);
    curvedM[0] = this.mastM;
    for (let i = 1, last = this.last; i <= last; i++) {
      const tilt = (tiltM[i] - heightM[i]) * 0.5;
      const height = heightM[i] + tilt;
      heightM[i] = height;
      tiltM[i] = tilt;
      sum[i] = sum[i - 1] + height;
      moment[i] = moment[i - 1] + <f64>height * i;
      tiltSum[i] = tiltSum[i - 1] + tilt;
      tiltMoment[i] = tiltMoment[i - 1] + <f64>tilt * i;
      curvedM[i] = height - this.curveM * i * i;
      hullBefore[i] = seenFrom(i - 1, i, curvedM[i]);
      horizon[i] = hullBefore[i] === 0 ? i : horizon[i - 1];
    }
  }
}

export const wedge = new Wedge();

/** The point of the hull, up to `from`, that is the horizon of a viewer further out. 0 is the mast's top. */
export function seenFrom(from: i32, viewer: f64, viewerM: f64): i32 {
  let seen = from;
  while (seen > 0) {
    const next = hullBefore[seen];
    if ((curvedM[next] - viewerM) * (viewer - seen) < (curvedM[seen] - viewerM) * (viewer - next)) break;
    seen = next;
  }
  return seen;
}
