import { Bullington } from "./bullington.ts";
import { MAX_INTERVALS } from "./profile.ts";
import { EARTH_RADIUS_M, Wave } from "./smooth-earth.ts";

/** 1/i for each point: the profile's loop would otherwise spend its time dividing. */
const INVERSE = new Float64Array(MAX_INTERVALS + 1).map((_, i) => 1 / i);

export const waveOf = (frequencyMHz: number, polarisation: "vertical" | "horizontal" = "vertical") =>
  new Wave().tune(frequencyMHz, polarisation === "vertical");

/** Delta-Bullington over a whole profile. */
export class Diffraction extends Bullington {
  constructor(wave: Wave, radiusM = EARTH_RADIUS_M) {
    super(wave, radiusM);
  }

  /** Takes a profile in place of all points so far. `clip` cuts it down to the line between its ends. */
  setProfile(reliefM: Float64Array, clip = false): void {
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
    for (let i = 1; i < count; i++) {
      const heightM = clip && reliefM[i] > 0 ? 0 : reliefM[i];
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
}
