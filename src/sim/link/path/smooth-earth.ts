/**
 * Diffraction over a knife edge and over a smooth sphere, from Recommendation ITU-R P.1812, section 4.3.
 * Valid for 30–6,000 MHz, over land. Lengths are in metres.
 *
 * The map's kernel compiles this file as AssemblyScript too. So it imports nothing, destructures nothing, and
 * gives a type to whatever would otherwise be taken for an integer.
 */

const DB_PER_NEPER: number = 20 / Math.LN10;

/** The median effective radius of the earth, refraction included. */
export const EARTH_RADIUS_M: number = 8_495_000;

/** The share of the first Fresnel zone that must be clear for the sphere to cost nothing. */
const CLEARANCE = 17.456 / Math.sqrt(1000);
const LAND_PERMITTIVITY: number = 22;

/** All that the formulas need of the frequency and polarisation, worked out once. */
export class Wave {
  lengthM: number = NaN;
  cbrtGHz: number = NaN;
  /** The surface admittance factor K on a sphere of 1 km. */
  admittance: number = NaN;

  tune(frequencyMHz: number, vertical: boolean): Wave {
    const gigahertz = frequencyMHz / 1000;
    const conduction = (18 * 0.003) / gigahertz;
    this.lengthM = 0.2998 / gigahertz;
    this.cbrtGHz = Math.cbrt(gigahertz);
    this.admittance = 0.036 / this.cbrtGHz / Math.sqrt(Math.hypot(LAND_PERMITTIVITY - 1, conduction));
    if (vertical) this.admittance *= Math.hypot(LAND_PERMITTIVITY, conduction);
    return this;
  }
}

/** A path between two antennas, whose profile has `intervals` equal steps. */
export class Span {
  wave: Wave;
  radiusM: number;
  distanceM: number = NaN;
  intervals: number = NaN;

  constructor(wave: Wave, radiusM: number) {
    this.wave = wave;
    this.radiusM = radiusM;
  }
}

/** The Bullington loss for an equivalent knife edge whose diffraction parameter is `nu`. */
export function bullingtonDb(nu: number, distanceM: number): number {
  if (nu <= -0.78) return 0;
  const edgeDb = 6.9 + DB_PER_NEPER * Math.log(Math.sqrt((nu - 0.1) * (nu - 0.1) + 1) + nu - 0.1);
  return edgeDb + (1 - Math.exp(-edgeDb / 6)) * (10 + 2e-5 * distanceM);
}

function heightGainDb(b: number): number {
  if (b <= 2) return DB_PER_NEPER * Math.log(b + 0.1 * b * b * b);
  return 17.6 * Math.sqrt(b - 1.1) - (DB_PER_NEPER / 4) * Math.log(b - 1.1) - 8;
}

/** The first term of the residue series. */
function firstTermDb(wave: Wave, radiusM: number, distanceM: number, txM: number, rxM: number): number {
  const root = Math.cbrt(radiusM / 1000);
  const k = wave.admittance / root;
  const k2 = k * k;
  const beta = (1 + 1.6 * k2 + 0.67 * k2 * k2) / (1 + 4.5 * k2 + 1.53 * k2 * k2);
  const x = (0.02188 * beta * wave.cbrtGHz * distanceM) / (root * root);
  const logX = Math.log(x);
  const distanceDb =
    x >= 1.6
      ? 11 + (DB_PER_NEPER / 2) * logX - 17.6 * x
      : -DB_PER_NEPER * logX - 5.6488 * Math.exp(1.425 * logX);
  const perM = (0.9575 * beta * beta * wave.cbrtGHz * wave.cbrtGHz) / root;
  const minDb = 2 + DB_PER_NEPER * Math.log(k);
  return -distanceDb - Math.max(minDb, heightGainDb(perM * txM)) - Math.max(minDb, heightGainDb(perM * rxM));
}

/** How far from the transmitter the ground reflects the ray: the Recommendation's cubic, by Newton's method. */
function reflectionM(radiusM: number, distanceM: number, txM: number, rxM: number): number {
  const c = (txM - rxM) / (txM + rxM);
  const m = (distanceM * distanceM) / (4 * radiusM * (txM + rxM));
  let b = c / (m + 1);
  for (let tries = 0; tries < 50; tries++) {
    const step = (m * b * b * b - (m + 1) * b + c) / (3 * m * b * b - m - 1);
    b -= step;
    if (Math.abs(step) < 1e-7) break;
  }
  return (distanceM * (1 + b)) / 2;
}

