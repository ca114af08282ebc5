/** The filter has this many taps on each side of its middle one. */
export const REACH = 16;
/** As in assembly/step.ts. */
export const MAX_CELLS = 8192;

export interface Complex {
  re: number;
  im: number;
}

/** The field at evenly spaced heights above one spot of ground, and the step that carries it to the next. */
export interface Column {
  readonly re: Float32Array | Float64Array;
  readonly im: Float32Array | Float64Array;
  /** What each height is multiplied by after a step. Its first eight are 1. */
  readonly absorber: Float32Array | Float64Array;
  /** The symmetric filter from its middle outward, real and imaginary parts in turn. */
  readonly taps: Float32Array | Float64Array;
  /**
   * Advances the lowest `cells` heights, a multiple of 8 and at least 24. First height j is turned by j times
   * `tiltRad`, which is how a change of slope looks from the ground. Over `ground`, u[1] = ground · u[0].
   * The absorber stands `lift` cells above the ground, also a multiple of 8.
   */
  step(cells: number, lift: number, tiltRad: number, ground: Complex): void;
}

/** The readable reference. assembly/step.ts does the same in vector code. */
export class PlainColumn implements Column {
  readonly re = new Float64Array(MAX_CELLS);
  readonly im = new Float64Array(MAX_CELLS);
  readonly absorber = new Float64Array(MAX_CELLS);
  readonly taps = new Float64Array(2 * (REACH + 1));
  /** Height j is at REACH + j, which leaves room below the ground and above the top. */
  private readonly tiltedRe = new Float64Array(MAX_CELLS + 2 * REACH);
  private readonly tiltedIm = new Float64Array(MAX_CELLS + 2 * REACH);

  step(cells: number, lift: number, tiltRad: number, ground: Complex): void {
    this.tilt(cells, Math.cos(tiltRad), Math.sin(tiltRad));
    this.extendBelowGround(ground);
    this.convolve(cells, lift);
  }

  private tilt(cells: number, cos: number, sin: number): void {
    const { re, im, tiltedRe, tiltedIm } = this;
    let turnRe = 1;
    let turnIm = 0;
    for (let j = 0; j < cells; j++) {
      tiltedRe[REACH + j] = re[j] * turnRe - im[j] * turnIm;
      tiltedIm[REACH + j] = re[j] * turnIm + im[j] * turnRe;
      const nextRe = turnRe * cos - turnIm * sin;
      turnIm = turnRe * sin + turnIm * cos;
      turnRe = nextRe;
    }
    tiltedRe.fill(0, REACH + cells, 2 * REACH + cells);
    tiltedIm.fill(0, REACH + cells, 2 * REACH + cells);
  }

  /** The ground's condition is that w[m] = a·u[m] − u[m+1] is odd in m. So u[−m] = (u[−m+1] − w[m]) / a. */
  private extendBelowGround(a: Complex): void {
    const { tiltedRe: re, tiltedIm: im } = this;
    const size2 = a.re * a.re + a.im * a.im;
    for (let m = 0; m <= REACH; m++) {
      const [above, below] = [REACH + m, REACH - m];
      const wRe = m === 0 ? 0 : a.re * re[above] - a.im * im[above] - re[above + 1];
      const wIm = m === 0 ? 0 : a.re * im[above] + a.im * re[above] - im[above + 1];
      const sumRe = re[below + 1] - wRe;
      const sumIm = im[below + 1] - wIm;
      re[below] = (sumRe * a.re + sumIm * a.im) / size2;
      im[below] = (sumIm * a.re - sumRe * a.im) / size2;
    }
  }

  private convolve(cells: number, lift: number): void {
    const { re, im, tiltedRe, tiltedIm, taps, absorber } = this;
    for (let j = 0; j < cells; j++) {
      const at = REACH + j;
      let sumRe = taps[0] * tiltedRe[at] - taps[1] * tiltedIm[at];
      let sumIm = taps[0] * tiltedIm[at] + taps[1] * tiltedRe[at];
      for (let m = 1; m <= REACH; m++) {
        const pairRe = tiltedRe[at + m] + tiltedRe[at - m];
        const pairIm = tiltedIm[at + m] + tiltedIm[at - m];
        sumRe += taps[2 * m] * pairRe - taps[2 * m + 1] * pairIm;
        sumIm += taps[2 * m] * pairIm + taps[2 * m + 1] * pairRe;
      }
      const kept = absorber[Math.max(0, j - lift)];
      re[j] = sumRe * kept;
      im[j] = sumIm * kept;
    }
  }
}
