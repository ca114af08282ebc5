import type { Progress } from "../base/errors.ts";
import { groundDistanceM, type Place } from "../geo/place.ts";
import type { GatewayEnd } from "../link/link-types.ts";
import { PathTracer } from "../link/path/path.ts";
import { linkFrequencyMHz } from "../lorawan/regions.ts";
import type { Site } from "../plan/site.ts";
import { CellPlaces, cellSoils } from "./cells.ts";
import type { CoverageGrid } from "./grid.ts";
import { SharedRay } from "./shared-ray.ts";

/**
 * What terrain, buildings and vegetation add between one gateway and each cell. This is the costly half of a
 * map, and it does not depend on soil, water, depth or radio, so it is worth keeping.
 */
export interface Trace {
  lossDb: Float32Array;
  /** 1 where the path crosses a gap in the terrain. */
  gap: Uint8Array;
}

export interface TraceOptions {
  /** The height of the node's antenna, or 0 if it is buried. */
  raisedM: number;
  /** Fills only this share of the cells, counted from 0, so that several threads can fill one trace. */
  part?: { index: number; count: number };
  progress?: Progress;
}

/** Laying a ray costs about as much as tracing this many of its cells whole. */
const MIN_CELLS_PER_RAY = 4;
/** A map whose profiles come to fewer points than this, as a farm's do, is quick enough with no shortcut. */
const MAX_WHOLE_POINTS = 5e6;
const MIN_SECTORS = 256;
const MAX_SECTORS = 1 << 17;

export function emptyTrace(
  { width, height }: CoverageGrid,
  Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
): Trace {
  return {
    lossDb: new Float32Array(new Memory(4 * width * height)),
    gap: new Uint8Array(new Memory(width * height)),
  };
}

/** Gives each cell of a row its sector: an equal stretch of the sides of a square around column `x0`, `y` rows away. */
function numberRow(sectors: Int32Array, x0: number, y: number, perOctant: number): void {
  for (let column = 0; column < sectors.length; column++) {
    const x = column - x0;
    const octants = Math.abs(x) > Math.abs(y) ? (x > 0 ? 1 : 5) + y / x : (y > 0 ? 3 : 7) - x / (y || 1);
    sectors[column] = octants * perOctant;
  }
}

/** Sorts the covered cells into thin sectors around a gateway, none wider at its end than `widthM`. */
function sectorsOf(grid: CoverageGrid, covered: Uint16Array, gateway: GatewayEnd, widthM: number) {
  const { bounds, width, height, cellM } = grid;
  const x0 = ((gateway.lon - bounds.west) / (bounds.east - bounds.west)) * width - 0.5;
  const y0 = ((bounds.north - gateway.lat) / (bounds.north - bounds.south)) * height - 0.5;
  const reachM = cellM * Math.max(Math.abs(x0), Math.abs(width - x0), Math.abs(y0), Math.abs(height - y0));
  const perOctant = Math.ceil(Math.max(MIN_SECTORS, Math.min(MAX_SECTORS, (8 * reachM) / widthM)) / 8);
  const sectors = new Int32Array(covered.length);
  const starts = new Int32Array(8 * perOctant + 3);
  for (let row = 0; row < height; row++)
    numberRow(sectors.subarray(row * width, (row + 1) * width), x0, row - y0, perOctant);
  for (let cell = 0; cell < covered.length; cell++) if (covered[cell]) starts[sectors[cell] + 2]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const cells = new Int32Array(starts[starts.length - 1]);
  for (let cell = 0; cell < covered.length; cell++)
    if (covered[cell]) cells[starts[sectors[cell] + 1]++] = cell;
  return { cells, starts };
}

class GatewayTracer {
  readonly tracer: PathTracer;
  private readonly places: CellPlaces;
  private readonly from: Place;
  private readonly mastM: number;
  private readonly raisedM: number;
  private readonly ray: SharedRay | null;
  /** Of the finest raster under the gateway. */
  readonly rasterCellM: number;

  constructor(site: Site, grid: CoverageGrid, gateway: GatewayEnd, raisedM: number) {
    this.tracer = new PathTracer(site, linkFrequencyMHz(site.plan.settings));
    const { terrain } = this.tracer;
    this.places = new CellPlaces(grid, terrain);
    this.from = terrain.place(gateway);
    this.mastM = gateway.mastM;
    this.raisedM = raisedM;
    const finest = terrain.finestUnder(this.from, this.from);
    this.rasterCellM = terrain.rasters[finest]?.cellM ?? Infinity;
    const points =
      (grid.width * grid.height * Math.max(grid.width, grid.height) * grid.cellM) / (2 * this.rasterCellM);
    this.ray =
      finest >= 0 && raisedM === 0 && points > MAX_WHOLE_POINTS
        ? new SharedRay(this.tracer, this.from, this.mastM, finest)
        : null;
  }

  traceSector(cells: Int32Array, trace: Trace): void {
    const { tracer, from } = this;
    const ray = cells.length >= MIN_CELLS_PER_RAY && this.ray?.aim(cells, this.places) ? this.ray : null;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const place = this.places.at(cell);
      const distanceM = groundDistanceM(from, place);
      const sharedDb = ray && !tracer.crossesCover(from, place) ? ray.terrainDb(place, distanceM) : NaN;
      if (Number.isNaN(sharedDb)) {
        tracer.trace(from, place, distanceM, this.mastM, this.raisedM);
        trace.lossDb[cell] = tracer.terrainDb + tracer.groundDb + tracer.vegetationDb;
        trace.gap[cell] = tracer.gap ? 1 : 0;
      } else trace.lossDb[cell] = sharedDb;
    }
  }
}

/** Fills `trace` for one gateway, and returns it. */
export function traceGateway(
  site: Site,
  grid: CoverageGrid,
  gateway: GatewayEnd,
  { raisedM, part = { index: 0, count: 1 }, progress }: TraceOptions,
  trace = emptyTrace(grid),
): Trace {
  const tracer = new GatewayTracer(site, grid, gateway, raisedM);
  const { cells, starts } = sectorsOf(grid, cellSoils(site.plan, grid).numbers, gateway, tracer.rasterCellM);
  const sectors = starts.length - 2;
  for (let sector = part.index, done = 0; sector < sectors; sector += part.count, done++) {
    if (done % 32 === 0) progress?.(starts[sector] / Math.max(1, cells.length));
    tracer.traceSector(cells.subarray(starts[sector], starts[sector + 1]), trace);
  }
  return trace;
}
