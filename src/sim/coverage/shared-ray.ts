import { groundDistanceM, type Place } from "../geo/place.ts";
import type { Diffraction } from "../link/path/diffraction.ts";
import type { Mast } from "../link/path/mast.ts";
import { BURIED_HEIGHT_M } from "../link/path/p1812.ts";
import type { PathTracer } from "../link/path/path.ts";
import { EVERY_POINT, intervalsFor, MAX_INTERVALS } from "../link/path/profile.ts";
import { smoothEarthDb } from "../link/path/smooth-earth.ts";
import { Line, readLine, type Raster } from "../link/path/terrain.ts";
import type { ElevationGrid } from "../plan/site.ts";
import type { CellPlaces } from "./cells.ts";
import { DistanceTable, stepOf, STEPS } from "./distance-table.ts";
import { Wedge } from "./wedge.ts";

/** A path with fewer points than this is as quick to trace whole. */
const SHORTEST_SHARED_INTERVALS = 24;
/** The ground just before a buried antenna decides most, so this many points there are always its own. */
const NEAR_POINTS = 4;
const CLIPPED_POINTS = 16;
/** A rough figure that comes this close to deciding the loss is checked on the cell's whole path. */
const DOUBT_DB = 1;
/** The wedge's sums can put the smooth earth this far out, which is worth 20 dB where it passes close to the antenna. */
const DOUBT_M = 0.5;
/** The same for sums from only a few points. */
const ROUGH_M = 2;
/** A ray skims the ground if no obstacle rises this share of a raster cell above it. Its loss may be this far out. */
const SKIM_CELLS = 0.25;
const SKIM_DOUBT_DB = 6;

/** The lesser of a height and 0, with no branch for the processor to guess. */
const clipped = (reliefM: number) => (reliefM - Math.abs(reliefM)) / 2;

/**
 * One wedge of ground out from a gateway, no wider than a raster cell, shared by the cells that lie in it.
 *
 * Delta-Bullington depends on a few points (the horizon from each end, and the tallest
 * obstacle) and on two sums. The wedge's running maxima and convex hull tell where those points are for any
 * distance along it; their heights are then read on the cell's own path, at the places where a node's
 * profile would read them. Only the sums are the wedge's. So most cells cost a dozen readings, however far away.
 */
export class SharedRay {
  private readonly tracer: PathTracer;
  private readonly path: Diffraction;
  private readonly gateway: Place;
  private readonly mastM: number;
  private readonly raster: Raster;
  private readonly grid: ElevationGrid;
  /** Where the raster's column and row are in `Place.cells`. */
  private readonly slot: number;
  private readonly flatLevelDb: DistanceTable;
  private readonly curvedLevelDb: DistanceTable;
  private readonly baseM: number;
  private readonly wedge: Wedge;
  /** The wedge's middle, and how far each side lies from it as a share of the way out. */
  private readonly middle = new Line();
  private spread = NaN;
  /** Of the cell in hand: its path, the points of it that are read (its end first), and their heights. */
  private readonly line = new Line();
  private readonly own = new Int32Array(NEAR_POINTS + 9);
  private readonly ownM = new Float64Array(NEAR_POINTS + 9);
  private ownCount = 0;
  /** Where it lies in the wedge: in steps from the gateway, and from −1 to 1 across. */
  private reach = NaN;
  private side = NaN;
  /** Its ground's height above the gateway's. */
  private endM = NaN;
  private readonly wholeM = new Float64Array(MAX_INTERVALS + 1);
  /** Bounds on the clipped profile's loss, by distance and by the two smooth-earth heights' octaves. */
  private readonly clippedBoundsDb = new Float32Array(STEPS << 8);

  constructor(tracer: PathTracer, { place: gateway, heightM: mastM }: Mast, rasterIndex: number) {
    this.tracer = tracer;
    this.path = tracer.p1812.curved;
    this.gateway = gateway;
    this.mastM = mastM;
    this.raster = tracer.terrain.rasters[rasterIndex];
    this.grid = this.raster.grid;
    this.slot = 2 * rasterIndex;
    this.wedge = new Wedge(this.raster, mastM);
    this.baseM = tracer.terrain.elevationM(gateway);
    const levelTable = (path: Diffraction) =>
      new DistanceTable((distanceM) => {
        path.begin(distanceM, intervalsFor(distanceM, this.raster.cellM), mastM, BURIED_HEIGHT_M);
        return path.levelDb();
      });
    this.flatLevelDb = levelTable(tracer.p1812.flat);
    this.curvedLevelDb = levelTable(tracer.p1812.curved);
  }

