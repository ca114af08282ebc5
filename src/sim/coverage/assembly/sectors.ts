// The map's cells, sorted into thin sectors around the mast. A sector is an equal stretch of the sides of a square.
// Arrays that are as long as the map is large are plain addresses, which ../shared-ray.ts fills.
import { arcM } from "../../geo/arc.ts";

/** Ends a sector's chain. */
export const NONE = -1;

let width = 0;
let perOctant = 0;
/** An i32 for each cell: at first whether it is covered, and then the next cell in its sector. */
export let chains: usize = 0;
/** An i32 for each sector: its first cell that has not been taken. */
let heads: usize = 0;

/** As in `CellPlaces`, each an array of f64. The lattice has a column and a row from the mast for each corner. */
export let axesM: usize = 0;
export let zs: usize = 0;
export let cosines: usize = 0;
export let sines: usize = 0;
export let lattice: usize = 0;
let latticeWidth = 0;
let perStride: f64 = 0;
let mastX: f64 = 0;
let mastY: f64 = 0;
let mastZ: f64 = 0;

export function makeSectors(columns: i32, rows: i32, sectors: i32): void {
  width = columns;
  perOctant = sectors / 8;
  chains = heap.alloc(4 * columns * rows);
  heads = heap.alloc(4 * sectors);
  memory.fill(heads, <u8>NONE, 4 * sectors);
  axesM = heap.alloc(8 * rows);
  zs = heap.alloc(8 * rows);
  cosines = heap.alloc(8 * columns);
  sines = heap.alloc(8 * columns);
}

/** `x`, `y` and `z` are the mast's. */
export function makeLattice(corners: i32, across: i32, stride: i32, x: f64, y: f64, z: f64): void {
  lattice = heap.alloc(16 * corners);
  latticeWidth = across;
  perStride = 1 / <f64>stride;
  mastX = x;
  mastY = y;
  mastZ = z;
}

/** Chains each covered cell of a row to its sector. The mast stands in column `x0`, `y` rows away. */
export function sortRow(row: i32, x0: f64, y: f64): void {
  for (let column = 0, cell = row * width; column < width; column++, cell++) {
    if (!load<i32>(chains + 4 * cell)) continue;
    const x = column - x0;
    const octants = abs(x) > abs(y) ? (x > 0 ? 1 : 5) + y / x : (y > 0 ? 3 : 7) - x / (y === 0 ? 1 : y);
    const head = heads + 4 * min(<i32>(octants * perOctant), 8 * perOctant - 1);
    store<i32>(chains + 4 * cell, load<i32>(head));
    store<i32>(head, cell);
  }
}

/** Takes a cell out of a sector, or gives NONE. */
export function takeCell(sector: i32): i32 {
  const cell = load<i32>(heads + 4 * sector);
  if (cell !== NONE) store<i32>(heads + 4 * sector, load<i32>(chains + 4 * cell));
  return cell;
}

/** Where a cell lies from the mast: in the raster's columns and rows, and along the ground. */
export class Offset {
  columns: f64;
  rows: f64;
  distanceM: f64;

  /** As `CellPlaces.at` does. */
  locate(cell: i32): void {
    const row = <u32>cell / width;
    const column = cell - row * width;
    const axisM = load<f64>(axesM + 8 * row);
    this.distanceM = arcM(
      mastX - axisM * load<f64>(cosines + 8 * column),
      mastY - axisM * load<f64>(sines + 8 * column),
      mastZ - load<f64>(zs + 8 * row),
    );
    const at = f64x2.mul(f64x2(column, row), f64x2.splat(perStride));
    const corner = i32x4.relaxed_trunc_f64x2_s_zero(at);
    const shares = f64x2.sub(at, f64x2.convert_low_i32x4_s(corner));
    const above =
      lattice + 16 * (i32x4.extract_lane(corner, 1) * latticeWidth + i32x4.extract_lane(corner, 0));
    const below = above + 16 * latticeWidth;
    const across = v128.shuffle<f64>(shares, shares, 0, 0);
    const upper = mix(v128.load(above), v128.load(above, 16), across);
    const lower = mix(v128.load(below), v128.load(below, 16), across);
    const offset = mix(upper, lower, v128.shuffle<f64>(shares, shares, 1, 1));
    this.columns = f64x2.extract_lane(offset, 0);
    this.rows = f64x2.extract_lane(offset, 1);
  }
}

function mix(from: v128, to: v128, share: v128): v128 {
  return f64x2.relaxed_madd(f64x2.sub(to, from), share, from);
}
