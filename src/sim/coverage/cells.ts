import { clamp } from "../base/numbers.ts";
import { RAD_PER_DEG } from "../geo/angles.ts";
import { arcM, chordM } from "../geo/arc.ts";
import type { Boundary } from "../geo/boundary.ts";
import type { LatLon } from "../geo/geodesy.ts";
import type { Outlines } from "../geo/outlines.ts";
import { earthCentred, type Place } from "../geo/place.ts";
import { Terrain } from "../link/path/terrain.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Plan, Soil } from "../plan/plan.ts";
import { cellCentre, columnAt, type CoverageGrid } from "./grid.ts";

/** Between corners this far apart, interpolating a map projection errs by centimetres. */
const LATTICE_M = 2000;
const MAX_LATTICE_CELLS = 64;

/** A place on no terrain. */
export const placeOf = (position: LatLon): Place => new Terrain([]).place(position);

/** Locates a grid's cells without a sine or a map projection for each. */
export class CellPlaces {
  private readonly place: Place;
  readonly grid: CoverageGrid;
  private readonly width: number;
  /** By row: the latitude, the distance from the earth's axis, and the height along it. */
  private readonly lats: Float64Array;
  readonly axesM: Float64Array;
  readonly zs: Float64Array;
  /** By column. */
  private readonly lons: Float64Array;
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  /** How many cells apart the lattice's corners are. */
  readonly stride: number;
  private readonly perStride: number;
  readonly latticeWidth: number;
  /** For each corner of the lattice, its `Place.cells`. */
  readonly lattice: Float64Array;

  /** Without `terrain`, places have no `cells`. */
  constructor(grid: CoverageGrid, terrain?: Terrain) {
    this.grid = grid;
    this.width = grid.width;
    this.lats = new Float64Array(grid.height).map((_, row) => cellCentre(grid, 0, row).lat);
    const onMeridian = Array.from(this.lats, (lat) => earthCentred({ lat, lon: 0 }));
    this.axesM = Float64Array.from(onMeridian, ({ x }) => x);
    this.zs = Float64Array.from(onMeridian, ({ z }) => z);
    this.lons = new Float64Array(grid.width).map((_, column) => cellCentre(grid, column, 0).lon);
    this.cosines = this.lons.map((lon) => Math.cos(lon * RAD_PER_DEG));
    this.sines = this.lons.map((lon) => Math.sin(lon * RAD_PER_DEG));
    const stride = Math.max(1, Math.min(MAX_LATTICE_CELLS, Math.floor(LATTICE_M / grid.cellM)));
    const [across, down] = [grid.width, grid.height].map((cells) => Math.floor(cells / stride) + 2);
    const count = 2 * (terrain?.rasters.length ?? 0);
    this.stride = stride;
    this.perStride = 1 / stride;
    this.latticeWidth = across;
    this.lattice = new Float64Array(across * down * count);
    for (let corner = 0; count > 0 && corner < across * down; corner++) {
      const position = cellCentre(grid, (corner % across) * stride, Math.floor(corner / across) * stride);
      this.lattice.set(terrain!.place(position).cells, corner * count);
    }
    this.place = {
      lat: NaN,
      lon: NaN,
      x: NaN,
      y: NaN,
      z: NaN,
      cells: Array.from({ length: count }, () => NaN),
    };
  }

  /** Writes the distance from a place to each of a row's cells from `first` to before `end`, by column. */
  distancesM({ x, y, z }: Place, row: number, first: number, end: number, distancesM: Float64Array): void {
    const { cosines, sines } = this;
    const axisM = this.axesM[row];
    const dz = z - this.zs[row];
    for (let column = first; column < end; column++)
      distancesM[column] = arcM(x - axisM * cosines[column], y - axisM * sines[column], dz);
  }

  /** The columns of a row that lie within `radiusM` of a place: from the first to before the second. */
  columnsWithin(row: number, place: Place, radiusM: number): [number, number] {
    const { bounds, width } = this.grid;
    const axisM = this.axesM[row];
    const ownAxisM = Math.hypot(place.x, place.y);
    // A chord's square is that of the chord along the meridian, plus 4 · both radii · sin² of half the longitude.
    const spareM2 = chordM(radiusM) ** 2 - (axisM - ownAxisM) ** 2 - (this.zs[row] - place.z) ** 2;
    if (spareM2 < 0) return [0, 0];
    const reachDeg = (2 * Math.asin(Math.sqrt(Math.min(1, spareM2 / (4 * axisM * ownAxisM))))) / RAD_PER_DEG;
    const reach = (reachDeg * width) / (bounds.east - bounds.west);
    const middle = columnAt(this.grid, place.lon) - 0.5;
    return [clamp(Math.ceil(middle - reach), 0, width), clamp(Math.floor(middle + reach) + 1, 0, width)];
  }

