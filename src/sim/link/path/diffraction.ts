import { EVERY_POINT, MAX_INTERVALS } from "./profile.ts";
import { bullingtonDb, EARTH_RADIUS_M, smoothEarthDb, type Span, type Wave } from "./smooth-earth.ts";

/** 1/i for each point: the profile's loop would otherwise spend its time dividing. */
const INVERSE = new Float64Array(MAX_INTERVALS + 1).map((_, i) => 1 / i);

/**
 * The delta-Bullington diffraction loss of Recommendation ITU-R P.1812, section 4.3.4, over land.
 *
 * The method needs only a few maxima and two moments of the profile, so this gathers them, from a whole
 * profile or point by point, and then gives the loss. Heights are *relief*: metres above the straight line
 * between the ground at the two ends, which leaves the result as it is. One instance serves many paths.
 */
export class Diffraction implements Span {
  wave: Wave;
  radiusM: number;
  distanceM = NaN;
  intervals = NaN;
  /** The antennas' heights above their ground. */
  txM = NaN;
  rxM = NaN;
  /** The relief's mean, and the mean of relief × the share of the way from the transmitter. */
  meanM = NaN;
  momentM = NaN;
  /** On the curved earth: the steepest slopes above the ray from each end, and the least product of the two. */
  txSlope = NaN;
  rxSlope = NaN;
  clearance = NaN;
  /** On a flat earth: the greatest height above the ray, and the steepest slopes above it. */
  obstacleM = NaN;
  txObstacleSlope = NaN;
  rxObstacleSlope = NaN;

  constructor(wave: Wave, radiusM = EARTH_RADIUS_M) {
    this.wave = wave;
    this.radiusM = radiusM;
  }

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

  /** Takes a whole profile in place of all points so far. `clip` cuts it down to the line between its ends. */
  setProfile(reliefM: Float64Array, clip = false): void {
    this.setPoints(EVERY_POINT, reliefM, this.intervals | 0, clip);
  }

  /** Takes only some of a profile's inner points: those in `points`, from index 1 to before `end`. */
  setPoints(points: Int32Array, reliefM: Float64Array, end: number, clip = false): void {
    const { intervals, txM } = this;
    const count = intervals | 0;
    const inverse = INVERSE;
    const stepM = this.distanceM * inverse[count];
    const fallM = (txM - this.rxM) * inverse[count];
    const bulgeM = (stepM * stepM) / (2 * this.radiusM);
    let sum = 0;
    let moment = 0;
    let tx = -Infinity;
    let rx = -Infinity;
    let clearance = Infinity;
    let obstacle = 0;
    let txObstacle = 0;
    let rxObstacle = 0;
    for (let at = 1; at < end; at++) {
      const i = points[at];
      const heightM = clip && reliefM[at] > 0 ? 0 : reliefM[at];
      sum += heightM;
      moment += heightM * i;
      const flatM = heightM - txM + fallM * i;
      const curvedM = flatM + bulgeM * i * (count - i);
      const fromTx = curvedM * inverse[i];
      const fromRx = curvedM * inverse[count - i];
      if (fromTx > tx) tx = fromTx;
      if (fromRx > rx) rx = fromRx;
      if (flatM <= 0) {
        if (fromTx * fromRx < clearance) clearance = fromTx * fromRx;
      } else {
        if (flatM > obstacle) obstacle = flatM;
        if (flatM * inverse[i] > txObstacle) txObstacle = flatM * inverse[i];
        if (flatM * inverse[count - i] > rxObstacle) rxObstacle = flatM * inverse[count - i];
      }
    }
    const perStep = 1 / stepM;
    this.meanM = sum * inverse[count];
    this.momentM = moment * inverse[count] * inverse[count];
    this.txSlope = tx * perStep;
    this.rxSlope = rx * perStep;
    this.clearance = clearance * perStep * perStep;
    this.obstacleM = obstacle;
    this.txObstacleSlope = txObstacle * perStep;
    this.rxObstacleSlope = rxObstacle * perStep;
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
  get txGroundM(): number {
    return 4 * this.meanM - 6 * this.momentM - this.obstacleShareM(this.txObstacleSlope);
  }

  get rxGroundM(): number {
    return 6 * this.momentM - 2 * this.meanM - this.obstacleShareM(this.rxObstacleSlope);
  }

  private obstacleShareM(slope: number): number {
    return this.obstacleM > 0 ? (this.obstacleM * slope) / (this.txObstacleSlope + this.rxObstacleSlope) : 0;
  }

  /** The correction for that smooth earth. */
  deltaDb(): number {
    return smoothEarthDb(
      this,
      this.txM - Math.min(0, this.txGroundM),
      this.rxM - Math.min(0, this.rxGroundM),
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
