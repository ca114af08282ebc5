import { clamp } from "../base/numbers.ts";
import { instantiate, type Kernel } from "../base/wasm.ts";
import type { CellTracer } from "./cell-tracer.ts";
import { columnAt, rowAt, type CoverageGrid } from "./grid.ts";
import { KERNEL_BYTES } from "./kernel-bytes.js";

type RayKernel = Kernel<
  {
    makeGround(columns: number, rows: number): void;
    makeSectors(columns: number, rows: number, sectors: number): void;
    makeLattice(corners: number, across: number, stride: number, x: number, y: number, z: number): void;
    setUp(frequencyMHz: number, cellM: number, mastM: number, column: number, row: number): void;
    findGaps(row: number): void;
    sortRow(row: number, x0: number, y: number): void;
    trace(sector: number): number;
  },
  | "elevationsM"
  | "chains"
  | "axesM"
  | "zs"
  | "cosines"
  | "sines"
  | "lattice"
  | "members"
  | "termsDb"
  | "farthestCell"
  | "MAX_CELLS"
>;

const MIN_SECTORS = 256;
const MAX_SECTORS = 1 << 17;
/** The kernel reads a path only where the ground is known for a few cells around it. */
const SPARE_CELLS = 5;

/**
 * Delta-Bullington for buried nodes on bare ground beyond the march's range. The cells of a thin sector out from
 * the gateway share its ground. The work is done in assembly/, since a fresh process would spend longer compiling
 * it than running it.
 */
export class SharedRay {
  /** None is wider at its end than a cell of the raster. */
  readonly sectors: number;
  /** What `trace` leaves: the cells, and `PathTracer.terrainDb` for each, or NaN if it must be traced whole. */
  readonly members: Int32Array;
  readonly termsDb: Float32Array;
  private readonly cells: CellTracer;
  private readonly kernel: RayKernel;
  private readonly rasterIndex: number;

  /** Null without WebAssembly. `rasterIndex` is the finest raster under the mast. */
  static create(cells: CellTracer, covered: Uint8Array, rasterIndex: number): SharedRay | null {
    const kernel = instantiate<RayKernel>(KERNEL_BYTES);
    return kernel && new SharedRay(cells, covered, rasterIndex, kernel);
  }

  private constructor(cells: CellTracer, covered: Uint8Array, rasterIndex: number, kernel: RayKernel) {
    this.cells = cells;
    this.kernel = kernel;
    this.rasterIndex = rasterIndex;
    this.sectors = this.sortIntoSectors(cells.places.grid, covered);
    this.copyGround(this.copyPlaces());
    this.members = new Int32Array(kernel.memory.buffer, kernel.members.value, kernel.MAX_CELLS.value);
    this.termsDb = new Float32Array(kernel.memory.buffer, kernel.termsDb.value, kernel.MAX_CELLS.value);
  }

  /** Takes some of a sector's cells, and returns how many: 0 once it is empty. */
  trace(sector: number): number {
    const count = this.kernel.trace(sector);
    if (count > 0 && this.rasterIndex > 0 && this.meetsFinerRaster()) this.termsDb.fill(NaN, 0, count);
    return count;
  }

  private meetsFinerRaster(): boolean {
    const { places, mast, tracer } = this.cells;
    return (
      tracer.terrain.finestUnder(mast.place, places.at(this.kernel.farthestCell.value)) < this.rasterIndex
    );
  }

  private sortIntoSectors(grid: CoverageGrid, covered: Uint8Array): number {
    const { kernel } = this;
    const { mast, tracer } = this.cells;
    const { width, height } = grid;
    const x0 = columnAt(grid, mast.place.lon) - 0.5;
    const y0 = rowAt(grid, mast.place.lat) - 0.5;
    const reachM = grid.cellM * Math.max(...[x0, width - x0, y0, height - y0].map(Math.abs));
    const { cellM } = tracer.terrain.rasters[this.rasterIndex];
    const sectors = 8 * Math.ceil(clamp((8 * reachM) / cellM, MIN_SECTORS, MAX_SECTORS) / 8);
    kernel.makeSectors(width, height, sectors);
    new Int32Array(kernel.memory.buffer, kernel.chains.value).set(covered);
    for (let row = 0; row < height; row++) kernel.sortRow(row, x0, row - y0);
    return sectors;
  }

  /** Returns the lattice's corners as columns and rows from the mast. */
  private copyPlaces(): Float64Array {
    const { kernel, rasterIndex } = this;
    const { places, mast } = this.cells;
    const { x, y, z, cells: from } = mast.place;
    const corners = places.lattice.length / from.length;
    kernel.makeLattice(corners, places.latticeWidth, places.stride, x, y, z);
    for (const name of ["axesM", "zs", "cosines", "sines"] as const)
      new Float64Array(kernel.memory.buffer, kernel[name].value).set(places[name]);
    const offsets = new Float64Array(kernel.memory.buffer, kernel.lattice.value, 2 * corners);
    for (let i = 0; i < offsets.length; i++) {
      const slot = 2 * rasterIndex + (i & 1);
      offsets[i] = places.lattice[(i >> 1) * from.length + slot] - from[slot];
    }
    return offsets;
  }

  /** Only the part of the raster between the mast and the lattice's corners. */
  private copyGround(offsets: Float64Array): void {
    const { kernel, rasterIndex } = this;
    const { mast, tracer } = this.cells;
    const { grid, cellM } = tracer.terrain.rasters[rasterIndex];
    const from = mast.place.cells.slice(2 * rasterIndex);
    const [[left, right], [top, bottom]] = [grid.width, grid.height].map((size, axis) => {
      let [least, most] = [0, 0];
      for (let i = axis; i < offsets.length; i += 2) {
        if (offsets[i] < least) least = offsets[i];
        if (offsets[i] > most) most = offsets[i];
      }
      return [least - SPARE_CELLS, most + SPARE_CELLS].map((by) =>
        clamp(Math.round(from[axis] + by), 0, size),
      );
    });
    kernel.makeGround(right - left, bottom - top);
    const elevationsM = new Float32Array(kernel.memory.buffer, kernel.elevationsM.value);
    for (let row = top; row < bottom; row++) {
      const first = row * grid.width;
      elevationsM.set(grid.elevationsM.subarray(first + left, first + right), (row - top) * (right - left));
      kernel.findGaps(row - top);
    }
    kernel.setUp(tracer.frequencyMHz, cellM, mast.heightM, from[0] - left, from[1] - top);
  }
}
