import proj4, { type Converter } from "proj4";
import { wrappedDeg } from "../../geo/angles.ts";
import { metresPerDegree, type LatLon } from "../../geo/geodesy.ts";
import { earthCentred, type Place } from "../../geo/place.ts";
import type { ElevationGrid } from "../../plan/site.ts";
import { terrainErrorDb } from "../chance.ts";
import { bridgeGaps, type Profile } from "./profile.ts";

/** With no terrain, the step of the level profile that buildings and crops stand on. */
export const LEVEL_STEP_M = 5;

/** An elevation grid that can be read by latitude and longitude. */
export class Raster {
  readonly grid: ElevationGrid;
  /** The shorter side of a cell at the grid's centre. */
  readonly cellM: number;
  /** The standard deviation of the error in a terrain term that rests on it. */
  readonly errorDb: number;
  private readonly projection: Converter;
  /** For a grid in degrees, the longitude of its centre, which may lie past 180°. */
  private readonly centreLon: number | null;
  private known: ReturnType<typeof gridStatistics> | undefined;

  constructor(grid: ElevationGrid) {
    this.grid = grid;
    this.projection = proj4("EPSG:4326", grid.crs);
    const [column, row] = [(grid.width - 1) / 2, (grid.height - 1) / 2];
    const centre = this.positionOf(column, row);
    const x = grid.originX + column * grid.stepX;
    const perDegree = this.projection.forward([centre.lon, centre.lat - Math.sign(centre.lat || 1) * 1e-3]);
    const inDegrees = Math.abs(perDegree[1] - (grid.originY + row * grid.stepY)) < 2e-3;
    this.centreLon = inDegrees ? x : null;
    const { eastM, northM } = metresPerDegree(centre.lat);
    const sideM = (next: LatLon) =>
      Math.hypot(wrappedDeg(next.lon - centre.lon) * eastM, (next.lat - centre.lat) * northM);
    this.cellM = Math.min(sideM(this.positionOf(column + 1, row)), sideM(this.positionOf(column, row + 1)));
    this.errorDb = terrainErrorDb(this.cellM, grid.noiseM);
  }

  get statistics(): ReturnType<typeof gridStatistics> {
    return (this.known ??= gridStatistics(this.grid));
  }

  positionOf(column: number, row: number): LatLon {
    const { originX, originY, stepX, stepY } = this.grid;
    const [lon, lat] = this.projection.inverse([originX + column * stepX, originY + row * stepY]);
    return { lat, lon };
  }

  /** Fractional, and NaN where the projection does not reach. */
  cellOf({ lat, lon }: LatLon): [column: number, row: number] {
    const { originX, originY, stepX, stepY } = this.grid;
    const [x, y] = this.projection.forward([lon, lat]) ?? [NaN, NaN];
    if (!Number.isFinite(x + y)) return [NaN, NaN];
    const nearX = this.centreLon === null ? x : this.centreLon + wrappedDeg(x - this.centreLon);
    return [(nearX - originX) / stepX, (y - originY) / stepY];
  }
}

const statisticsById = new Map<string, { lowestM: number; highestM: number; hasGaps: boolean }>();

/** A worker gets a new copy of the grid with each task, so these are kept by its id. */
function gridStatistics({ id, elevationsM }: ElevationGrid) {
  let statistics = statisticsById.get(id);
  if (statistics) return statistics;
  let lowestM = Infinity;
  let highestM = -Infinity;
  let hasGaps = false;
  for (let i = 0; i < elevationsM.length; i++) {
    const elevationM = elevationsM[i];
    if (elevationM < lowestM) lowestM = elevationM;
    if (elevationM > highestM) highestM = elevationM;
    if (Number.isNaN(elevationM)) hasGaps = true;
  }
  statisticsById.set(id, (statistics = { lowestM, highestM, hasGaps }));
  return statistics;
}

/** A path in a grid's columns and rows. */
class Line {
  column = NaN;
  row = NaN;
  columnStep = NaN;
  rowStep = NaN;

  /** `slot` is where the grid's column is in `Place.cells`. */
  set({ cells: from }: Place, { cells: to }: Place, slot: number, intervals: number): void {
    this.column = from[slot];
    this.row = from[slot + 1];
    this.columnStep = (to[slot] - from[slot]) / intervals;
    this.rowStep = (to[slot + 1] - from[slot + 1]) / intervals;
  }
}

