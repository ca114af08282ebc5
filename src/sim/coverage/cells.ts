import type { LatLon } from "../geo/geodesy.ts";
import { earthCentred, groundDistanceM, type Place } from "../geo/place.ts";
import { Terrain } from "../link/path/terrain.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Plan, Soil } from "../plan/plan.ts";
import { cellCentre, type CoverageGrid } from "./grid.ts";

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
function columnsWithin(
  { bounds, width }: CoverageGrid,
  places: CellPlaces,
  row: number,
  point: Place,
  radiusM: number,
): [number, number] {
  const column = Math.floor(((point.lon - bounds.west) / (bounds.east - bounds.west)) * width);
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

export function cellSoils(plan: Plan, grid: CoverageGrid): CellSoils {
  const { bounds, width, height, radiusM } = grid;
  const site = new SiteSoils(plan);
  const soils = [...new Set([site.first, ...plan.fields.map((field) => site.named(field.soil))])];
  const numbers = new Uint16Array(width * height);
  const places = new CellPlaces(grid);
  const gateways = plan.gateways.map(placeOf);
  for (let row = 0; row < height; row++) {
    const { lat } = cellCentre(grid, 0, row);
    const numbersRow = numbers.subarray(row * width, (row + 1) * width);
    const spans =
      radiusM === null
        ? [[0, width]]
        : gateways.map((gateway) => columnsWithin(grid, places, row, gateway, radiusM));
    if (radiusM !== null) for (const [first, end] of spans) numbersRow.fill(1, first, end);
    // In reverse, so that where fields overlap the first wins, as it does for a node.
    for (const { item, start, end } of site.fields
      .along({ lat, lon: bounds.west }, { lat, lon: bounds.east })
      .reverse())
      for (const span of spans)
        numbersRow.fill(
          soils.indexOf(site.named(item.soil)) + 1,
          Math.max(span[0], Math.round(start * width)),
          Math.min(span[1], Math.round(end * width)),
        );
  }
  return { soils, numbers };
}
