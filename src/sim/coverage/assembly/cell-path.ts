// The terrain term of one cell in a wedge. Delta-Bullington depends on a few points (the horizon from each end,
// and the tallest obstacle) and on two sums. The wedge's running maxima and convex hull tell where those points
// are; their heights are then read on the cell's own path, where a node's profile would read them. Only the sums
// are the wedge's. So most cells cost a dozen readings, however far away.
import { Bullington, BURIED_HEIGHT_M } from "../../link/path/bullington.ts";
import { EARTH_RADIUS_M } from "../../link/path/smooth-earth.ts";
import { splat } from "./ground.ts";
import {
  cellM,
  clippedBoundDb,
  curvedLevelsDb,
  flatLevelsDb,
  intervalsFor,
  levelDb,
  wave,
} from "./levels.ts";
import { Offset } from "./sectors.ts";
import {
  curvedM,
  heightM,
  horizon,
  hullBefore,
  MAX_INTERVALS,
  moment,
  seenFrom,
  sum,
  tiltM,
  tiltMoment,
  tiltSum,
  wedge,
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

/** A reading is two vectors: four points of a path, and their relief. */
const READING_BYTES = 32;
const KEY_BYTES = 3 * READING_BYTES;
const wholeReadings = memory.data((READING_BYTES * MAX_INTERVALS) / 4, 16);

export class CellPath extends Bullington {
  /** Which of the wedge's cells it is. */
  index: i32;
  /** One step of its path. */
  columnStep: f32;
  rowStep: f32;
  /** Where it lies in the wedge: in steps from the mast, and from −1 to 1 across. */
  reach: f64;
  side: f64;
  /** Its ground's height above the mast's, and how much of that comes at each step. */
  endM: f64;
  riseM: f32;
  keyReadings: usize = heap.alloc(KEY_BYTES);
  realEdgeDb: f64;

  constructor() {
    super(wave, EARTH_RADIUS_M);
  }

  /** Reads the end and the three points before it. False if the wedge does not serve this cell. */
  start(index: i32, offset: Offset): bool {
    const intervals: f64 = intervalsFor(offset.distanceM);
    const reach = wedge.reachOf(offset);
    if (intervals < MIN_SHARED_INTERVALS || !(reach > 2 * NEAR_POINTS && reach <= wedge.last + 0.1))
      return false;
    this.begin(offset.distanceM, intervals, wedge.mastM, BURIED_HEIGHT_M);
    this.index = index;
    this.reach = reach;
    this.side = (wedge.slopeOf(offset) - wedge.middle) / wedge.half;
    const columnStep = (this.columnStep = <f32>(offset.columns / intervals));
    const rowStep = (this.rowStep = <f32>(offset.rows / intervals));
    const near = f32x4.sub(splat(intervals), f32x4(0, 1, 2, 3));
    const nearM = inline.always(wedge.heightsAt(near, columnStep, rowStep));
    this.endM = f32x4.extract_lane(nearM, 0);
    this.riseM = <f32>(this.endM / intervals);
    const reliefM = f32x4.relaxed_nmadd(near, f32x4.splat(this.riseM), nearM);
    v128.store(this.keyReadings, v128.shuffle<f32>(near, near, 1, 1, 2, 3));
    v128.store(this.keyReadings, v128.shuffle<f32>(reliefM, reliefM, 1, 1, 2, 3), 16);
    return true;
  }

  /** Finds the other points that can decide its maxima. */
  findKeyPoints(): void {
    const reach = this.reach;
    const last = <i32>reach - NEAR_POINTS;
    const antennaM = this.endM + BURIED_HEIGHT_M - wedge.curveM * reach * reach;
    const rxHorizon = seenFrom(last, reach, antennaM);
    const slope = (antennaM - wedge.mastM) / reach;
    let tallest = rxHorizon;
    for (let i = hullBefore[tallest]; i > 0; i = hullBefore[i]) {
      if (curvedM[i] - slope * i < curvedM[tallest] - slope * tallest) break;
      tallest = i;
    }
    // The cell's points on either side of each of the wedge's, and the last of those near its end.
    const wedgePoints = f32x4.convert_i32x4_s(i32x4(horizon[last], rxHorizon, tallest, tallest));
    const before = f32x4.pmax(splat(1), f32x4.floor(f32x4.mul(wedgePoints, splat(this.intervals / reach))));
    v128.store(
      this.keyReadings,
      f32x4.replace_lane(before, 3, <f32>(this.intervals - NEAR_POINTS)),
      READING_BYTES,
    );
    v128.store(this.keyReadings, f32x4.add(before, splat(1)), 2 * READING_BYTES);
  }

  readKeyPoints(): void {
    this.readRelief(this.keyReadings + READING_BYTES, this.keyReadings + KEY_BYTES);
    this.takePoints(this.keyReadings, this.keyReadings + KEY_BYTES, Infinity);
    this.takeWedgeSums();
  }

  /** `PathTracer.terrainDb` for a buried node beyond the march's range, once `realEdgeDb` is known. */
  terrainDb(): f64 {
    const flatDb = levelDb(flatLevelsDb, this.distanceM);
    const curvedDb = levelDb(curvedLevelsDb, this.distanceM);
    if (abs(this.rxGroundM() + DOUBT_M) < 2 * DOUBT_M) return this.wholeDb(flatDb, curvedDb) - flatDb;
    const realDb = this.realEdgeDb + this.deltaDb();
    // The clipped profile cannot come to more than level ground does.
    if (realDb >= curvedDb) return realDb - flatDb;
    const lossDb = max(realDb, flatDb);
    // A ray that skims the ground may be cut by a bump that the wedge's middle does not have.
    if (this.obstacleM < SKIM_CELLS * cellM && realDb + SKIM_DOUBT_DB > lossDb)
      return this.wholeDb(flatDb, curvedDb) - flatDb;
    if (this.mostClippedDb() <= lossDb - DOUBT_DB) return lossDb - flatDb;
    this.takePoints(this.keyReadings, this.keyReadings + KEY_BYTES, 0);
    this.takeClippedSums();
    return max(lossDb, this.lossDb()) - flatDb;
  }

  /** The loss from every point of the cell's own path, for where the wedge leaves a doubt. */
  private wholeDb(flatDb: f64, curvedDb: f64): f64 {
    const end = wholeReadings + READING_BYTES * ((<i32>this.intervals + 2) >> 2);
    for (let at = wholeReadings, points = f32x4(1, 2, 3, 4); at < end; at += READING_BYTES) {
      v128.store(at, f32x4.pmin(points, splat(this.intervals - 1)));
      points = f32x4.add(points, splat(4));
    }
    this.readRelief(wholeReadings, end);
    this.takePoints(wholeReadings, end, Infinity);
    this.takeOwnSums(end, Infinity);
    const realDb = this.lossDb();
    if (realDb >= curvedDb) return realDb;
    this.takePoints(wholeReadings, end, 0);
    this.takeOwnSums(end, 0);
    return max(max(realDb, flatDb), this.lossDb());
  }

  /** Fills in the relief of readings that have their points. */
  private readRelief(first: usize, end: usize): void {
    const columnStep = this.columnStep;
    const rowStep = this.rowStep;
    for (let at = first; at < end; at += READING_BYTES) {
      const heightsM = inline.always(wedge.heightsAt(v128.load(at), columnStep, rowStep));
      v128.store(at, f32x4.relaxed_nmadd(v128.load(at), f32x4.splat(this.riseM), heightsM), 16);
    }
  }

  /** Takes the maxima from readings, with their relief cut down to `topM`: `addEdge`, four at a time. */
  private takePoints(first: usize, end: usize, topM: f32): void {
    const intervals = splat(this.intervals);
    const stepM = splat(this.distanceM / this.intervals);
    const fallM = splat((this.txM - BURIED_HEIGHT_M) / this.intervals);
    const mastM = splat(this.txM);
    let txSlope = splat(-Infinity);
    let rxSlope = txSlope;
    let minusClearance = txSlope;
    let obstacleM = splat(0);
    let txObstacleSlope = obstacleM;
    let rxObstacleSlope = obstacleM;
    for (let at = first; at < end; at += READING_BYTES) {
      const points = v128.load(at);
      const xM = f32x4.mul(points, stepM);
      const restM = f32x4.mul(f32x4.sub(intervals, points), stepM);
      const perTx = f32x4.div(splat(1), xM);
      const perRx = f32x4.div(splat(1), restM);
      const reliefM = f32x4.pmin(v128.load(at, 16), f32x4.splat(topM));
      const flatM = f32x4.relaxed_madd(points, fallM, f32x4.sub(reliefM, mastM));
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
    this.txSlope = greatest(txSlope);
    this.rxSlope = greatest(rxSlope);
    this.clearance = -greatest(minusClearance);
    this.obstacleM = greatest(obstacleM);
    this.txObstacleSlope = greatest(txObstacleSlope);
    this.rxObstacleSlope = greatest(rxObstacleSlope);
  }

  /** The trapezium rule along the wedge, with one last step to the cell's own height. */
  private takeWedgeSums(): void {
    const reach = this.reach;
    const side = this.side;
    const endM = this.endM;
    const k = <i32>(reach - 0.5);
    const kM = heightM[k] + side * tiltM[k];
    const area = sum[k] + side * tiltSum[k] - kM / 2 + ((reach - k) * (kM + endM)) / 2;
    const firstMoment = moment[k] + side * tiltMoment[k];
    const lastMoment = (reach - k) * (kM * (2 * k + reach) + endM * (k + 2 * reach)) - kM * (3 * k + 1);
    this.meanM = area / reach - endM / 2;
    this.momentM = (6 * firstMoment + lastMoment - 2 * endM * reach * reach) / (6 * reach * reach);
  }

  /** The wedge's sums with its humps cut off. */
  private takeClippedSums(): void {
    const riseM = splat(this.endM / this.reach);
    const side = splat(this.side);
    const end = <i32>(this.reach + 0.5);
    let areas = splat(0);
    let moments = areas;
    for (let at = 0, points = f32x4(0, 1, 2, 3); at < 4 * end; at += 16) {
      const middleM = v128.load(changetype<usize>(heightM) + at);
      const heightsM = f32x4.relaxed_madd(v128.load(changetype<usize>(tiltM) + at), side, middleM);
      const reliefM = f32x4.pmin(f32x4.relaxed_nmadd(points, riseM, heightsM), splat(0));
      const innerM = v128.and(reliefM, f32x4.lt(points, splat(end)));
      areas = f32x4.add(areas, innerM);
      moments = f32x4.relaxed_madd(innerM, points, moments);
      points = f32x4.add(points, splat(4));
    }
    this.meanM = total(areas) / this.reach;
    this.momentM = total(moments) / (this.reach * this.reach);
  }

  /** The sums of the whole path's readings, with their relief cut down to `topM`. */
  private takeOwnSums(end: usize, topM: f32): void {
    let areas = splat(0);
    let moments = areas;
    for (let at = wholeReadings, points = f32x4(1, 2, 3, 4); at < end; at += READING_BYTES) {
      const reliefM = f32x4.pmin(v128.load(at, 16), f32x4.splat(topM));
      const innerM = v128.and(reliefM, f32x4.lt(points, splat(this.intervals)));
      areas = f32x4.add(areas, innerM);
      moments = f32x4.relaxed_madd(innerM, points, moments);
      points = f32x4.add(points, splat(4));
    }
    this.meanM = total(areas) / this.intervals;
    this.momentM = total(moments) / this.intervals / this.intervals;
  }

  /** The most that the clipped profile may lose, judging by a few of the wedge's points. */
  private mostClippedDb(): f64 {
    let areas = splat(0);
    let moments = areas;
    let shares = f32x4.mul(f32x4(0.5, 1.5, 2.5, 3.5), splat(1.0 / CLIPPED_POINTS));
    for (let i = 0; i < CLIPPED_POINTS; i += 4) {
      const at = i32x4.relaxed_trunc_f32x4_s(f32x4.relaxed_madd(shares, splat(this.reach), splat(0.5)));
      const heightsM = f32x4(
        heightM[i32x4.extract_lane(at, 0)],
        heightM[i32x4.extract_lane(at, 1)],
        heightM[i32x4.extract_lane(at, 2)],
        heightM[i32x4.extract_lane(at, 3)],
      );
      const clippedM = f32x4.pmin(f32x4.relaxed_nmadd(shares, splat(this.endM), heightsM), splat(0));
      areas = f32x4.add(areas, clippedM);
      moments = f32x4.relaxed_madd(clippedM, shares, moments);
      shares = f32x4.add(shares, splat(4.0 / CLIPPED_POINTS));
    }
    const meanM = total(areas) / CLIPPED_POINTS;
    const momentM = total(moments) / CLIPPED_POINTS;
    return clippedBoundDb(this.distanceM, 6 * momentM - 4 * meanM, 2 * meanM - 6 * momentM - ROUGH_M);
  }
}

function total(four: v128): f64 {
  const two = f32x4.add(four, v128.shuffle<f64>(four, four, 1, 0));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

function greatest(four: v128): f64 {
  const two = f32x4.pmax(four, v128.shuffle<f64>(four, four, 1, 0));
  return f32x4.extract_lane(f32x4.pmax(two, v128.shuffle<f32>(two, two, 1, 0, 3, 2)), 0);
}