const isInner = ({ width, height }: ElevationGrid, column: number, row: number) =>
  column > 1e-6 && row > 1e-6 && column < width - 1.000001 && row < height - 1.000001;

/**
 * Bilinear heights, at whole steps from a column and row, up to before step `end`. The caller
 * makes sure that they all lie between the outermost cells' centres. NaN beside a gap.
 */
function readLine(
  { width, elevationsM }: ElevationGrid,
  line: Line,
  end: number,
  heightsM: Float64Array,
): void {
  const { column: firstColumn, row: firstRow, columnStep, rowStep } = line;
  for (let i = 0; i < end; i++)
    heightsM[i] = innerElevationAt(elevationsM, width, firstColumn + columnStep * i, firstRow + rowStep * i);
}

/** The same for one point. Every profile is read here, and `| 0` spares it the checks for overflow. */
function innerElevationAt(elevationsM: Float32Array, width: number, column: number, row: number): number {
  const left = column | 0;
  const top = row | 0;
  const above = (Math.imul(top, width) + left) | 0;
  const below = (above + width) | 0;
  const across = column - left;
  const upperM = elevationsM[above] + (elevationsM[(above + 1) | 0] - elevationsM[above]) * across;
  const lowerM = elevationsM[below] + (elevationsM[(below + 1) | 0] - elevationsM[below]) * across;
  return upperM + (lowerM - upperM) * (row - top);
}

/** Bilinear. Beside a gap or the grid's edge, a point in a known cell takes what neighbours there are; any other is NaN. */
export function elevationAt(grid: ElevationGrid, column: number, row: number): number {
  const innerM = isInner(grid, column, row)
    ? innerElevationAt(grid.elevationsM, grid.width, column, row)
    : NaN;
  return Number.isNaN(innerM) ? edgeElevationAt(grid, column, row) : innerM;
}

function edgeElevationAt({ width, height, elevationsM }: ElevationGrid, column: number, row: number): number {
  if (!(column >= -0.5 && row >= -0.5 && column < width - 0.5 && row < height - 0.5)) return NaN;
  if (Number.isNaN(elevationsM[((row + 0.5) | 0) * width + ((column + 0.5) | 0)])) return NaN;
  let sumM = 0;
  let weights = 0;
  for (let r = Math.max(0, row | 0); r < height && r < row + 1; r++)
    for (let c = Math.max(0, column | 0); c < width && c < column + 1; c++) {
      const elevationM = elevationsM[r * width + c];
      if (Number.isNaN(elevationM)) continue;
      const weight = (1 - Math.abs(c - column)) * (1 - Math.abs(r - row));
      sumM += weight * elevationM;
      weights += weight;
    }
  return sumM / weights;
}

const rasters = new WeakMap<ElevationGrid, Raster>();

/** The ground's height from any number of grids. Where they overlap, the finest that has a value wins. */
export class Terrain {
  /** Finest first. */
  readonly rasters: Raster[];
  private readonly line = new Line();

  constructor(grids: readonly ElevationGrid[]) {
    for (const grid of grids) if (!rasters.has(grid)) rasters.set(grid, new Raster(grid));
    this.rasters = grids.map((grid) => rasters.get(grid)!).sort((a, b) => a.cellM - b.cellM);
  }

  /** Of all the grids. */
  get lowestM(): number {
    return this.rasters.reduce((lowestM, { statistics }) => Math.min(lowestM, statistics.lowestM), Infinity);
  }

  get highestM(): number {
    return this.rasters.reduce(
      (highestM, { statistics }) => Math.max(highestM, statistics.highestM),
      -Infinity,
    );
  }

  place(position: LatLon): Place {
    const { x, y, z } = earthCentred(position);
    const cells: number[] = [];
    for (const raster of this.rasters) cells.push(...raster.cellOf(position));
    return { lat: position.lat, lon: position.lon, x, y, z, cells };
  }

  /** The finest grid that has a value at a position, if any. */
  rasterAt(position: LatLon): Raster | undefined {
    return this.rasters.find((raster) => !Number.isNaN(elevationAt(raster.grid, ...raster.cellOf(position))));
  }