  /** Lays the wedge over a sector's cells. False if they are too near, or a finer raster lies under them. */
  aim(cells: Int32Array, places: CellPlaces): boolean {
    const { gateway, middle, slot } = this;
    const [first, last] = [cells[0], cells[cells.length - 1]];
    const axis = places.at(places.distanceM(gateway, first) > places.distanceM(gateway, last) ? first : last);
    const axisM = groundDistanceM(gateway, axis);
    const nearest = (SHORTEST_SHARED_INTERVALS * this.raster.cellM) / (2 * axisM);
    middle.set(gateway, axis, slot, 1);
    let farthest = first;
    let reach = 0;
    let leftmost = 0;
    let rightmost = 0;
    for (let i = 0; i < cells.length; i++) {
      this.locate(places.at(cells[i]), 1);
      if (this.reach < nearest) continue;
      if (this.side < leftmost) leftmost = this.side;
      if (this.side > rightmost) rightmost = this.side;
      if (this.reach <= reach) continue;
      reach = this.reach;
      farthest = cells[i];
    }
    if (!(reach > 4 * nearest) || 2 * this.tracer.terrain.finestUnder(gateway, places.at(farthest)) !== slot)
      return false;

    const steps = intervalsFor(reach * axisM, this.raster.cellM);
    const turn = (leftmost + rightmost) / 2;
    const { columnStep, rowStep } = middle;
    middle.columnStep = ((columnStep - turn * rowStep) * reach) / steps;
    middle.rowStep = ((rowStep + turn * columnStep) * reach) / steps;
    this.spread = (rightmost - leftmost) / 2 + 1e-9;
    this.wedge.read(middle, this.spread, steps, (reach * axisM) / steps);
    return true;
  }

  /** `PathTracer.terrainDb` for a buried node in the wedge and beyond the march's range, or NaN if its path must be traced whole. */
  terrainDb(place: Place, distanceM: number): number {
    const { path, mastM } = this;
    const intervals = intervalsFor(distanceM, this.raster.cellM);
    this.locate(place, this.spread);
    if (intervals < SHORTEST_SHARED_INTERVALS || this.reach > this.wedge.last + 0.1) return NaN;
    const step = stepOf(distanceM);
    const levelDb = this.flatLevelDb.at(step);
    const curvedLevelDb = this.curvedLevelDb.at(step);
    this.line.set(this.gateway, place, this.slot, intervals);
    path.begin(distanceM, intervals, mastM, BURIED_HEIGHT_M);
    this.readKeyPoints();
    this.takeWedgeSums();
    if (Math.abs(path.rxGroundM + DOUBT_M) < 2 * DOUBT_M) this.takeOwnSums();

    const realDb = path.lossDb();
    // Neither the clipped profile nor the floor can come to more than level ground does.
    if (realDb >= curvedLevelDb) return realDb - levelDb;
    const lossDb = Math.max(realDb, levelDb);
    // A ray that skims the ground may be cut by a bump that the wedge's middle does not have.
    const skims = path.obstacleM < SKIM_CELLS * this.raster.cellM;
    if (skims && realDb + SKIM_DOUBT_DB > lossDb) return NaN;
    if (!this.clippedExceeds(lossDb - DOUBT_DB, step)) return lossDb - levelDb;
    path.setPoints(this.own, this.ownM, this.ownCount, true);
    this.takeClippedSums();
    return Math.max(lossDb, path.lossDb()) - levelDb;
  }

  /** Sets `reach` and `side`. They are measured in the raster's columns and rows, where paths are straight. */
  private locate({ cells }: Place, spread: number): void {
    const { column, row, columnStep, rowStep } = this.middle;
    const columns = cells[this.slot] - column;
    const rows = cells[this.slot + 1] - row;
    const along = columns * columnStep + rows * rowStep;
    this.reach = along / (columnStep * columnStep + rowStep * rowStep);
    this.side = (rows * columnStep - columns * rowStep) / (along * spread);
  }

  /** Gives `path` the few points of the cell's own profile that can decide its maxima. */
  private readKeyPoints(): void {
    const { path, wedge, mastM, own, ownM, baseM, reach } = this;
    const { curvedM, hullBefore } = wedge;
    const intervals = path.intervals | 0;
    const last = (reach - NEAR_POINTS) | 0;

    for (let i = 0; i <= NEAR_POINTS; i++) own[i] = intervals - i;
    readLine(this.grid, this.line, own, 1, ownM);
    const endM = ownM[0] - baseM;
    const antennaM = endM + BURIED_HEIGHT_M - wedge.curveM * reach * reach;
    const txHorizon = wedge.horizon[last];
    const rxHorizon = wedge.seenFrom(last, reach, antennaM);
    const slope = (antennaM - mastM) / reach;
    let tallest = rxHorizon;
    for (let i = hullBefore[tallest]; i > 0; i = hullBefore[i]) {
      if (curvedM[i] - slope * i < curvedM[tallest] - slope * tallest) break;
      tallest = i;
    }

    // The cell's points on either side of each of the wedge's.
    const scale = intervals / reach;
    let count = NEAR_POINTS + 1;
    own[count] = (txHorizon * scale) | 0 || 1;
    count += 2;
    own[count] = (rxHorizon * scale) | 0 || 1;
    if (rxHorizon !== txHorizon) count += 2;
    own[count] = (tallest * scale) | 0 || 1;
    if (tallest !== txHorizon && tallest !== rxHorizon) count += 2;
    for (let i = NEAR_POINTS + 1; i < count; i += 2) own[i + 1] = own[i] + 1;
    readLine(this.grid, this.line, own, count, ownM);
    const riseM = endM / intervals;
    for (let i = 0; i < count; i++) {
      ownM[i] -= baseM + riseM * own[i];
    }
    this.ownCount = count;
    this.endM = endM;
    path.setPoints(own, ownM, count);
  }

