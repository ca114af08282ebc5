import { InputError } from "../base/errors.ts";
import { formatNumber } from "../base/units.ts";
import { antimeridianProblems } from "../checks/place.ts";
import { wrappedDeg } from "../geo/angles.ts";
import { areaM2, boundsOf, polygonsOf, type Boundary, type Bounds } from "../geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../geo/geodesy.ts";
import type { Plan } from "../plan/plan.ts";

/** Cells evenly spaced in latitude and longitude, square at the middle latitude, the northern row first. */
export interface CoverageGrid {
  /** The outer edges. */
  bounds: Bounds;
  width: number;
  height: number;
  cellM: number;
  /** The cells that count lie this near a gateway, or with null, in a field. */
  radiusM: number | null;
}

export interface GridOptions {
  radiusM?: number | null;
  /** Without it, the finest round size that keeps to `maxCells`, and at least 5 m on all but small plots. */
  cellM?: number | null;
  maxCells?: number;
  /** Leaves out what lies beyond these bounds. */
  within?: Bounds | null;
}

/** A map of this many cells keeps up with a drag. */
export const DRAFT_CELLS = 2500;
export const MAX_RADIUS_M = 200_000;
/** The most cells of the window's full map. */
export const MAP_CELLS = 100_000;
export const USUAL_CELL_M = 5;
const SMALL_PLOT_CELLS = 2500;
/** Cells × gateways. Each takes 6 bytes. */
const MAX_LINKS = 200e6;
const MAX_CELLS = 40e6;
/** Cells outside the fields cost little, so the box around scattered fields may hold this many times more. */
const EMPTY_CELL_ALLOWANCE = 8;

/** The box around places that may lie on both sides of 180°. It runs on past that, from `home`'s side. */
export function boundsNear(home: LatLon, items: readonly (LatLon | { boundary: Boundary })[]): Bounds | null {
  const positions = items.flatMap((item) =>
    "boundary" in item
      ? polygonsOf(item.boundary).flatMap(([ring]) => ring.map(([lon, lat]) => ({ lat, lon })))
      : [item],
  );
  return boundsOf(positions.map(({ lat, lon }) => ({ lat, lon: lon + turnsToward(home.lon, lon) })));
}

/** The whole turns, in degrees, that bring a longitude nearest to `homeLon`. */
const turnsToward = (homeLon: number, lon: number) => 360 * Math.round((homeLon - lon) / 360);

function areaBounds(plan: Plan, radiusM: number | null): Bounds {
  if (plan.gateways.length === 0) throw new InputError("The plan has no gateway. Place one to see coverage.");
  const [refusal] = antimeridianProblems(plan);
  if (refusal) throw new InputError(refusal.message);
  if (radiusM === null) {
    const bounds = boundsNear(plan.gateways[0], plan.fields);
    if (bounds) return bounds;
    throw new InputError("The plan has no field to cover. Add one, or give a radius around the gateways.");
  }
  const corners = plan.gateways.flatMap(({ lat, lon }) => {
    const rise = radiusM / metresPerDegree(lat).northM;
    const run = Math.min(180, radiusM / metresPerDegree(Math.min(90, Math.abs(lat) + rise / 2)).eastM);
    return [-1, 1].map((side) => ({
      lat: Math.max(-90, Math.min(90, lat + side * rise)),
      lon: lon + turnsToward(plan.gateways[0].lon, lon) + side * run,
    }));
  });
  return boundsOf(corners)!;
}

function roundSizeM(minM: number): number {
  const decade = 10 ** Math.floor(Math.log10(minM));
  return decade * [1, 1.5, 2, 3, 5, 7.5, 10].find((factor) => factor * decade >= minM * (1 - 1e-9))!;
}

export function coverageGrid(plan: Plan, options: GridOptions = {}): CoverageGrid {
  const { radiusM = null, maxCells = 1e6, within } = options;
  const whole = areaBounds(plan, radiusM);
  const turn = within ? turnsToward((whole.west + whole.east) / 2, (within.west + within.east) / 2) : 0;
  const west = Math.max(whole.west, (within?.west ?? -Infinity) + turn);
  const north = Math.min(whole.north, within?.north ?? Infinity);
  const east = Math.max(west, Math.min(whole.east, (within?.east ?? Infinity) + turn));
  const south = Math.min(north, Math.max(whole.south, within?.south ?? -Infinity));
  const { eastM, northM } = metresPerDegree((north + south) / 2);
  const [widthM, heightM] = [(east - west) * eastM, (north - south) * northM];

  const fittingCellM = () => {
    const boxM2 = Math.max(1, widthM * heightM);
    const coveredM2 =
      radiusM === null
        ? plan.fields.reduce((sum, field) => sum + areaM2(field.boundary), 0)
        : plan.gateways.length * Math.PI * radiusM ** 2;
    const costM2 = Math.max(Math.min(boxM2, coveredM2), boxM2 / EMPTY_CELL_ALLOWANCE);
    const finestM = Math.min(USUAL_CELL_M, Math.sqrt(costM2 / SMALL_PLOT_CELLS));
    return roundSizeM(Math.max(0.1, finestM, Math.sqrt(costM2 / maxCells)));
  };
  const cellM = options.cellM ?? fittingCellM();
  const [width, height] = [widthM, heightM].map((lengthM) => Math.max(1, Math.ceil(lengthM / cellM)));
  const excess = (width * height) / Math.min(MAX_CELLS, MAX_LINKS / plan.gateways.length);
  if (excess > 1)
    throw new InputError(
      `Cells of ${formatNumber(cellM, 2)} m would make a map of ${formatNumber(width)} × ${formatNumber(height)}, which is too large. Use cells of ${formatNumber(roundSizeM(cellM * Math.sqrt(excess) * 1.01), 2)} m or more.`,
    );
  // The spare part of a cell is shared between the two sides.
  const [lon, lat] = [(west + east) / 2, (south + north) / 2];
  const [run, rise] = [(width * cellM) / eastM / 2, (height * cellM) / northM / 2];
  const bounds = { west: lon - run, east: lon + run, south: lat - rise, north: lat + rise };
  return { bounds, width, height, cellM, radiusM };
}

export function cellCentre({ bounds, width, height }: CoverageGrid, column: number, row: number): LatLon {
  return {
    lat: bounds.north - ((row + 0.5) * (bounds.north - bounds.south)) / height,
    lon: bounds.west + ((column + 0.5) * (bounds.east - bounds.west)) / width,
  };
}

/** How many cells from the grid's western edge a longitude lies. The grid may run on past 180°. */
export function columnAt({ bounds: { west, east }, width }: CoverageGrid, lon: number): number {
  return (0.5 + wrappedDeg(lon - (west + east) / 2) / (east - west)) * width;
}

/** How many cells from the grid's northern edge a latitude lies. */
export function rowAt({ bounds: { north, south }, height }: CoverageGrid, lat: number): number {
  return ((north - lat) / (north - south)) * height;
}

/** The index of the cell that holds a position, or −1. */
export function cellAt(grid: CoverageGrid, { lat, lon }: LatLon): number {
  const { width, height } = grid;
  const column = Math.floor(columnAt(grid, lon));
  const row = Math.floor(rowAt(grid, lat));
  return column >= 0 && column < width && row >= 0 && row < height ? row * width + column : -1;
}
