// The terrain term of one cell in a wedge. Delta-Bullington depends on a few points (the horizon from each end,
// and the tallest obstacle) and on two sums. The wedge's running maxima and convex hull tell where those points
// are; their heights are then read on the cell's own path, where a node's profile would read them. Only the sums
// are the wedge's. So most cells cost a dozen readings, however far away.
import { Bullington, BURIED_HEIGHT_M, FLAT_RADIUS_M } from "../../link/path/bullington.ts";
import { EARTH_RADIUS_M, smoothEarthDb, Wave } from "../../link/path/smooth-earth.ts";
import {
  curvedM,
  heightM,
  horizon,
  hullBefore,
  MAX_INTERVALS,
  moment,
  seenFrom,
  splat,
  sum,
  tiltM,
  tiltMoment,
  tiltSum,
  Wedge,
} from "./wedge.ts";

/** A path with fewer points than this is as quick to trace whole. */
const MIN_SHARED_INTERVALS = 24;
/** The ground just before a buried antenna decides most, so this many points there are always its own. */
const NEAR_POINTS = 4;
const CLIPPED_POINTS = 16;
/** A rough figure that comes this close to deciding the loss is checked on the cell's whole path. */
const DOUBT_DB: f64 = 1;
/** The wedge's sums can put the smooth earth this far out, which is worth 20 dB where it passes close to the antenna. */
const DOUBT_M = 0.5;
/** The same for sums from only a few points. */
const ROUGH_M: f64 = 2;
/** A ray skims the ground if no obstacle rises this share of a raster cell above it. Its loss may be this far out. */
const SKIM_CELLS = 0.25;
const SKIM_DOUBT_DB: f64 = 6;
/** Tables by distance, which reach any on earth. */
const STEPS_PER_E_FOLD = 24;
const STEPS = 18 * STEPS_PER_E_FOLD;

export const wedge = new Wedge();
const wave = new Wave();
const path = new Bullington(wave, EARTH_RADIUS_M);
const flat = new Bullington(wave, FLAT_RADIUS_M);
export let mastM: f64 = 0;
let cellM: f64 = 0;

/** The loss over level ground, flat and curved. 0 until it is needed. */
const flatLevelsDb = new StaticArray<f64>(STEPS);
const curvedLevelsDb = new StaticArray<f64>(STEPS);
/** Bounds on the clipped profile's loss, by distance and by the two smooth-earth heights' octaves. */
const clippedBoundsDb = new StaticArray<f32>(STEPS << 8);

// Of the cell in hand: one step of its path, the points of it that are read, and their relief.
let uStep: f64 = 0;
let vStep: f64 = 0;
const readPoints = memory.data(4 * MAX_INTERVALS, 16);
const readReliefM = memory.data(4 * MAX_INTERVALS, 16);
let readBytes: usize = 0;
/** Where it lies in the wedge: in steps from the mast, and from −1 to 1 across. */
let reach: f64 = 0;
let side: f64 = 0;
/** Its ground's height above the mast's. */
let endM: f64 = 0;

export function setUp(frequencyMHz: f64, mastHeightM: f64, rasterCellM: f64): void {
  wave.tune(frequencyMHz, true);
  mastM = mastHeightM;
  cellM = rasterCellM;
}

export function intervalsFor(distanceM: f64): i32 {
  return <i32>min(Math.ceil(distanceM / cellM - 1e-3), <f64>MAX_INTERVALS);
}

function fillLevels(step: i32): void {
  const distanceM = Math.exp(<f64>step / STEPS_PER_E_FOLD);
  flat.begin(distanceM, intervalsFor(distanceM), mastM, BURIED_HEIGHT_M);
  path.begin(distanceM, intervalsFor(distanceM), mastM, BURIED_HEIGHT_M);
  flatLevelsDb[step] = flat.levelDb();
  curvedLevelsDb[step] = path.levelDb();
}

