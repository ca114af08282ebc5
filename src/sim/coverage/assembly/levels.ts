// Losses that depend on little but distance, tabled as they are needed. A step is a sixteenth of an octave,
// which the first bits of a 32-bit float count with no logarithm.
import { Bullington, BURIED_HEIGHT_M, FLAT_RADIUS_M } from "../../link/path/bullington.ts";
import { EARTH_RADIUS_M, smoothEarthDb, Wave } from "../../link/path/smooth-earth.ts";
import { MAX_INTERVALS, wedge } from "./wedge.ts";

const SHARE_BITS = 19;
const ONE_M = reinterpret<i32>(<f32>1);
/** Enough for any distance on earth. */
const STEPS = 26 * 16;

export const wave = new Wave();
const curved = new Bullington(wave, EARTH_RADIUS_M);
const flat = new Bullington(wave, FLAT_RADIUS_M);
export let cellM: f64 = 0;

/** The loss over level ground, flat and curved. 0 until it is needed. */
export const flatLevelsDb = new StaticArray<f64>(STEPS);
export const curvedLevelsDb = new StaticArray<f64>(STEPS);
/** An f32 for each step and each pair of octaves. */
const clippedBoundsDb = heap.alloc((4 * STEPS) << 8);

export function tune(frequencyMHz: f64, rasterCellM: f64): void {
  wave.tune(frequencyMHz, true);
  cellM = rasterCellM;
}

export function intervalsFor(distanceM: f64): i32 {
  return <i32>min(Math.ceil(distanceM / cellM - 1e-3), <f64>MAX_INTERVALS);
}

function stepOf(distanceM: f64): i32 {
  return (reinterpret<i32>(<f32>distanceM) - ONE_M) >> SHARE_BITS;
}

function beginAt(path: Bullington, step: i32): Bullington {
  const distanceM = reinterpret<f32>(ONE_M + (step << SHARE_BITS));
  path.begin(distanceM, intervalsFor(distanceM), wedge.mastM, BURIED_HEIGHT_M);
  return path;
}

function fillLevels(step: i32): void {
  flatLevelsDb[step] = beginAt(flat, step).levelDb();
  curvedLevelsDb[step] = beginAt(curved, step).levelDb();
}

/** Reads one of the two tables of level ground. */
export function levelDb(levelsDb: StaticArray<f64>, distanceM: f64): f64 {
  const step = stepOf(distanceM);
  if (levelsDb[step] === 0) fillLevels(step);
  if (levelsDb[step + 1] === 0) fillLevels(step + 1);
  const share = <f64>(reinterpret<i32>(<f32>distanceM) & ((1 << SHARE_BITS) - 1)) / <f64>(1 << SHARE_BITS);
  return levelsDb[step] + (levelsDb[step + 1] - levelsDb[step]) * share;
}

/** The most that a profile with no humps may lose, if its antennas stand this much higher above its smooth earth. */
export function clippedBoundDb(distanceM: f64, txLiftM: f64, rxLiftM: f64): f64 {
  const step = stepOf(distanceM);
  const txOctave = min(15, 31 - clz(max(0, <i32>txLiftM) + 1));
  const rxOctave = min(15, 31 - clz(max(0, <i32>rxLiftM) + 1));
  const at = clippedBoundsDb + 4 * ((((step << 4) + txOctave) << 4) + rxOctave);
  if (load<f32>(at) === 0) {
    // At worst, the edge is level ground's.
    const path = beginAt(curved, step + 1);
    path.addEdge(path.distanceM * (1 - 1 / path.intervals), 0);
    path.addEdge(path.distanceM * 0.8, 0);
    const txM = wedge.mastM + <f64>((1 << txOctave) - 1);
    const rxM = BURIED_HEIGHT_M + <f64>((1 << rxOctave) - 1);
    store<f32>(at, <f32>(path.edgeDb() + smoothEarthDb(path, txM, rxM, false)));
  }
  return load<f32>(at);
}
