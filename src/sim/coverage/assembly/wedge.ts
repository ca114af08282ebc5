// The ground in a thin wedge out from a mast. Places are in the raster's cells: `u` runs along the raster's axis
// that is nearer to the wedge's own, and `v` across it. ../shared-ray.ts copies in the band of raster under it.
import { EARTH_RADIUS_M } from "../../link/path/smooth-earth.ts";

export const MAX_INTERVALS = 8192;
export const MAX_BAND_LENGTH = 32768;
export const BAND_WIDTH = 6;
export const BAND_STRIDE = 8;

/**
 * The elevation of cell `u`, `v` is at `u` × BAND_STRIDE + `v`, where `v` counts from the band's first cell.
 * The band moves across by under two cells at each `u`, so its rows never overlap.
 */
export const bandM = new StaticArray<f32>(MAX_BAND_LENGTH * (BAND_STRIDE + 2));
/** For each whole `u`, the raster's own `v` of the first cell that is in the band. */
export const bandFirst = new StaticArray<i32>(MAX_BAND_LENGTH);

/** Two cells side by side, then the two at the next `u`. */
function cornersAt(address: i32): v128 {
  return v128.load64_lane(address, v128.load64_zero(address), 1, 4 * BAND_STRIDE);
}

/** Bilinear elevations at four places. */
function elevationsAt(u: v128, v: v128): v128 {
  const wholeU = f32x4.floor(u);
  const wholeV = f32x4.floor(v);
  const index = i32x4.relaxed_trunc_f32x4_s(f32x4.relaxed_madd(wholeU, splat(BAND_STRIDE), wholeV));
  const address = i32x4.add(i32x4.shl(index, 2), i32x4.splat(changetype<i32>(bandM)));
  const a = inline.always(cornersAt(i32x4.extract_lane(address, 0)));
  const b = inline.always(cornersAt(i32x4.extract_lane(address, 1)));
  const c = inline.always(cornersAt(i32x4.extract_lane(address, 2)));
  const d = inline.always(cornersAt(i32x4.extract_lane(address, 3)));
  const nearAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const nearCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const farAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const farCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const share = f32x4.sub(v, wholeV);
  const near = mix(v128.shuffle<f64>(nearAB, nearCD, 0, 2), v128.shuffle<f64>(nearAB, nearCD, 1, 3), share);
  const far = mix(v128.shuffle<f64>(farAB, farCD, 0, 2), v128.shuffle<f64>(farAB, farCD, 1, 3), share);
  return mix(near, far, f32x4.sub(u, wholeU));
}

function mix(from: v128, to: v128, share: v128): v128 {
  return f32x4.relaxed_madd(f32x4.sub(to, from), share, from);
}

export function splat(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

// By point, which counts steps from the mast. Heights are above the ground at its foot. A path in the wedge is
// told by its side, from −1 to 1, and its heights are interpolated between the wedge's two sides.

/** The height in the middle, what side 1 adds to it, and the first as it falls away with the earth. */
export const heightM = new StaticArray<f32>(MAX_INTERVALS + 4);
export const tiltM = new StaticArray<f32>(MAX_INTERVALS + 4);
export const curvedM = new StaticArray<f64>(MAX_INTERVALS + 1);
/** For the wedge up to each point: the mast's horizon, and the convex hull's point before. */
export const horizon = new StaticArray<i32>(MAX_INTERVALS + 1);
export const hullBefore = new StaticArray<i32>(MAX_INTERVALS + 1);
/** Up to each point: Σ height and Σ height × point, and the same of the tilt. */
export const sum = new StaticArray<f64>(MAX_INTERVALS + 1);
export const moment = new StaticArray<f64>(MAX_INTERVALS + 1);
export const tiltSum = new StaticArray<f64>(MAX_INTERVALS + 1);
export const tiltMoment = new StaticArray<f64>(MAX_INTERVALS + 1);

export class Wedge {
  /** The mast's foot, and its elevation. */
  u: f64;
  v: f64;
  baseM: f64;
  /** The same `v`, counted from the band's first cell. */
  bandV: f64;
  /** One step along the middle, and how far in `v` each side lies from the middle after it. */
  uStep: f64;
  vStep: f64;
  spread: f64;
  stepM: f64;
  /** The last point that was read. */
  last: i32;
  /** How far the earth falls away in the first step. It grows with the square of the steps. */
  curveM: f64;

  /** The ground's height above the mast's foot at four `points` of a straight path from it. */
  heightsAt(points: v128, uStep: f64, vStep: f64): v128 {
    const u = f32x4.relaxed_madd(points, splat(uStep), splat(this.u));
    const v = f32x4.relaxed_madd(points, splat(vStep), splat(this.bandV));
    return f32x4.sub(inline.always(elevationsAt(u, v)), splat(this.baseM));
  }

  /** The same at every point up to `last`. */
  private readPath(uStep: f64, vStep: f64, last: i32, heightsM: StaticArray<f32>): void {
    for (let i = 0; i <= last; i += 4) {
      const points = f32x4.pmin(f32x4.add(splat(i), f32x4(0, 1, 2, 3)), splat(last));
      v128.store(changetype<usize>(heightsM) + 4 * i, inline.always(this.heightsAt(points, uStep, vStep)));
    }
  }

  read(last: i32, mastM: f64): void {
    this.last = last;
    this.curveM = (this.stepM * this.stepM) / (2 * EARTH_RADIUS_M);
    this.bandV = this.v - bandFirst[0];
    this.baseM = f32x4.extract_lane(elevationsAt(splat(this.u), splat(this.bandV)), 0);
    this.readPath(this.uStep, this.vStep - this.spread, last, heightM);
    this.readPath(this.uStep, this.vStep + this.spread, last, tiltM);
    curvedM[0] = mastM;
    for (let i = 1; i <= last; i++) {
      const tilt = (tiltM[i] - heightM[i]) * 0.5;
      const height = heightM[i] + tilt;
      heightM[i] = height;
      tiltM[i] = tilt;
      sum[i] = sum[i - 1] + height;
      moment[i] = moment[i - 1] + <f64>height * i;
      tiltSum[i] = tiltSum[i - 1] + tilt;
      tiltMoment[i] = tiltMoment[i - 1] + <f64>tilt * i;
      curvedM[i] = height - this.curveM * i * i;
      hullBefore[i] = seenFrom(i - 1, i, curvedM[i]);
      horizon[i] = hullBefore[i] === 0 ? i : horizon[i - 1];
    }
  }
}

/** The point of the hull, up to `from`, that is the horizon of a viewer further out. 0 is the mast's top. */
export function seenFrom(from: i32, viewer: f64, viewerM: f64): i32 {
  let seen = from;
  while (seen > 0) {
    const next = hullBefore[seen];
    if ((curvedM[next] - viewerM) * (viewer - seen) < (curvedM[seen] - viewerM) * (viewer - next)) break;
    seen = next;
  }
  return seen;
}
