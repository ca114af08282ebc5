import { EVERY_POINT, MAX_INTERVALS } from "../link/path/profile.ts";
import { EARTH_RADIUS_M } from "../link/path/smooth-earth.ts";
import { Line, readLine, type Raster } from "../link/path/terrain.ts";

const byPoint = () => new Float64Array(MAX_INTERVALS + 1);

/**
 * The ground in a thin wedge out from a mast, read along its two sides. Points count steps from the mast, and
 * heights are above the ground at its foot. A path in the wedge is told by `side`, from −1 to 1, and its
 * heights are interpolated between the sides.
 */
export class Wedge {
  /** The last point that was read. */
  last = 0;
  /** How far the earth falls away in the first step. It grows with the square of the steps. */
  curveM = NaN;
  /** The height in the middle, what `side` 1 adds to it, and the first as it falls away with the earth. */
  readonly heightM = byPoint();
  readonly tiltM = byPoint();
  readonly curvedM = byPoint();
  /** For the wedge up to each point: the mast's horizon, and the convex hull's point before. */
  readonly horizon = new Int32Array(MAX_INTERVALS + 1);
  readonly hullBefore = new Int32Array(MAX_INTERVALS + 1);
  /** Up to each point: Σ height and Σ height × point, and the same of the tilt. */
  readonly sum = byPoint();
  readonly moment = byPoint();
  readonly tiltSum = byPoint();
  readonly tiltMoment = byPoint();
  private readonly sideLine = new Line();
  private readonly raster: Raster;

  constructor(raster: Raster, mastM: number) {
    this.raster = raster;
    this.curvedM[0] = mastM;
  }

  /**
   * Reads up to `steps` steps along `middle`, and stops short of a gap or the raster's edge. `spread` is how
   * far each side lies from the middle, as a share of the way out.
   */
  read(middle: Line, spread: number, steps: number, stepM: number): void {
    this.last = this.knownSteps(middle, steps);
    this.curveM = (stepM * stepM) / (2 * EARTH_RADIUS_M);
    this.readSide(middle, -spread, this.heightM);
    this.readSide(middle, spread, this.tiltM);
    this.gather();
  }

  /** The point of the hull, up to `from`, that is the horizon of a viewer further out. 0 is the mast's top. */
  seenFrom(from: number, viewer: number, viewerM: number): number {
    const { curvedM, hullBefore } = this;
    let seen = from;
    while (seen > 0) {
      const next = hullBefore[seen];
      if ((curvedM[next] - viewerM) * (viewer - seen) < (curvedM[seen] - viewerM) * (viewer - next)) break;
      seen = next;
    }
    return seen;
  }

  private readSide(middle: Line, spread: number, heightsM: Float64Array): void {
    const { sideLine } = this;
    sideLine.column = middle.column;
    sideLine.row = middle.row;
    sideLine.columnStep = middle.columnStep - spread * middle.rowStep;
    sideLine.rowStep = middle.rowStep + spread * middle.columnStep;
    readLine(this.raster.grid, sideLine, EVERY_POINT, this.last + 1, heightsM);
  }

  private gather(): void {
    const { heightM, tiltM, curvedM, sum, moment, tiltSum, tiltMoment, horizon, hullBefore } = this;
    const { last, curveM } = this;
    const baseM = heightM[0];
    heightM[0] = tiltM[0] = 0;
    for (let i = 1; i <= last; i++) {
      const tilt = (tiltM[i] = (tiltM[i] - heightM[i]) / 2);
      const height = (heightM[i] += tilt - baseM);
      sum[i] = sum[i - 1] + height;
      moment[i] = moment[i - 1] + height * i;
      tiltSum[i] = tiltSum[i - 1] + tilt;
      tiltMoment[i] = tiltMoment[i - 1] + tilt * i;
      curvedM[i] = height - curveM * i * i;
      hullBefore[i] = this.seenFrom(i - 1, i, curvedM[i]);
      horizon[i] = hullBefore[i] === 0 ? i : horizon[i - 1];
    }
  }

  /** How many steps keep two cells clear of any gap and of the raster's edge. −1 if the mast does not. */
  private knownSteps(middle: Line, steps: number): number {
    if (!this.raster.statistics.hasGaps && this.isClear(middle, 0) && this.isClear(middle, steps))
      return steps;
    let step = 0;
    while (step <= steps && this.isClear(middle, step)) step++;
    return step - 1;
  }

  private isClear({ column, row, columnStep, rowStep }: Line, step: number): boolean {
    const { width, height, elevationsM } = this.raster.grid;
    const c = Math.round(column + columnStep * step);
    const r = Math.round(row + rowStep * step);
    if (!(c >= 2 && r >= 2 && c < width - 2 && r < height - 2)) return false;
    if (!this.raster.statistics.hasGaps) return true;
    for (let at = (r - 2) * width + c; at <= (r + 2) * width + c; at += width)
      for (let side = -2; side <= 2; side++) if (Number.isNaN(elevationsM[at + side])) return false;
    return true;
  }
}