/** `PathTracer.terrainDb` for a buried node beyond the march's range, or NaN if the wedge does not serve it. */
export function terrainDb(u: f64, v: f64, distanceM: f64): f64 {
  const intervals = intervalsFor(distanceM);
  reach = (u - wedge.u) / wedge.uStep;
  side = ((v - wedge.v) / reach - wedge.vStep) / wedge.spread;
  if (intervals < MIN_SHARED_INTERVALS || !(reach > 2 * NEAR_POINTS && reach <= wedge.last + 0.1)) return NaN;
  const at = STEPS_PER_E_FOLD * Math.log(distanceM);
  const step = <i32>at;
  if (curvedLevelsDb[step] === 0) fillLevels(step);
  if (curvedLevelsDb[step + 1] === 0) fillLevels(step + 1);
  const levelDb = flatLevelsDb[step] + (flatLevelsDb[step + 1] - flatLevelsDb[step]) * (at - step);
  const curvedLevelDb =
    curvedLevelsDb[step] + (curvedLevelsDb[step + 1] - curvedLevelsDb[step]) * (at - step);

  uStep = (u - wedge.u) / intervals;
  vStep = (v - wedge.v) / intervals;
  readKeyPoints(intervals);
  takePoints(distanceM, intervals, Infinity);
  takeWedgeSums();
  if (abs(path.rxGroundM() + DOUBT_M) < 2 * DOUBT_M)
    return wholeDb(distanceM, intervals, levelDb, curvedLevelDb);

  const realDb = path.lossDb();
  // The clipped profile cannot come to more than level ground does.
  if (realDb >= curvedLevelDb) return realDb - levelDb;
  const lossDb = max(realDb, levelDb);
  // A ray that skims the ground may be cut by a bump that the wedge's middle does not have.
  if (path.obstacleM < SKIM_CELLS * cellM && realDb + SKIM_DOUBT_DB > lossDb)
    return wholeDb(distanceM, intervals, levelDb, curvedLevelDb);
  if (clippedBoundDb(step) <= lossDb - DOUBT_DB) return lossDb - levelDb;
  takePoints(distanceM, intervals, 0);
  takeClippedSums();
  return max(lossDb, path.lossDb()) - levelDb;
}

/** The same term from every point of the cell's own path, for where the wedge leaves a doubt. */
function wholeDb(distanceM: f64, intervals: i32, levelDb: f64, curvedLevelDb: f64): f64 {
  readBytes = 16 * ((intervals + 2) >> 2);
  for (let at: usize = 0, points = f32x4(1, 2, 3, 4); at < readBytes; at += 16) {
    readRelief(at, f32x4.pmin(points, splat(intervals - 1)), splat(endM / intervals));
    points = f32x4.add(points, splat(4));
  }
  takePoints(distanceM, intervals, Infinity);
  takeOwnSums(intervals, Infinity);
  const realDb = path.lossDb();
  if (realDb >= curvedLevelDb) return realDb - levelDb;
  takePoints(distanceM, intervals, 0);
  takeOwnSums(intervals, 0);
  return max(max(realDb, levelDb), path.lossDb()) - levelDb;
}

/** Stores four points of the cell's path, and their heights above the line that rises by `riseM` at each. */
function readRelief(at: usize, points: v128, riseM: v128): void {
  const heightsM = inline.always(wedge.heightsAt(points, uStep, vStep));
  v128.store(at, points, readPoints);
  v128.store(at, f32x4.relaxed_nmadd(points, riseM, heightsM), readReliefM);
}

/** Reads the few points of the cell's own profile that can decide its maxima. */
function readKeyPoints(intervals: i32): void {
  // The end and the three points before it. The fourth goes with the last vector.
  const near = f32x4.sub(splat(intervals), f32x4(0, 1, 2, 3));
  const nearM = inline.always(wedge.heightsAt(near, uStep, vStep));
  endM = f32x4.extract_lane(nearM, 0);
  const riseM = splat(endM / intervals);
  const inner = v128.shuffle<f32>(near, near, 1, 1, 2, 3);
  v128.store(readPoints, inner);
  v128.store(readReliefM, f32x4.relaxed_nmadd(inner, riseM, v128.shuffle<f32>(nearM, nearM, 1, 1, 2, 3)));

  const last = <i32>reach - NEAR_POINTS;
  const antennaM = endM + BURIED_HEIGHT_M - wedge.curveM * reach * reach;
  const txHorizon = horizon[last];
  const rxHorizon = seenFrom(last, reach, antennaM);
  const slope = (antennaM - mastM) / reach;
  let tallest = rxHorizon;
  for (let i = hullBefore[tallest]; i > 0; i = hullBefore[i]) {
    if (curvedM[i] - slope * i < curvedM[tallest] - slope * tallest) break;
    tallest = i;
  }
  // The cell's points on either side of each of the wedge's.
  const wedgePoints = f32x4(<f32>txHorizon, <f32>rxHorizon, <f32>tallest, 0);
  const before = f32x4.pmax(splat(1), f32x4.floor(f32x4.mul(wedgePoints, splat(intervals / reach))));
  inline.always(readRelief(16, f32x4.replace_lane(before, 3, <f32>(intervals - NEAR_POINTS)), riseM));
  inline.always(readRelief(32, f32x4.add(v128.shuffle<f32>(before, before, 0, 1, 2, 2), splat(1)), riseM));
  readBytes = 48;
}

