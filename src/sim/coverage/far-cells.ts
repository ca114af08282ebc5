import { groundDistanceM } from "../geo/place.ts";
import { UNKNOWN_TERRAIN_ERROR_DB } from "../link/chance.ts";
import { BeyondTerrain } from "./beyond-terrain.ts";
import type { CellTracer } from "./cell-tracer.ts";
import { forEachStretch } from "./cells.ts";
import type { CoverageGrid } from "./grid.ts";
import { SharedRay } from "./shared-ray.ts";

/** A map whose profiles come to fewer points than this, as a farm's do, is quick enough with no shortcut. */
const MAX_WHOLE_POINTS = 5e6;
/** Up to this many cells, tracing each costs less than the rings beyond the terrain would. */
const MAX_WHOLE_CELLS = 3000;
/** The same for a path with up to this many points. */
const MAX_WHOLE_INTERVALS = 400;

function countOf(covered: Uint8Array): number {
  let count = 0;
  forEachStretch(covered, 1, (first, end) => (count += end - first));
  return count;
}

/** The cells that need no march: those beyond its range, and all of them on level, bare ground. */
export class FarCells {
  readonly count: number;
  /** They are traced in this many groups: sectors if they share a ray, and else rows. */
  readonly groups: number;
  private readonly cells: CellTracer;
  private readonly covered: Uint8Array;
  private readonly ray: SharedRay | null;
  private readonly beyond: BeyondTerrain | null;
  private readonly beyondFromM: number;

  constructor(cells: CellTracer, grid: CoverageGrid, covered: Uint8Array) {
    const { tracer, mast, raisedM } = (this.cells = cells);
    const { terrain } = tracer;
    const finest = terrain.finestUnder(mast.place, mast.place);
    const rasterCellM = terrain.rasters[finest]?.cellM ?? Infinity;
    this.covered = covered;
    this.count = countOf(covered);
    const points = (this.count * Math.max(grid.width, grid.height) * grid.cellM) / (2 * rasterCellM);
    const shares = raisedM === 0 && tracer.marches && points > MAX_WHOLE_POINTS;
    this.ray = shares ? SharedRay.create(cells, covered, finest) : null;
    this.groups = this.ray?.sectors ?? grid.height;
    this.beyondFromM = MAX_WHOLE_INTERVALS * (terrain.rasters[0]?.cellM ?? 0);
    this.beyond =
      terrain.rasters.length > 0 && this.count > MAX_WHOLE_CELLS ? new BeyondTerrain(cells) : null;
  }

  traceGroup(group: number): void {
    const { ray, covered } = this;
    if (ray) for (let count; (count = ray.trace(group)) > 0;) this.fill(ray, count);
    else {
      const { width } = this.cells.places.grid;
      for (let cell = group * width; cell < (group + 1) * width; cell++)
        if (covered[cell]) this.fillCell(cell, NaN);
    }
  }

  private fill({ members, termsDb }: SharedRay, count: number): void {
    const { cells } = this;
    const { terrain, buildings, canopies } = cells.tracer;
    // With one grid and nothing on it, a shared term needs no second look at its path.
    const plain = terrain.rasters.length === 1 && buildings.items.length + canopies.items.length === 0;
    const { errorDb } = terrain.rasters[0];
    for (let i = 0; i < count; i++) {
      if (plain && !Number.isNaN(termsDb[i])) cells.store(members[i], termsDb[i], false, errorDb);
      else this.fillCell(members[i], termsDb[i]);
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
