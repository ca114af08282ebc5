import { wavenumber, type Permittivity } from "../../soil/permittivity.ts";
import { REACH, type Complex } from "./column.ts";

/** The steepest wave that the column can hold, as the sine of its angle. */
const MAX_SINE = 0.6;
/** Waves up to this share of that steepness pass whole. Steeper ones fade out. */
const PASS_BAND = 0.6;
const STEP_M = 5;
/** Above this, a step of 5 m would carry a wave further up than the filter reaches, so steps shorten. */
const FULL_STEP_MHZ = 1000;
const FIT_POINTS = 400;

/** How the march divides space at one frequency, and the filter that takes the field one step on. */
export interface Mesh {
  /** The wavenumber, in radians a metre. */
  k: number;
  /** Between heights, and along the ground. */
  cellM: number;
  stepM: number;
  /** As `Column.taps`. */
  taps: Float64Array;
}

/** What passes of a wave whose steepness is the share `q` of the steepest. */
const taper = (q: number) =>
  q <= PASS_BAND ? 1 : Math.cos(((Math.PI / 2) * (q - PASS_BAND)) / (1 - PASS_BAND)) ** 2;

/** Gauss–Jordan elimination in place. The matrix must be positive definite; its right sides follow each row. */
function solve(rows: Float64Array[]): void {
  for (const [i, pivot] of rows.entries()) {
    const scale = pivot[i];
    for (let j = i; j < pivot.length; j++) pivot[j] /= scale;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i];
      for (let j = i; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  }
}

/** The least-squares fit to taper(q) · exp(−i·phaseRad·q²). Shallow waves go furthest, so they weigh most. */
function fitFilter(phaseRad: number): Float64Array {
  const size = REACH + 1;
  const rows = Array.from({ length: size }, () => new Float64Array(size + 2));
  const terms = new Float64Array(size + 2);
  for (let point = 0.5; point < FIT_POINTS; point++) {
    const q = point / FIT_POINTS;
    const weight = q < 0.15 ? 150 : q <= PASS_BAND ? 30 : 1;
    for (let m = 0; m < size; m++) terms[m] = weight * (m === 0 ? 1 : 2 * Math.cos(Math.PI * q * m));
    terms[size] = weight * taper(q) * Math.cos(phaseRad * q * q);
    terms[size + 1] = -weight * taper(q) * Math.sin(phaseRad * q * q);
    for (let m = 0; m < size; m++) for (let j = 0; j < terms.length; j++) rows[m][j] += terms[m] * terms[j];
  }
  solve(rows);
  return Float64Array.from(rows.flatMap((row) => [row[size], row[size + 1]]));
}

const meshes = new Map<number, Mesh>();

export function meshFor(frequencyMHz: number): Mesh {
  let mesh = meshes.get(frequencyMHz);
  if (mesh) return mesh;
  const k = wavenumber(frequencyMHz);
  const stepM = STEP_M * Math.min(1, FULL_STEP_MHZ / frequencyMHz);
  mesh = { k, cellM: Math.PI / (MAX_SINE * k), stepM, taps: fitFilter((MAX_SINE ** 2 * k * stepM) / 2) };
  meshes.set(frequencyMHz, mesh);
  return mesh;
}

/** The source's field `offsetM` above or below it: the Fourier transform of the taper, a raised cosine. */
export function pulse({ cellM }: Mesh, offsetM: number): number {
  const middle = (Math.PI * (1 + PASS_BAND)) / (2 * cellM);
  const sinc = Math.abs(offsetM) < 1e-9 ? middle : Math.sin(middle * offsetM) / offsetM;
  const x = ((1 - PASS_BAND) * offsetM) / cellM;
  const rolloff = Math.abs(1 - x * x) < 1e-9 ? Math.PI / 4 : Math.cos((Math.PI * x) / 2) / (1 - x * x);
  return (sinc * rolloff) / Math.PI;
}

/** u[1] / u[0] over ground of this permittivity: 1 − ik·Δ·cellM, where Δ = √(ε−1)/ε is its impedance. */
export function groundRatio({ k, cellM }: Mesh, { real, imag }: Permittivity): Complex {
  const size = (k * cellM * Math.sqrt(Math.hypot(real - 1, imag))) / Math.hypot(real, imag);
  const angle = Math.atan2(imag, real - 1) / 2 - Math.atan2(imag, real);
  return { re: 1 + size * Math.sin(angle), im: -size * Math.cos(angle) };
}

/** The size of the field in free space, `distanceM` from the pulse. */
export const freeField = ({ k }: Mesh, distanceM: number) => Math.sqrt(k / (2 * Math.PI * distanceM));
