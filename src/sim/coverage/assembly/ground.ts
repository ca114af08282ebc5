// The part of a raster that lies under the map. Places in it are columns and rows, counted from its first cell.

/** Ground is clear if it is known for this many cells all around. */
const MARGIN = 2;
const SPAN = 2 * MARGIN + 1;

let width = 0;
let height = 0;
/** The address of the elevations, row by row. */
export let elevationsM: usize = 0;
/** A byte for each cell: how many rows up to its own, SPAN at most, are known in the SPAN columns up to its own. */
let knownRows: usize = 0;

export function makeGround(columns: i32, rows: i32): void {
  width = columns;
  height = rows;
  elevationsM = heap.alloc(4 * width * height);
  knownRows = heap.alloc(width * (height + 1)) + width;
}

/** Once the elevations of a row, and of those before it, are in. */
export function findGaps(row: i32): void {
  for (let cell = row * width, end = cell + width, known = 0; cell < end; cell++) {
    known = isNaN(load<f32>(elevationsM + 4 * cell)) ? 0 : known + 1;
    store<u8>(knownRows + cell, known < SPAN ? 0 : min<i32>(SPAN, load<u8>(knownRows + cell - width) + 1));
  }
}

/** Whether every place within a cell and a half of this one can be read. */
export function isClear(column: f32, row: f32): bool {
  const corner = i32x4.relaxed_trunc_f32x4_s(f32x4.add(f32x4(column, row, 0, 0), splat(MARGIN + 0.5)));
  const right = i32x4.extract_lane(corner, 0);
  const bottom = i32x4.extract_lane(corner, 1);
  return (
    <u32>right < <u32>width &&
    <u32>bottom < <u32>height &&
    load<u8>(knownRows + bottom * width + right) === SPAN
  );
}

/** Two cells side by side, then the two below them. */
function cornersAt(address: i32): v128 {
  return v128.load64_lane(address + 4 * width, v128.load64_zero(address), 1);
}

/** Bilinear elevations at four places. */
export function elevationsAt(columns: v128, rows: v128): v128 {
  const left = f32x4.floor(columns);
  const top = f32x4.floor(rows);
  const index = i32x4.add(
    i32x4.mul(i32x4.relaxed_trunc_f32x4_s(top), i32x4.splat(width)),
    i32x4.relaxed_trunc_f32x4_s(left),
  );
  const address = i32x4.add(i32x4.shl(index, 2), i32x4.splat(<i32>elevationsM));
  const a = inline.always(cornersAt(i32x4.extract_lane(address, 0)));
  const b = inline.always(cornersAt(i32x4.extract_lane(address, 1)));
  const c = inline.always(cornersAt(i32x4.extract_lane(address, 2)));
  const d = inline.always(cornersAt(i32x4.extract_lane(address, 3)));
  const upperAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const upperCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const lowerAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const lowerCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const share = f32x4.sub(columns, left);
  const upper = mix(
    v128.shuffle<f64>(upperAB, upperCD, 0, 2),
    v128.shuffle<f64>(upperAB, upperCD, 1, 3),
    share,
  );
  const lower = mix(
    v128.shuffle<f64>(lowerAB, lowerCD, 0, 2),
    v128.shuffle<f64>(lowerAB, lowerCD, 1, 3),
    share,
  );
  return mix(upper, lower, f32x4.sub(rows, top));
}

function mix(from: v128, to: v128, share: v128): v128 {
  return f32x4.relaxed_madd(f32x4.sub(to, from), share, from);
}

export function splat(value: f64): v128 {
  return f32x4.splat(<f32>value);
}