function total(four: v128): f64 {
  const two = f32x4.add(four, v128.shuffle<f64>(four, four, 1, 0));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

function greatest(four: v128): f64 {
  const two = f32x4.pmax(four, v128.shuffle<f64>(four, four, 1, 0));
  return f32x4.extract_lane(f32x4.pmax(two, v128.shuffle<f32>(two, two, 1, 0, 3, 2)), 0);
}

/** Starts `path` on the points that were read, with their relief cut down to `topM`: `Bullington.addEdge`, four at a time. */
function takePoints(distanceM: f64, intervals: i32, topM: f64): void {
  path.begin(distanceM, intervals, mastM, BURIED_HEIGHT_M);
  const stepM = splat(distanceM / intervals);
  const fallM = splat((mastM - BURIED_HEIGHT_M) / intervals);
  let txSlope = splat(-Infinity);
  let rxSlope = txSlope;
  let minusClearance = txSlope;
  let obstacleM = splat(0);
  let txObstacleSlope = obstacleM;
  let rxObstacleSlope = obstacleM;
  for (let at: usize = 0; at < readBytes; at += 16) {
    const points = v128.load(readPoints + at);
    const xM = f32x4.mul(points, stepM);
    const restM = f32x4.mul(f32x4.sub(splat(intervals), points), stepM);
    const perTx = f32x4.div(splat(1), xM);
    const perRx = f32x4.div(splat(1), restM);
    const reliefM = f32x4.pmin(v128.load(readReliefM + at), splat(topM));
    const flatM = f32x4.relaxed_madd(points, fallM, f32x4.sub(reliefM, splat(mastM)));
    const aboveM = f32x4.relaxed_madd(f32x4.mul(xM, restM), splat(0.5 / EARTH_RADIUS_M), flatM);
    const fromTx = f32x4.mul(aboveM, perTx);
    const fromRx = f32x4.mul(aboveM, perRx);
    txSlope = f32x4.pmax(txSlope, fromTx);
    rxSlope = f32x4.pmax(rxSlope, fromRx);
    // The clearance is read only when every point lies below the ray.
    minusClearance = f32x4.pmax(minusClearance, f32x4.neg(f32x4.mul(fromTx, fromRx)));
    obstacleM = f32x4.pmax(obstacleM, flatM);
    txObstacleSlope = f32x4.pmax(txObstacleSlope, f32x4.mul(flatM, perTx));
    rxObstacleSlope = f32x4.pmax(rxObstacleSlope, f32x4.mul(flatM, perRx));
  }
  path.txSlope = greatest(txSlope);
  path.rxSlope = greatest(rxSlope);
  path.clearance = -greatest(minusClearance);
  path.obstacleM = greatest(obstacleM);
  path.txObstacleSlope = greatest(txObstacleSlope);
  path.rxObstacleSlope = greatest(rxObstacleSlope);
}

/** The trapezium rule along the wedge, with one last step to the cell's own height. */
function takeWedgeSums(): void {
  const k = <i32>(reach - 0.5);
  const kM = heightM[k] + side * tiltM[k];
  const area = sum[k] + side * tiltSum[k] - kM / 2 + ((reach - k) * (kM + endM)) / 2;
  const firstMoment = moment[k] + side * tiltMoment[k];
  const lastMoment = (reach - k) * (kM * (2 * k + reach) + endM * (k + 2 * reach)) - kM * (3 * k + 1);
  path.meanM = area / reach - endM / 2;
  path.momentM = (6 * firstMoment + lastMoment - 2 * endM * reach * reach) / (6 * reach * reach);
}

/** The wedge's sums with its humps cut off. */
function takeClippedSums(): void {
  const riseM = splat(endM / reach);
  const end = <i32>(reach + 0.5);
  let areas = splat(0);
  let moments = areas;
  for (let at = 0, points = f32x4(0, 1, 2, 3); at < 4 * end; at += 16) {
    const middleM = v128.load(changetype<usize>(heightM) + at);
    const heightsM = f32x4.relaxed_madd(v128.load(changetype<usize>(tiltM) + at), splat(side), middleM);
    const reliefM = f32x4.pmin(f32x4.relaxed_nmadd(points, riseM, heightsM), splat(0));
    const innerM = v128.and(reliefM, f32x4.lt(points, splat(end)));
    areas = f32x4.add(areas, innerM);
    moments = f32x4.relaxed_madd(innerM, points, moments);
    points = f32x4.add(points, splat(4));
  }
  path.meanM = total(areas) / reach;
  path.momentM = total(moments) / (reach * reach);
}

/** The sums of a whole path that was read, with its relief cut down to `topM`. */
function takeOwnSums(intervals: i32, topM: f64): void {
  let areas = splat(0);
  let moments = areas;
  for (let at: usize = 0, points = f32x4(1, 2, 3, 4); at < readBytes; at += 16) {
    const reliefM = f32x4.pmin(v128.load(at, readReliefM), splat(topM));
    const innerM = v128.and(reliefM, f32x4.lt(points, splat(intervals)));
    areas = f32x4.add(areas, innerM);
    moments = f32x4.relaxed_madd(innerM, points, moments);
    points = f32x4.add(points, splat(4));
  }
  path.meanM = total(areas) / intervals;
  path.momentM = total(moments) / intervals / intervals;
}

/** The most that the clipped profile may lose, judging by a few of the wedge's points. It spoils `path`. */
function clippedBoundDb(step: i32): f64 {
  let areas = splat(0);
  let moments = areas;
  for (
    let i = 0, shares = f32x4.mul(f32x4(0.5, 1.5, 2.5, 3.5), splat(1.0 / CLIPPED_POINTS));
    i < CLIPPED_POINTS;
    i += 4
  ) {
    const at = i32x4.relaxed_trunc_f32x4_s(f32x4.relaxed_madd(shares, splat(reach), splat(0.5)));
    const heightsM = f32x4(
      heightM[i32x4.extract_lane(at, 0)],
      heightM[i32x4.extract_lane(at, 1)],
      heightM[i32x4.extract_lane(at, 2)],
      heightM[i32x4.extract_lane(at, 3)],
    );
    const clippedM = f32x4.pmin(f32x4.relaxed_nmadd(shares, splat(endM), heightsM), splat(0));
    areas = f32x4.add(areas, clippedM);
    moments = f32x4.relaxed_madd(clippedM, shares, moments);
    shares = f32x4.add(shares, splat(4.0 / CLIPPED_POINTS));
  }
  const area = total(areas);
  const firstMoment = total(moments);
  // How much higher each antenna stands above the smooth earth than above the ground.
  const txOctave = 31 - clz(max(0, <i32>((6 * firstMoment - 4 * area) / CLIPPED_POINTS)) + 1);
  const rxOctave = 31 - clz(max(0, <i32>((2 * area - 6 * firstMoment) / CLIPPED_POINTS - ROUGH_M)) + 1);
  const key = (((step << 4) + min(15, txOctave)) << 4) + min(15, rxOctave);
  if (clippedBoundsDb[key] === 0) {
    // At worst, the edge is level ground's.
    path.begin(path.distanceM, path.intervals, mastM, BURIED_HEIGHT_M);
    path.addEdge(path.distanceM * (1 - 1 / path.intervals), 0);
    path.addEdge(path.distanceM * 0.8, 0);
    const txLiftM: i32 = (1 << txOctave) - 1;
    const rxLiftM: i32 = (1 << rxOctave) - 1;
    const sphereDb = smoothEarthDb(path, mastM + txLiftM, BURIED_HEIGHT_M + rxLiftM, false);
    clippedBoundsDb[key] = <f32>(path.edgeDb() + sphereDb);
  }
  return clippedBoundsDb[key];
}