  /** The trapezium rule along the wedge, with one last step to the cell's own height. */
  private takeWedgeSums(): void {
    const { path, wedge, endM, reach, side } = this;
    const k = (reach - 0.5) | 0;
    const kM = wedge.heightM[k] + side * wedge.tiltM[k];
    const area = wedge.sum[k] + side * wedge.tiltSum[k] - kM / 2 + ((reach - k) * (kM + endM)) / 2;
    const moment = wedge.moment[k] + side * wedge.tiltMoment[k];
    const lastMoment = (reach - k) * (kM * (2 * k + reach) + endM * (k + 2 * reach)) - kM * (3 * k + 1);
    path.meanM = area / reach - endM / 2;
    path.momentM = (6 * moment + lastMoment - 2 * endM * reach * reach) / (6 * reach * reach);
  }

  /** The wedge's sums with its humps cut off. */
  private takeClippedSums(): void {
    const { path, reach, side } = this;
    const { heightM, tiltM } = this.wedge;
    const riseM = this.endM / reach;
    const end = (reach + 0.5) | 0;
    let sum = 0;
    let moment = 0;
    for (let i = 1; i < end; i++) {
      const reliefM = clipped(heightM[i] + side * tiltM[i] - riseM * i);
      sum += reliefM;
      moment += reliefM * i;
    }
    path.meanM = sum / reach;
    path.momentM = moment / (reach * reach);
  }

  private takeOwnSums(): void {
    const { path, wholeM, baseM } = this;
    const intervals = path.intervals | 0;
    readLine(this.grid, this.line, EVERY_POINT, intervals, wholeM);
    const riseM = this.endM / intervals;
    let sum = 0;
    let moment = 0;
    for (let i = 1; i < intervals; i++) {
      const reliefM = wholeM[i] - baseM - riseM * i;
      sum += reliefM;
      moment += reliefM * i;
    }
    path.meanM = sum / intervals;
    path.momentM = moment / (intervals * intervals);
  }

  /** Whether the loss over the clipped profile may be over `limitDb`, judging by a few of the wedge's points. */
  private clippedExceeds(limitDb: number, step: number): boolean {
    const { endM, reach } = this;
    const { heightM } = this.wedge;
    let sum = 0;
    let moment = 0;
    for (let share = 0.5 / CLIPPED_POINTS; share < 1; share += 1 / CLIPPED_POINTS) {
      const clippedM = clipped(heightM[(share * reach + 0.5) | 0] - endM * share);
      sum += clippedM;
      moment += clippedM * share;
    }
    const txLiftM = Math.max(0, (6 * moment - 4 * sum) / CLIPPED_POINTS);
    const rxLiftM = Math.max(0, (2 * sum - 6 * moment) / CLIPPED_POINTS - ROUGH_M);
    const txOctave = 31 - Math.clz32(txLiftM + 1);
    const rxOctave = 31 - Math.clz32(rxLiftM + 1);
    const key = ((((step | 0) << 4) + txOctave) << 4) + rxOctave;
    this.clippedBoundsDb[key] ||= this.clippedDb(2 ** txOctave - 1, 2 ** rxOctave - 1);
    return this.clippedBoundsDb[key] > limitDb;
  }

  /** With the antennas this much higher above the smooth earth than above the ground. At worst, the edge is level ground's. */
  private clippedDb(txLiftM: number, rxLiftM: number): number {
    const { path, mastM } = this;
    const { distanceM, intervals } = path;
    path.begin(distanceM, intervals, mastM, BURIED_HEIGHT_M);
    path.addEdge(distanceM * (1 - 1 / intervals), 0);
    path.addEdge(distanceM * 0.8, 0);
    return path.edgeDb() + smoothEarthDb(path, mastM + txLiftM, BURIED_HEIGHT_M + rxLiftM, false);
  }
}