  /** The same object each time. */
  at(cell: number): Place {
    const { place, lattice } = this;
    const row = (cell / this.width) | 0;
    const column = cell - row * this.width;
    place.lat = this.lats[row];
    place.lon = this.lons[column];
    place.x = this.axesM[row] * this.cosines[column];
    place.y = this.axesM[row] * this.sines[column];
    place.z = this.zs[row];
    const count = place.cells.length;
    const left = (column * this.perStride) | 0;
    const top = (row * this.perStride) | 0;
    const across = column * this.perStride - left;
    const down = row * this.perStride - top;
    for (let i = 0; i < count; i++) {
      const above = (top * this.latticeWidth + left) * count + i;
      const below = above + this.latticeWidth * count;
      const upper = lattice[above] + (lattice[above + count] - lattice[above]) * across;
      const lower = lattice[below] + (lattice[below + count] - lattice[below]) * across;
      place.cells[i] = upper + (lower - upper) * down;
    }
    return place;
  }
}

/** Which soil each cell has. */
export interface CellSoils {
  soils: Soil[];
  /** One more than the index in `soils`, or 0 for a cell that is not covered. */
  numbers: Uint16Array;
}

/** Calls `visit` for each run of a row's cells whose centres lie in an item. Earlier items come last, to win. */
export function forEachRun<Item extends { boundary: Boundary }>(
  outlines: Outlines<Item>,
  grid: CoverageGrid,
  visit: (item: Item, firstCell: number, endCell: number) => void,
): void {
  const { bounds, width, height } = grid;
  // A grid may run on past 180°, where outlines start again from −180°.
  const turns = [0, ...(bounds.east > 180 ? [-360] : []), ...(bounds.west < -180 ? [360] : [])];
  for (let row = 0; row < height; row++) {
    const { lat } = cellCentre(grid, 0, row);
    for (const turn of turns)
      for (const { item, start, end } of outlines
        .along({ lat, lon: bounds.west + turn }, { lat, lon: bounds.east + turn })
        .reverse())
        visit(item, row * width + Math.round(start * width), row * width + Math.round(end * width));
  }
}

/** 1 for each cell that the map covers: in a field, or within the grid's radius of a gateway. */
export function coveredCells(plan: Plan, grid: CoverageGrid): Uint8Array {
  const { width, height, radiusM } = grid;
  const covered = new Uint8Array(width * height);
  if (radiusM === null) {
    forEachRun(new SiteSoils(plan).fields, grid, (_, first, end) => covered.fill(1, first, end));
    return covered;
  }
  const places = new CellPlaces(grid);
  for (const gateway of plan.gateways.map(placeOf))
    for (let row = 0; row < height; row++) {
      const [first, end] = places.columnsWithin(row, gateway, radiusM);
      covered.fill(1, row * width + first, row * width + end);
    }
  return covered;
}

/** Calls `visit` for each stretch of cells that are covered (1), or not (0). */
export function forEachStretch(
  covered: Uint8Array,
  value: 0 | 1,
  visit: (first: number, end: number) => void,
): void {
  for (let first = covered.indexOf(value), end; first >= 0; first = covered.indexOf(value, end)) {
    end = covered.indexOf(1 - value, first);
    if (end < 0) end = covered.length;
    visit(first, end);
  }
}

/** A cell's soil is its zone's, else its field's, else the default, as a node's is. */
export function cellSoils(plan: Plan, grid: CoverageGrid): CellSoils {
  const site = new SiteSoils(plan);
  const numberOf = new Map([[site.first, 1]]);
  const numbers = new Uint16Array(grid.width * grid.height).fill(1);
  function paint(area: { soil: string | null }, first: number, end: number): void {
    const soil = site.named(area.soil);
    if (!numberOf.has(soil)) numberOf.set(soil, numberOf.size + 1);
    numbers.fill(numberOf.get(soil)!, first, end);
  }
  forEachRun(site.fields, grid, paint);
  forEachRun(site.zones, grid, paint);
  forEachStretch(coveredCells(plan, grid), 0, (first, end) => numbers.fill(0, first, end));
  return { soils: [...numberOf.keys()], numbers };
}
