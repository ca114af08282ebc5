import { instantiate, type Kernel } from "../base/wasm.ts";
import { groundDistanceM } from "../geo/place.ts";
import type { ElevationGrid } from "../plan/site.ts";
import type { CellTracer } from "./cell-tracer.ts";
import { KERNEL_BYTES } from "./kernel-bytes.js";

type RayKernel = Kernel<
  {
    setUp(frequencyMHz: number, mastM: number, cellM: number): void;
    aim(count: number, u: number, v: number): number;
    trace(count: number, known: number): void;
  },
  "us" | "vs" | "values" | "bandM" | "bandFirst" | "BAND_WIDTH" | "BAND_STRIDE" | "MAX_CELLS"
>;

/**
 * Delta-Bullington for buried nodes in one thin wedge out from a gateway, whose ground its cells share. The work
 * is done in assembly/, since a fresh process would spend as long compiling it as running it.
 */
export class SharedRay {
  /** How many cells one call takes. */
  readonly maxCells: number;
  private readonly cells: CellTracer;
  private readonly kernel: RayKernel;
  private readonly rasterIndex: number;
  private readonly grid: ElevationGrid;
  private readonly us: Float64Array;
  private readonly vs: Float64Array;
  private readonly values: Float64Array;
  private readonly bandM: Float32Array;
  private readonly bandFirst: Int32Array;

  /** Null without WebAssembly. */
  static create(cells: CellTracer, rasterIndex: number): SharedRay | null {
    const kernel = instantiate<RayKernel>(KERNEL_BYTES);
    return kernel && new SharedRay(cells, rasterIndex, kernel);
  }

  private constructor(cells: CellTracer, rasterIndex: number, kernel: RayKernel) {
    const { grid, cellM } = cells.tracer.terrain.rasters[rasterIndex];
    const { buffer } = kernel.memory;
    this.cells = cells;
    this.kernel = kernel;
    this.rasterIndex = rasterIndex;
    this.grid = grid;
    this.maxCells = kernel.MAX_CELLS.value;
    this.us = new Float64Array(buffer, kernel.us.value, this.maxCells);
    this.vs = new Float64Array(buffer, kernel.vs.value, this.maxCells);
    this.values = new Float64Array(buffer, kernel.values.value, this.maxCells);
    this.bandM = new Float32Array(buffer, kernel.bandM.value);
    this.bandFirst = new Int32Array(buffer, kernel.bandFirst.value);
    kernel.setUp(cells.tracer.frequencyMHz, cells.mast.heightM, cellM);
  }

  /**
   * `PathTracer.terrainDb` for each of a sector's cells, on bare ground beyond the march's range, and NaN for
   * those that must be traced whole. Null if all must. The next call overwrites it.
   */
  terrainDb(members: Int32Array): Float64Array | null {
    const { grid, kernel, rasterIndex } = this;
    const { places, mast, tracer } = this.cells;
    const from = mast.place.cells;
    for (const end of [members[0], members[members.length - 1]])
      if (tracer.terrain.finestUnder(mast.place, places.at(end)) !== rasterIndex) return null;

    // The kernel's `u` counts outward along the raster's nearer axis, from the last whole cell behind the mast.
    const to = places.at(members[0]).cells;
    const column = 2 * rasterIndex;
    const row = column + 1;
    const alongRow = Math.abs(to[column] - from[column]) > Math.abs(to[row] - from[row]);
    const u = alongRow ? column : row;
    const v = alongRow ? row : column;
    const sign = to[u] > from[u] ? 1 : -1;
    const origin = sign * Math.floor(sign * from[u]);
    this.locate(members, u, v, sign, origin);
    const length = kernel.aim(members.length, sign * (from[u] - origin), from[v]);

    const uCells = alongRow ? grid.width : grid.height;
    const vCells = alongRow ? grid.height : grid.width;
    const uStride = alongRow ? 1 : grid.width;
    const vStride = alongRow ? grid.width : 1;
    const inside = origin < 0 || origin >= uCells ? 0 : sign > 0 ? uCells - origin : origin + 1;
    kernel.trace(
      members.length,
      this.copyBand(Math.min(length, inside), origin * uStride, sign * uStride, vStride, vCells),
    );
    return this.values;
  }

  private locate(members: Int32Array, u: number, v: number, sign: number, origin: number): void {
    const { us, vs, values } = this;
    const { places, mast } = this.cells;
    for (let i = 0; i < members.length; i++) {
      const place = places.at(members[i]);
      us[i] = sign * (place.cells[u] - origin);
      vs[i] = place.cells[v];
      values[i] = groundDistanceM(mast.place, place);
    }
  }

  /** Returns how much of it could be copied before a gap or the raster's edge. */
  private copyBand(length: number, start: number, uStride: number, vStride: number, vCells: number): number {
    const { bandM, bandFirst } = this;
    const { elevationsM } = this.grid;
    const width = this.kernel.BAND_WIDTH.value;
    const stride = this.kernel.BAND_STRIDE.value;
    for (let i = 0; i < length; i++) {
      const first = bandFirst[i];
      let to = i * stride + first - bandFirst[0];
      if (first < 0 || first + width > vCells) return i;
      let sumM = 0;
      for (let j = 0, at = start + i * uStride + first * vStride; j < width; j++, at += vStride)
        sumM += bandM[to++] = elevationsM[at];
      if (Number.isNaN(sumM)) return i;
    }
    return length;
  }
}
