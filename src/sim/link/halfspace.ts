import { layerIndexAt, type ColumnLayer } from "../soil/column.ts";
import { DB_PER_NEPER } from "../soil/permittivity.ts";

const DB_PER_LOG_POWER = 10 / Math.LN10;

/** Straight under the mast a vertical dipole has a null. This floor stands for about 4° of tilt. */
const MIN_COSINE = 0.25;

/**
 * What the ground adds to the free-space loss of a short dipole buried in layered soil, in dB, towards a
 * mast seen at an elevation whose sine is `sine`. A horizontal dipole points at the mast.
 *
 * By reciprocity this is the field that a TM plane wave sets up at the dipole, found by the usual recursion
 * of reflection coefficients from the lowest layer upward. It holds for flat, bare ground and a mast many
 * wavelengths away. `k` is the free-space wavenumber. Complex numbers are spelt out as pairs, because this
 * runs once for every link.
 */
export function groundLossDb(
  column: readonly ColumnLayer[],
  k: number,
  depthM: number,
  sine: number,
  horizontal: boolean,
): number {
  const cosine2 = 1 - sine * sine;
  const home = layerIndexAt(column, depthM);
  let power = 1;
  let nepers = 0;
  // Of the layer below: its impedance, and the reflection seen from its top.
  let belowRe = 0;
  let belowIm = 0;
  let echoRe = 0;
  let echoIm = 0;

  for (let i = column.length - 1; i >= -1; i--) {
    // The vertical wavenumber q over k, and the impedance z = q/ε. Layer −1 is the air.
    let qRe = sine;
    let qIm = 0;
    let zRe = sine;
    let zIm = 0;
    let size2 = 1;
    if (i >= 0) {
      const { real, imag } = column[i];
      const shifted = real - 1 + sine * sine;
      qRe = Math.sqrt((Math.sqrt(shifted * shifted + imag * imag) + shifted) / 2);
      qIm = -imag / (2 * qRe);
      size2 = real * real + imag * imag;
      zRe = (qRe * real - qIm * imag) / size2;
      zIm = (qIm * real + qRe * imag) / size2;
    }

    // The reflection g at this layer's bottom, all lower layers included.
    let gRe = 0;
    let gIm = 0;
    if (i < column.length - 1) {
      const sum2 = (zRe + belowRe) ** 2 + (zIm + belowIm) ** 2;
      const rRe = (zRe * zRe + zIm * zIm - belowRe * belowRe - belowIm * belowIm) / sum2;
      const rIm = (2 * (zIm * belowRe - zRe * belowIm)) / sum2;
      const loopRe = 1 + rRe * echoRe - rIm * echoIm;
      const loopIm = rRe * echoIm + rIm * echoRe;
      const loop2 = loopRe * loopRe + loopIm * loopIm;
      gRe = ((rRe + echoRe) * loopRe + (rIm + echoIm) * loopIm) / loop2;
      gIm = ((rIm + echoIm) * loopRe - (rRe + echoRe) * loopIm) / loop2;
      // |1 + r|², written so that it keeps its precision at grazing angles.
      if (i < home) power *= (4 * (zRe * zRe + zIm * zIm)) / sum2 / loop2;
    }
    if (i < 0) break;

    const { bottomM, real } = column[i];
    const topM = i === 0 ? 0 : column[i - 1].bottomM;
    const bounded = bottomM < Infinity;
    if (i <= home) nepers -= k * qIm * (Math.min(depthM, bottomM) - topM);
    if (i === home) {
      if (bounded) {
        const trip = 2 * k * (bottomM - depthM);
        const fade = (horizontal ? -1 : 1) * Math.exp(trip * qIm);
        const cos = fade * Math.cos(trip * qRe);
        const sin = fade * Math.sin(trip * qRe);
        power *= (1 + gRe * cos + gIm * sin) ** 2 + (gIm * cos - gRe * sin) ** 2;
      }
      const pattern2 = horizontal ? qRe * qRe + qIm * qIm : Math.max(cosine2, MIN_COSINE ** 2);
      power *= pattern2 / size2 / Math.sqrt((Math.sqrt(size2) + real) / 2);
    }
    if (bounded) {
      const trip = 2 * k * (bottomM - topM);
      const fade = Math.exp(trip * qIm);
      const cos = fade * Math.cos(trip * qRe);
      const sin = fade * Math.sin(trip * qRe);
      echoRe = gRe * cos + gIm * sin;
      echoIm = gIm * cos - gRe * sin;
    }
    belowRe = zRe;
    belowIm = zIm;
  }
  return DB_PER_NEPER * nepers - DB_PER_LOG_POWER * Math.log(power);
}

/** The part of `groundLossDb` that is absorbed on the way up through the soil. */
export function absorbedDb(column: readonly ColumnLayer[], k: number, depthM: number, sine: number): number {
  let nepers = 0;
  let topM = 0;
  for (const { real, imag, bottomM } of column) {
    if (topM >= depthM) break;
    const shifted = real - 1 + sine * sine;
    const decay = Math.sqrt((Math.hypot(shifted, imag) - shifted) / 2);
    nepers += k * decay * (Math.min(depthM, bottomM) - topM);
    topM = bottomM;
  }
  return DB_PER_NEPER * nepers;
}
