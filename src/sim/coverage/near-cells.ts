import { groundDistanceM } from "../geo/place.ts";
import { MARCH_RANGE_M } from "../link/march/march.ts";
import { Fan, FULL_TURN_RAD, type Spoke } from "../link/path/fan.ts";
import { shareByDistance } from "../link/path/seams.ts";
import type { CellTracer } from "./cell-tracer.ts";
import type { CoverageGrid } from "./grid.ts";

export const NEAR_SECTORS = 32;
const SECTOR_RAD = FULL_TURN_RAD / NEAR_SECTORS;
/** Neighbouring spokes are at most this many of the terrain's cells apart, kept within the next two widths. */
const SPACING_CELLS = 1;
const MIN_SPACING_M = 5;
const MAX_SPACING_M = 60;
/** Where they differ by more than this, as at the edge of a shadow, another goes between them. */
const MAX_DIFFERENCE_DB = 2;
const FINEST_SPACING_M = 0.5;
/** In a shadow deeper than this, no link works and a few dB do not matter. A raised antenna has more to spare. */
const DEEP_SHADOW_DB = { buried: 25, raised: 50 };
/** A draft's spokes are this many of the map's cells apart, whatever they show. */
const DRAFT_SPACING_CELLS = 3;

interface Spot {
  cell: number;
  bearingRad: number;
  distanceM: number;
  onTerrain: boolean;
}

const farthestM = (spots: readonly Spot[]) => spots.reduce((most, spot) => Math.max(most, spot.distanceM), 0);

/**
 * The cells within the march's range of a gateway. Each takes its term from the spokes on either side of it.
 * A sector is halved by a new spoke, as far out as it is needed, until the two are close together and agree.
 */
export class NearCells {
  private readonly cells: CellTracer;
  private readonly fan: Fan;
  private readonly spacingM: number;
  private readonly draft: boolean;
  private readonly deepDb: number;
  private readonly sectors: number[][] = Array.from({ length: NEAR_SECTORS }, () => []);

  /** How far out each sector's cells lie. */
  private readonly reachesM = new Float64Array(NEAR_SECTORS);
  /** The spoke that ended the last sector, which may begin the next. */
  private lastEdge: Spoke | undefined;

  /** Takes its cells out of `covered`. */
  constructor(cells: CellTracer, grid: CoverageGrid, covered: Uint8Array, draft: boolean) {
    const { tracer, mast, raisedM, places } = (this.cells = cells);
    this.fan = new Fan(tracer, mast.place, mast.marcher(raisedM));
    const cellM = tracer.buildings.items.length > 0 ? 0 : tracer.terrain.rasters[0].cellM;
    const spacingM = Math.max(MIN_SPACING_M, Math.min(MAX_SPACING_M, SPACING_CELLS * cellM));
    this.spacingM = draft ? Math.max(spacingM, DRAFT_SPACING_CELLS * grid.cellM) : spacingM;
    this.draft = draft;
    this.deepDb = raisedM > 0 ? DEEP_SHADOW_DB.raised : DEEP_SHADOW_DB.buried;
    for (let row = 0; row < grid.height; row++) {
      const [first, end] = places.columnsWithin(row, mast.place, MARCH_RANGE_M);
      for (let cell = row * grid.width + first; cell < row * grid.width + end; cell++) {
        if (!covered[cell]) continue;
        covered[cell] = 0;
        const place = places.at(cell);
        const sector = Math.floor(this.fan.bearingRad(place) / SECTOR_RAD) % NEAR_SECTORS;
        this.sectors[sector].push(cell);
        this.reachesM[sector] = Math.max(this.reachesM[sector], groundDistanceM(mast.place, place));
      }
    }
  }

  get count(): number {
    return this.sectors.reduce((count, cells) => count + cells.length, 0);
  }

  /** `onSpoke` is called before each march, so that a long sector can be cancelled. */
  traceSector(sector: number, onSpoke: () => void): void {
    const { cells, fan } = this;
    const spots: Spot[] = [];
    for (const cell of this.sectors[sector]) {
      const place = cells.places.at(cell);
      const distanceM = groundDistanceM(cells.mast.place, place);
      const onTerrain = !Number.isNaN(cells.tracer.terrain.elevationM(place));
      if (shareByDistance(distanceM) === 0) cells.traceCell(cell);
      else spots.push({ cell, bearingRad: fan.bearingRad(place), distanceM, onTerrain });
    }
    if (spots.length <= 2) return spots.forEach(({ cell }) => cells.traceCell(cell));
    this.fill(spots, this.edgeBefore(sector), this.edgeBefore(sector + 1), onSpoke);
  }

  /** It is long enough for the sectors on both sides, so that a map is the same however threads share them. */
  private edgeBefore(sector: number): Spoke {
    const { fan, reachesM } = this;
    if (this.lastEdge?.bearingRad === sector * SECTOR_RAD) return this.lastEdge;
    const reachM = Math.max(reachesM.at(sector - 1)!, reachesM[sector % NEAR_SECTORS]);
    return (this.lastEdge = fan.march(sector * SECTOR_RAD, reachM));
  }

  private fill(spots: readonly Spot[], left: Spoke, right: Spoke, onSpoke: () => void): void {
    const { cells, fan } = this;
    const unsettled = spots.filter((spot) => !this.settles(spot, left, right));
    // Two marches of their own settle two cells for certain, where a spoke between might not.
    const alone = unsettled.length <= 2 ? unsettled : [];
    const reachM = unsettled.length <= 2 ? 0 : farthestM(unsettled);
    const middleRad = (left.bearingRad + right.bearingRad) / 2;
    const halves: [Spot[], Spot[]] = [[], []];
    for (const spot of spots) {
      if (alone.includes(spot)) cells.traceCell(spot.cell);
      else if (spot.distanceM <= reachM) halves[spot.bearingRad < middleRad ? 0 : 1].push(spot);
      else cells.traceCell(spot.cell, fan.between(left, right, spot.bearingRad, spot.distanceM));
    }
    if (reachM === 0) return;
    onSpoke();
    const middle = fan.march(middleRad, reachM);
    this.fill(halves[0], left, middle, onSpoke);
    this.fill(halves[1], middle, right, onSpoke);
  }

  private settles({ distanceM, onTerrain }: Spot, left: Spoke, right: Spoke): boolean {
    // Past the terrain's edge the ground is only guessed, so spokes need be close no further than that.
    const guessed = !onTerrain && this.cells.tracer.buildings.items.length === 0;
    const shapedM = guessed ? Math.min(distanceM, Math.max(left.knownM, right.knownM)) : distanceM;
    const apartM = (right.bearingRad - left.bearingRad) * shapedM;
    if (apartM > this.spacingM) return false;
    if (apartM < FINEST_SPACING_M || this.draft) return true;
    // A spoke that has left the terrain says little about a cell that is still on it.
    if (onTerrain && Math.min(left.knownM, right.knownM) < distanceM - this.spacingM) return false;
    const leftDb = this.fan.marcher.read(left.termsDb, distanceM, 0);
    const rightDb = this.fan.marcher.read(right.termsDb, distanceM, 0);
    return Math.abs(leftDb - rightDb) <= MAX_DIFFERENCE_DB || Math.min(leftDb, rightDb) > this.deepDb;
  }
}