/** How far the sphere rises above the ray, `xM` from the transmitter. */
function riseM(span: Span, txM: number, rxM: number, xM: number): number {
  return (xM * (span.distanceM - xM)) / (2 * span.radiusM) - txM - ((rxM - txM) * xM) / span.distanceM;
}

/** The profile's inner point just before (`side` 0) or after (1) a place on the path. */
function pointNearM(span: Span, xM: number, side: number): number {
  const index = Math.floor((xM / span.distanceM) * span.intervals) + side;
  return (Math.max(1, Math.min(span.intervals - 1, index)) * span.distanceM) / span.intervals;
}

/**
 * Bullington's diffraction parameter for a level profile. Each of its maxima has one peak, at a horizon or
 * at the reflection point, so only the profile's points on either side of those are tried.
 */
function levelNu(span: Span, txM: number, rxM: number, reflectedM: number): number {
  const distanceM = span.distanceM;
  const radiusM = span.radiusM;
  const scale = (2 * distanceM) / span.wave.lengthM;
  if (isNaN(reflectedM)) {
    let txSlope: number = -Infinity;
    let rxSlope: number = -Infinity;
    for (let side = 0; side < 2; side++) {
      const nearM = pointNearM(span, Math.sqrt(2 * radiusM * txM), side);
      const farM = pointNearM(span, distanceM - Math.sqrt(2 * radiusM * rxM), side);
      txSlope = Math.max(txSlope, riseM(span, txM, rxM, nearM) / nearM);
      rxSlope = Math.max(rxSlope, riseM(span, txM, rxM, farM) / (distanceM - farM));
    }
    if (txSlope >= 0 && rxSlope >= 0) return Math.sqrt(scale * txSlope * rxSlope);
    reflectedM = distanceM / (1 + Math.sqrt(rxM / txM));
  }
  let nu: number = -Infinity;
  for (let side = 0; side < 2; side++) {
    const xM = pointNearM(span, reflectedM, side);
    nu = Math.max(nu, riseM(span, txM, rxM, xM) * Math.sqrt(scale / (xM * (distanceM - xM))));
  }
  return nu;
}

/**
 * Delta-Bullington's correction: what a smooth sphere costs antennas at these heights above it, beyond what
 * Bullington's construction sees of it. With `whole`, the sphere's entire loss, which is that of level ground.
 */
export function smoothEarthDb(span: Span, txM: number, rxM: number, whole: boolean): number {
  const wave = span.wave;
  const radiusM = span.radiusM;
  const distanceM = span.distanceM;
  // Antennas this high keep the clearance that the Recommendation asks for at every point of the path.
  const clearM = (distanceM * distanceM) / (4 * radiusM) + CLEARANCE * Math.sqrt(wave.lengthM * distanceM);
  if (!whole && 4 * txM * rxM >= clearM * clearM) return 0;
  const roots = Math.sqrt(txM) + Math.sqrt(rxM);
  const grazingRadiusM = (distanceM * distanceM) / (2 * roots * roots);
  let sphereDb: number = 0;
  let reflectedM: number = NaN;
  if (grazingRadiusM >= radiusM) sphereDb = firstTermDb(wave, radiusM, distanceM, txM, rxM);
  else {
    reflectedM = reflectionM(radiusM, distanceM, txM, rxM);

    const neededM = CLEARANCE * fresnelRadiusM(wave.lengthM, distanceM, reflectedM);
    const shortfall = 1 + riseM(span, txM, rxM, reflectedM) / neededM;
    if (shortfall > 0)
      sphereDb = shortfall * Math.max(0, firstTermDb(wave, grazingRadiusM, distanceM, txM, rxM));
  }
  if (sphereDb <= 0 && !whole) return 0;
  const edgeDb = bullingtonDb(levelNu(span, txM, rxM, reflectedM), distanceM);
  return Math.max(sphereDb, edgeDb) - (whole ? 0 : edgeDb);
}

/** The radius of the first Fresnel zone, `xM` along a path. */
export function fresnelRadiusM(wavelengthM: number, distanceM: number, xM: number): number {
  return Math.sqrt(Math.max(0, (wavelengthM * xM * (distanceM - xM)) / distanceM));
}
