import type { LatLon } from "../geo/geodesy.ts";
import { groundDistanceM } from "../geo/place.ts";
import { UNKNOWN_TERRAIN_ERROR_DB } from "../link/chance.ts";
import { BeyondTerrain } from "./beyond-terrain.ts";
import type { CellTracer } from "./cell-tracer.ts";
import { columnAt, type CoverageGrid } from "./grid.ts";
import { SharedRay } from "./shared-ray.ts";

/** Laying a ray costs about as much as tracing this many of its cells whole. */
const MIN_CELLS_PER_RAY = 4;
/** A map whose profiles come to fewer points than this, as a farm's do, is quick enough with no shortcut. */
const MAX_WHOLE_POINTS = 5e6;
/** Up to this many cells, tracing each costs less than the rings beyond the terrain would. */
const MAX_WHOLE_CELLS = 3000;
/** The same for a path with up to this many points. */
const MAX_WHOLE_INTERVALS = 400;
const MIN_SECTORS = 256;
const MAX_SECTORS = 1 << 17;

/**
 * Gives each covered cell of a row its sector, and counts it there. A sector is an equal stretch of the sides of a
 * square around column `x0`, `y` rows away.
 */
function numberRow(
  covered: Uint8Array,
  sectors: Int32Array,
  counts: Int32Array,
  x0: number,
  y: number,
  perOctant: number,
): void {
  for (let column = 0; column < covered.length; column++) {
    if (!covered[column]) continue;
    const x = column - x0;
    const octants = Math.abs(x) > Math.abs(y) ? (x > 0 ? 1 : 5) + y / x : (y > 0 ? 3 : 7) - x / (y || 1);
    sectors[column] = octants * perOctant;
    counts[sectors[column]]++;
  }
}

/** Sorts the covered cells into thin sectors around a gateway, none wider at its end than `widthM`. */
function sortIntoSectors(grid: CoverageGrid, covered: Uint8Array, gateway: LatLon, widthM: number) {
  if (!covered.includes(1)) return { cells: new Int32Array(0), starts: new Int32Array(2) };
  const { bounds, width, height, cellM } = grid;
  const x0 = columnAt(grid, gateway.lon) - 0.5;
  const y0 = ((bounds.north - gateway.lat) / (bounds.north - bounds.south)) * height - 0.5;
  const reachM = cellM * Math.max(Math.abs(x0), Math.abs(width - x0), Math.abs(y0), Math.abs(height - y0));
  const perOctant = Math.ceil(Math.max(MIN_SECTORS, Math.min(MAX_SECTORS, (8 * reachM) / widthM)) / 8);
  const sectors = new Int32Array(covered.length);
  const starts = new Int32Array(8 * perOctant + 3);
  const counts = starts.subarray(2);
  for (let row = 0, first = 0; row < height; row++, first += width)
    numberRow(
      covered.subarray(first, first + width),
      sectors.subarray(first),
      counts,
      x0,
      row - y0,
      perOctant,
    );
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const cells = new Int32Array(starts[starts.length - 1]);
  const placeRow = (first: number) => {
    for (let cell = first; cell < first + width; cell++)
      if (covered[cell]) cells[starts[sectors[cell] + 1]++] = cell;
  };
  for (let row = 0; row < height; row++) placeRow(row * width);
  return { cells, starts };
}

/** The cells that need no march: those beyond its range, and all of them on level, bare ground. */
export class FarCells {
  readonly count: number;
  readonly sectors: number;
  private readonly cells: CellTracer;
  private readonly sorted: ReturnType<typeof sortIntoSectors>;
  private readonly ray: SharedRay | null;
  private readonly beyond: BeyondTerrain | null;
  private readonly beyondFromM: number;

  constructor(cells: CellTracer, grid: CoverageGrid, covered: Uint8Array) {
    const { tracer, mast, raisedM } = (this.cells = cells);
    const { terrain } = tracer;
    const finest = terrain.finestUnder(mast.place, mast.place);
    const rasterCellM = terrain.rasters[finest]?.cellM ?? Infinity;
    this.sorted = sortIntoSectors(grid, covered, mast.place, rasterCellM);
    this.count = this.sorted.cells.length;
    this.sectors = this.sorted.starts.length - 2;
    const points = (this.count * Math.max(grid.width, grid.height) * grid.cellM) / (2 * rasterCellM);
    this.ray =
      raisedM === 0 && tracer.marches && points > MAX_WHOLE_POINTS ? SharedRay.create(cells, finest) : null;
    this.beyondFromM = MAX_WHOLE_INTERVALS * (terrain.rasters[0]?.cellM ?? 0);
    this.beyond =
      terrain.rasters.length > 0 && this.count > MAX_WHOLE_CELLS ? new BeyondTerrain(cells) : null;
  }

  traceSector(sector: number): void {
    const { cells, starts } = this.sorted;
    const size = this.ray?.maxCells ?? Infinity;
    for (let first = starts[sector]; first < starts[sector + 1]; first += size) {
      const members = cells.subarray(first, Math.min(first + size, starts[sector + 1]));
      this.fill(members, members.length >= MIN_CELLS_PER_RAY ? this.ray?.terrainDb(members) : null);
    }
  }

  private fill(members: Int32Array, sharedDb: Float64Array | null | undefined): void {
    const { cells } = this;
    const { terrain, buildings, canopies } = cells.tracer;
    // With one grid and nothing on it, a shared term needs no second look at its path.
    const plain = terrain.rasters.length === 1 && buildings.items.length + canopies.items.length === 0;
    for (let i = 0; i < members.length; i++) {
      const termDb = sharedDb ? sharedDb[i] : NaN;
      if (plain && !Number.isNaN(termDb)) cells.store(members[i], termDb, false, terrain.rasters[0].errorDb);
      else this.fillCell(members[i], termDb);
    }
  }

  private fillCell(cell: number, sharedDb: number): void {
    const { cells, beyond } = this;
    const { tracer } = cells;
    const from = cells.mast.place;
    const place = cells.places.at(cell);
    if (!Number.isNaN(sharedDb) && !tracer.crossesCover(from, place))
      return cells.store(cell, sharedDb, false, tracer.terrain.errorDbAlong(from, place));
    const distanceM = groundDistanceM(from, place);
    const guesses = beyond && distanceM > this.beyondFromM && Number.isNaN(tracer.terrain.elevationM(place));
    const guessedDb = guesses ? beyond.lossDb(place, distanceM) : NaN;
    if (Number.isNaN(guessedDb)) cells.traceCell(cell);
    else cells.store(cell, guessedDb, true, UNKNOWN_TERRAIN_ERROR_DB);
  }
}