  /** At a share of the way from one place to another. NaN where no grid has a value. */
  elevationM(from: Place, to: Place = from, share = 0): number {
    for (let i = 0; i < this.rasters.length; i++) {
      const column = from.cells[2 * i] + (to.cells[2 * i] - from.cells[2 * i]) * share;
      const row = from.cells[2 * i + 1] + (to.cells[2 * i + 1] - from.cells[2 * i + 1]) * share;
      const elevationM = elevationAt(this.rasters[i].grid, column, row);
      if (!Number.isNaN(elevationM)) return elevationM;
    }
    return NaN;
  }

  /** The index of the finest grid that the box around a path touches, or −1. */
  finestUnder({ cells: a }: Place, { cells: b }: Place): number {
    for (let i = 0; i < this.rasters.length; i++) {
      const { width, height } = this.rasters[i].grid;
      const [c, r] = [2 * i, 2 * i + 1];
      const across = Math.max(a[c], b[c]) >= -0.5 && Math.min(a[c], b[c]) <= width - 0.5;
      if (across && Math.max(a[r], b[r]) >= -0.5 && Math.min(a[r], b[r]) <= height - 0.5) return i;
    }
    return -1;
  }

  /** Whether some grid with no gaps holds the whole of a path. If not, the path may still have no gap. */
  surelyCovers({ cells: a }: Place, { cells: b }: Place): boolean {
    for (let i = 0; i < this.rasters.length; i++) {
      const { grid, statistics } = this.rasters[i];
      if (
        !statistics.hasGaps &&
        isInner(grid, a[2 * i], a[2 * i + 1]) &&
        isInner(grid, b[2 * i], b[2 * i + 1])
      )
        return true;
    }
    return false;
  }

  /** The error of the worst grid that a path with no gap rests on, looked for at each quarter of the way. */
  errorDbAlong({ cells: a }: Place, { cells: b }: Place): number {
    const { rasters } = this;
    if (rasters.length === 1) return rasters[0].errorDb;
    let errorDb = 0;
    for (let share = 0; share <= 1; share += 0.25) {
      const at = (slot: number) => a[slot] + (b[slot] - a[slot]) * share;
      const raster = rasters.find(
        ({ grid }, i) => !Number.isNaN(elevationAt(grid, at(2 * i), at(2 * i + 1))),
      );
      errorDb = Math.max(errorDb, raster?.errorDb ?? 0);
    }
    return errorDb;
  }

  /** Fills `profile` with the ground between two places, at the resolution of the finest grid under them. */
  sample(from: Place, to: Place, distanceM: number, profile: Profile): void {
    const finest = this.finestUnder(from, to);
    if (finest < 0) return profile.setLevel(distanceM, LEVEL_STEP_M, this.rasters.length > 0);
    const elevationsM = profile.begin(distanceM, this.rasters[finest].cellM);
    profile.finish(this.read(finest, from, to, profile.intervals, profile.intervals, elevationsM));
  }

  /**
   * Writes the ground at points 0 to `last` of a path that is `length` steps long, with its gaps bridged, and
   * returns the last point that is known. With no terrain under the path, it leaves `groundM` as it is.
   */
  readSteps(from: Place, to: Place, length: number, last: number, groundM: Float64Array): number {
    const finest = this.finestUnder(from, to);
    if (finest < 0) return -1;
    return this.read(finest, from, to, length, last, groundM) ? bridgeGaps(groundM, last) : last;
  }

  /** Returns whether any point is NaN. `finest` is the index of the grid to try first. */
  private read(
    finest: number,
    from: Place,
    to: Place,
    length: number,
    last: number,
    groundM: Float64Array,
  ): boolean {
    const { grid } = this.rasters[finest];
    const { line } = this;
    line.set(from, to, 2 * finest, length);
    const inner =
      isInner(grid, line.column, line.row) &&
      isInner(grid, line.column + last * line.columnStep, line.row + last * line.rowStep);
    if (inner) readLine(grid, line, last + 1, groundM);
    let gap = false;
    for (let i = 0; i <= last; i++) {
      if (inner && !Number.isNaN(groundM[i])) continue;
      groundM[i] = this.elevationM(from, to, i / length);
      gap ||= Number.isNaN(groundM[i]);
    }
    return gap;
  }
}
