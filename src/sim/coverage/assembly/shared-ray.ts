// AssemblyScript, which scripts/build-kernel.js compiles to WebAssembly. ../shared-ray.ts drives it, and
// `PathTracer.trace` is the plain version that it is tested against.
import { intervalsFor, mastM, terrainDb, wedge } from "./cell-loss.ts";
import { BAND_WIDTH, bandFirst, MAX_BAND_LENGTH } from "./wedge.ts";

export { setUp } from "./cell-loss.ts";
export { BAND_STRIDE, BAND_WIDTH, bandFirst, bandM } from "./wedge.ts";

export const MAX_CELLS = 4096;
/** Each cell's place and distance. `trace` leaves its term in place of the distance. */
export const us = new StaticArray<f64>(MAX_CELLS);
export const vs = new StaticArray<f64>(MAX_CELLS);
export const values = new StaticArray<f64>(MAX_CELLS);

/** What 32-bit floats may add to a place, in cells. */
const ROUNDING = 0.05;

let steps = 0;

/** Lays the wedge over the cells, from a mast at `u`, `v`. Returns how long a band it needs, and sets `bandFirst`. */
export function aim(count: i32, u: f64, v: f64): i32 {
  let farthest = 0;
  let minSlope: f64 = Infinity;
  let maxSlope: f64 = -Infinity;
  for (let i = 0; i < count; i++) {
    const slope = (vs[i] - v) / (us[i] - u);
    if (slope < minSlope) minSlope = slope;
    if (slope > maxSlope) maxSlope = slope;
    if (us[i] > us[farthest]) farthest = i;
  }
  const length = us[farthest] - u;
  const middle = (minSlope + maxSlope) / 2;
  const half = (maxSlope - minSlope) / 2 + 1e-9;
  if (!(length > 1 && abs(middle) < 1.5)) return 0;
  steps = max(1, intervalsFor(values[farthest]));
  wedge.u = u;
  wedge.v = v;
  wedge.uStep = length / steps;
  wedge.vStep = middle * wedge.uStep;
  wedge.spread = half * wedge.uStep;
  wedge.stepM = values[farthest] / steps;
  // The band reaches two cells to each side of the middle, and ends where the wedge grows wider than that.
  const margin = BAND_WIDTH / 2 - 1;
  const bandLength = <i32>(
    min(min(length + 4, (margin - ROUNDING - abs(middle)) / half), <f64>MAX_BAND_LENGTH)
  );
  for (let i = 0; i < bandLength; i++) bandFirst[i] = <i32>Math.floor(v + middle * (i - u)) - margin;
  return bandLength;
}

/** `known` is how much of the band has been copied in, with no gap. */
export function trace(count: i32, known: i32): void {
  const last = known < 3 ? 0 : min(steps, <i32>((known - 2 - wedge.u) / wedge.uStep - 0.1));
  if (last > 0) wedge.read(last, mastM);
  for (let i = 0; i < count; i++) values[i] = last > 0 ? terrainDb(us[i], vs[i], values[i]) : NaN;
}
