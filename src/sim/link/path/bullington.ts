// The map's kernel compiles this file as AssemblyScript too, under the same rules as smooth-earth.ts.
import { bullingtonDb, smoothEarthDb, Span } from "./smooth-earth.ts";

/** For diffraction, a buried antenna stands this far above the ground. */
export const BURIED_HEIGHT_M = 0.1;
export const FLAT_RADIUS_M = 1e10;

/**
 * The delta-Bullington diffraction loss of Recommendation ITU-R P.1812, section 4.3.4, over land.
 *
 * The method needs only a few maxima and two moments of the profile, so this gathers them
 * point by point, and then gives the loss. Heights are *relief*: metres above the straight line
 * between the ground at the two ends, which leaves the result as it is. One instance serves many paths.
 */
export class Bullington extends Span {
  /** The antennas' heights above their ground. */
  txM: number = NaN;
  rxM: number = NaN;
  /** The relief's mean, and the mean of relief × the share of the way from the transmitter. */
  meanM: number = NaN;
  momentM: number = NaN;
  /** On the curved earth: the steepest slopes above the ray from each end, and the least product of the two. */
  txSlope: number = NaN;
  rxSlope: number = NaN;
  clearance: number = NaN;
  /** On a flat earth: the greatest height above the ray, and the steepest slopes above it. */
  obstacleM: number = NaN;
  txObstacleSlope: number = NaN;
  rxObstacleSlope: number = NaN;

  /** Starts a path that has no points yet. */
  begin(distanceM: number, intervals: number, txM: number, rxM: number): void {
    this.distanceM = distanceM;
    this.intervals = intervals;
    this.txM = txM;
    this.rxM = rxM;
    this.meanM = this.momentM = 0;
    this.txSlope = this.rxSlope = -Infinity;
    this.clearance = Infinity;
    this.obstacleM = this.txObstacleSlope = this.rxObstacleSlope = 0;
  }

  /** Adds a thin edge `xM` from the transmitter, strictly between the ends. It leaves the moments alone. */
  addEdge(xM: number, reliefM: number): void {
    const restM = this.distanceM - xM;
    const flatM = reliefM - (this.txM * restM + this.rxM * xM) / this.distanceM;
    const curvedM = flatM + (xM * restM) / (2 * this.radiusM);
    const perTx = 1 / xM;
    const perRx = 1 / restM;
    if (curvedM * perTx > this.txSlope) this.txSlope = curvedM * perTx;
    if (curvedM * perRx > this.rxSlope) this.rxSlope = curvedM * perRx;
    if (flatM <= 0) this.clearance = Math.min(this.clearance, curvedM * curvedM * perTx * perRx);
    if (flatM > this.obstacleM) this.obstacleM = flatM;
    if (flatM * perTx > this.txObstacleSlope) this.txObstacleSlope = flatM * perTx;
    if (flatM * perRx > this.rxObstacleSlope) this.rxObstacleSlope = flatM * perRx;
  }

  /** Bullington's loss over the real profile. */
  edgeDb(): number {
    const scale = (2 * this.distanceM) / this.wave.lengthM;
    const nu =
      this.txSlope >= 0 ? Math.sqrt(scale * this.txSlope * this.rxSlope) : -Math.sqrt(scale * this.clearance);
    return bullingtonDb(nu, this.distanceM);
  }

  /** The relief, under each antenna, of the smooth earth that the Recommendation fits below the profile. */
  txGroundM(): number {
    return 4 * this.meanM - 6 * this.momentM - this.obstacleShareM(this.txObstacleSlope);
  }

  rxGroundM(): number {
    return 6 * this.momentM - 2 * this.meanM - this.obstacleShareM(this.rxObstacleSlope);
  }

  private obstacleShareM(slope: number): number {
    return this.obstacleM > 0 ? (this.obstacleM * slope) / (this.txObstacleSlope + this.rxObstacleSlope) : 0;
  }

  /** The correction for that smooth earth. */
  deltaDb(): number {
    return smoothEarthDb(
      this,
      this.txM - Math.min(0, this.txGroundM()),
      this.rxM - Math.min(0, this.rxGroundM()),
      false,
    );
  }

  lossDb(): number {
    return this.edgeDb() + this.deltaDb();
  }

  /** The loss if the ground were level. */
  levelDb(): number {
    return smoothEarthDb(this, this.txM, this.rxM, true);
  }
}
