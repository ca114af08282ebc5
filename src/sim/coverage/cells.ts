import type { Boundary } from "../geo/boundary.ts";
import type { LatLon } from "../geo/geodesy.ts";
import type { Outlines } from "../geo/outlines.ts";
import { earthCentred, groundDistanceM, type Place } from "../geo/place.ts";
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
  private readonly width: number;
  private readonly rows: { lat: number; axisM: number; z: number }[];
  private readonly columns: { lon: number; cos: number; sin: number }[];
  private readonly perStride: number;
  private readonly latticeWidth: number;
  /** For each corner of the lattice, its `Place.cells`. */
  private readonly lattice: Float64Array;

  /** Without `terrain`, places have no `cells`. */
  constructor(grid: CoverageGrid, terrain?: Terrain) {
    this.width = grid.width;
    this.rows = Array.from({ length: grid.height }, (_, row) => {
      const { lat } = cellCentre(grid, 0, row);
      const { x, z } = earthCentred({ lat, lon: 0 });
      return { lat, axisM: x, z };
    });
    this.columns = Array.from({ length: grid.width }, (_, column) => {
      const { lon } = cellCentre(grid, column, 0);
      return { lon, cos: Math.cos((lon * Math.PI) / 180), sin: Math.sin((lon * Math.PI) / 180) };
    });
    const stride = Math.max(1, Math.min(MAX_LATTICE_CELLS, Math.floor(LATTICE_M / grid.cellM)));
    const [across, down] = [grid.width, grid.height].map((cells) => Math.floor(cells / stride) + 2);
    const count = 2 * (terrain?.rasters.length ?? 0);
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

  /** It spoils the place that `at` last gave. */
  distanceM(from: Place, cell: number): number {
    const row = (cell / this.width) | 0;
    const { axisM, z } = this.rows[row];
    const { cos, sin } = this.columns[cell - row * this.width];
    const { place } = this;
    place.x = axisM * cos;
    place.y = axisM * sin;
    place.z = z;
    return groundDistanceM(from, place);
  }

  /** The same object each time. */
  at(cell: number): Place {
    const { place, lattice } = this;
    const row = (cell / this.width) | 0;
    const column = cell - row * this.width;
    const { lat, axisM, z } = this.rows[row];
    const { lon, cos, sin } = this.columns[column];
    place.lat = lat;
    place.lon = lon;
    place.x = axisM * cos;
    place.y = axisM * sin;
    place.z = z;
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

/** The columns of a row that lie within `radiusM` of a point: from the first to before the second. */
export function columnsWithin(
  grid: CoverageGrid,
  places: CellPlaces,
  row: number,
  point: Place,
  radiusM: number,
): [number, number] {
  const { width } = grid;
  const column = Math.floor(columnAt(grid, point.lon));
  const nearest = Math.max(0, Math.min(width - 1, column));
  const within = (at: number) => places.distanceM(point, row * width + at) <= radiusM;
  const lastToward = (outside: number) => {
    let inside = nearest;
    while (Math.abs(outside - inside) > 1) {
      const middle = (inside + outside) >> 1;
      if (within(middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  return within(nearest) ? [lastToward(-1), lastToward(width) + 1] : [0, 0];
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
      const [first, end] = columnsWithin(grid, places, row, gateway, radiusM);
      covered.fill(1, row * width + first, row * width + end);
    }
  return covered;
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
  const covered = coveredCells(plan, grid);
  for (let first = covered.indexOf(0), end = 0; first >= 0; first = end < 0 ? -1 : covered.indexOf(0, end)) {
    end = covered.indexOf(1, first);
    numbers.fill(0, first, end < 0 ? undefined : end);
  }
  return { soils: [...numberOf.keys()], numbers };
}
