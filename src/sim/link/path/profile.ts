import { clamp } from "../../base/numbers.ts";

const MIN_INTERVALS = 8;
export const MAX_INTERVALS = 8192;

/** How many steps a path is sampled in, on a raster with cells of `cellM`. */
export function intervalsFor(distanceM: number, cellM: number): number {
  return clamp(Math.ceil(distanceM / cellM - 1e-3), MIN_INTERVALS, MAX_INTERVALS) | 0;
}

/** The ground from a gateway (point 0) to a node, in equal steps. One instance serves many paths. */
export class Profile {
  distanceM = NaN;
  intervals = 0;
  /** Above the straight line between the two ends. */
  readonly reliefM = new Float64Array(MAX_INTERVALS + 1);
  /** Elevations. */
  startM = NaN;
  endM = NaN;
  lowestM = NaN;
  /** Some ground rises above the line between the ends. */
  humped = false;
  /** Some of the ground is unknown, and has been bridged. */
  gap = false;
  /** Where, while `gap` holds: 1 at each bridged point. */
  readonly unknown = new Uint8Array(MAX_INTERVALS + 1);

  /** Returns the array to fill with elevations, NaN where unknown, before `finish`. */
  begin(distanceM: number, cellM: number): Float64Array {
    this.distanceM = distanceM;
    this.intervals = intervalsFor(distanceM, cellM);
    return this.reliefM;
  }

  finish(gap: boolean): void {
    const { reliefM, intervals } = this;
    this.gap = gap;
    if (gap) {
      for (let i = 0; i <= intervals; i++) this.unknown[i] = Number(Number.isNaN(reliefM[i]));
      bridgeGaps(reliefM, intervals);
    }
    const startM = (this.startM = reliefM[0]);
    this.endM = reliefM[intervals];
    const riseM = (this.endM - startM) / intervals;
    let lowestM = startM;
    let highestM = 0;
    for (let i = 0; i <= intervals; i++) {
      if (reliefM[i] < lowestM) lowestM = reliefM[i];
      reliefM[i] -= startM + riseM * i;
      if (reliefM[i] > highestM) highestM = reliefM[i];
    }
    this.lowestM = lowestM;
    this.humped = highestM > 1e-9;
  }

  setLevel(distanceM: number, stepM: number, gap: boolean): void {
    this.begin(distanceM, stepM).fill(0, 0, this.intervals + 1);
    if (gap) this.unknown.fill(1, 0, this.intervals + 1);
    this.startM = this.endM = this.lowestM = 0;
    this.humped = false;
    this.gap = gap;
  }

  /** At a share of the way along. */
  reliefAt(share: number): number {
    const at = share * this.intervals;
    const i = Math.min(this.intervals - 1, Math.floor(at));
    return this.reliefM[i] + (this.reliefM[i + 1] - this.reliefM[i]) * (at - i);
  }
}

/** Fills the NaNs up to point `last`, and returns the last that was known. A straight line spans a gap, and a level one runs out to an unknown end. */
export function bridgeGaps(groundM: Float64Array, last: number): number {
  let known = -1;
  for (let i = 0; i <= last; i++) {
    if (Number.isNaN(groundM[i])) continue;
    const fromM = groundM[known < 0 ? i : known];
    for (let j = known + 1; j < i; j++)
      groundM[j] = fromM + ((groundM[i] - fromM) * (j - known)) / (i - known);
    known = i;
  }
  groundM.fill(known < 0 ? 0 : groundM[known], known + 1, last + 1);
  return known;
}
