// AssemblyScript, which scripts/build-kernel.js compiles to WebAssembly. It is `PlainColumn.step` in 32-bit
// floats, four heights to a vector. Pointers count bytes, so one height is 4 and one vector is 16.

const MAX_CELLS = 8192;
const REACH = 16;
/** With room at both ends for the filter's reach. */
const ROW_BYTES = 4 * (MAX_CELLS + 8 * REACH);

export const re = memory.data(ROW_BYTES, 64);
export const im = memory.data(ROW_BYTES, 64);
export const absorber = memory.data(ROW_BYTES, 64);
/** The filter from its middle outward, real and imaginary parts in turn. */
export const taps = memory.data(8 * (REACH + 1), 64);
const tiltedRe = memory.data(ROW_BYTES, 64) + 4 * REACH;
const tiltedIm = memory.data(ROW_BYTES, 64) + 4 * REACH;

/** Sums start here and not at zero, since many processors slow down on subnormal numbers. */
const FLOOR: f32 = 1e-20;

function tilt(bytes: usize, cos: f64, sin: f64): void {
  const cos2 = cos * cos - sin * sin;
  const sin2 = 2 * cos * sin;
  const fourRe = f32x4.splat(<f32>(cos2 * cos2 - sin2 * sin2));
  const fourIm = f32x4.splat(<f32>(2 * cos2 * sin2));
  let turnRe = f32x4(1, <f32>cos, <f32>cos2, <f32>(cos2 * cos - sin2 * sin));
  let turnIm = f32x4(0, <f32>sin, <f32>sin2, <f32>(sin2 * cos + cos2 * sin));
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    v128.store(tiltedRe + at, f32x4.relaxed_nmadd(y, turnIm, f32x4.mul(x, turnRe)));
    v128.store(tiltedIm + at, f32x4.relaxed_madd(y, turnRe, f32x4.mul(x, turnIm)));
    const nextRe = f32x4.relaxed_nmadd(turnIm, fourIm, f32x4.mul(turnRe, fourRe));
    turnIm = f32x4.relaxed_madd(turnIm, fourRe, f32x4.mul(turnRe, fourIm));
    turnRe = nextRe;
  }
  for (let at = bytes; at < bytes + 4 * REACH; at += 16) {
    v128.store(tiltedRe + at, f32x4.splat(0));
    v128.store(tiltedIm + at, f32x4.splat(0));
  }
}

function extendBelowGround(aRe: f32, aIm: f32): void {
  const overRe = aRe / (aRe * aRe + aIm * aIm);
  const overIm = -aIm / (aRe * aRe + aIm * aIm);
  let sumRe = load<f32>(tiltedRe, 4);
  let sumIm = load<f32>(tiltedIm, 4);
  for (let at: usize = 0; ;) {
    const belowRe = sumRe * overRe - sumIm * overIm;
    const belowIm = sumRe * overIm + sumIm * overRe;
    store<f32>(tiltedRe - at, belowRe);
    store<f32>(tiltedIm - at, belowIm);
    if (at === 4 * REACH) return;
    at += 4;
    const x = load<f32>(tiltedRe + at);
    const y = load<f32>(tiltedIm + at);
    sumRe = belowRe - (aRe * x - aIm * y - load<f32>(tiltedRe + at, 4));
    sumIm = belowIm - (aRe * y + aIm * x - load<f32>(tiltedIm + at, 4));
  }
}

/** Two vectors at a time, each with its four products summed apart, so that no sum waits for another. */
function convolve(bytes: usize, liftBytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    let up = at;
    let down = at;
    let tapRe = v128.load32_splat(taps);
    let tapIm = v128.load32_splat(taps, 4);
    let x = v128.load(at, tiltedRe);
    let y = v128.load(at, tiltedIm);
    let lowXRe = f32x4.relaxed_madd(x, tapRe, f32x4.splat(FLOOR));
    let lowXIm = f32x4.mul(x, tapIm);
    let lowYRe = f32x4.mul(y, tapRe);
    let lowYIm = f32x4.mul(y, tapIm);
    x = v128.load(at, tiltedRe + 16);
    y = v128.load(at, tiltedIm + 16);
    let highXRe = f32x4.relaxed_madd(x, tapRe, f32x4.splat(FLOOR));
    let highXIm = f32x4.mul(x, tapIm);
    let highYRe = f32x4.mul(y, tapRe);
    let highYIm = f32x4.mul(y, tapIm);
    down += 4 * REACH;
    for (let tap: usize = 8; tap <= 8 * REACH; tap += 8) {
      up += 4;
      down -= 4;
      tapRe = v128.load32_splat(tap, taps);
      tapIm = v128.load32_splat(tap, taps + 4);
      x = f32x4.add(v128.load(up, tiltedRe), v128.load(down, tiltedRe - 4 * REACH));
      y = f32x4.add(v128.load(up, tiltedIm), v128.load(down, tiltedIm - 4 * REACH));
      lowXRe = f32x4.relaxed_madd(x, tapRe, lowXRe);
      lowXIm = f32x4.relaxed_madd(x, tapIm, lowXIm);
      lowYRe = f32x4.relaxed_madd(y, tapRe, lowYRe);
      lowYIm = f32x4.relaxed_madd(y, tapIm, lowYIm);
      x = f32x4.add(v128.load(up, tiltedRe + 16), v128.load(down, tiltedRe + 16 - 4 * REACH));
      y = f32x4.add(v128.load(up, tiltedIm + 16), v128.load(down, tiltedIm + 16 - 4 * REACH));
      highXRe = f32x4.relaxed_madd(x, tapRe, highXRe);
      highXIm = f32x4.relaxed_madd(x, tapIm, highXIm);
      highYRe = f32x4.relaxed_madd(y, tapRe, highYRe);
      highYIm = f32x4.relaxed_madd(y, tapIm, highYIm);
    }
    const lifted = max(at, liftBytes) - liftBytes;
    const low = v128.load(lifted, absorber);
    const high = v128.load(lifted, absorber + 16);
    v128.store(re + at, f32x4.mul(low, f32x4.sub(lowXRe, lowYIm)));
    v128.store(im + at, f32x4.mul(low, f32x4.add(lowXIm, lowYRe)));
    v128.store(re + at, f32x4.mul(high, f32x4.sub(highXRe, highYIm)), 16);
    v128.store(im + at, f32x4.mul(high, f32x4.add(highXIm, highYRe)), 16);
  }
}

export function step(cells: u32, lift: u32, cos: f64, sin: f64, aRe: f32, aIm: f32): void {
  tilt(4 * cells, cos, sin);
  extendBelowGround(aRe, aIm);
  convolve(4 * cells, 4 * lift);
}
