/** Relative permittivity ε′ − jε″. `imag` holds ε″, which is positive in a soil that absorbs. */
export interface Permittivity {
  real: number;
  imag: number;
}

export type Dielectric = "mironov" | "peplinski";

export interface SoilSample {
  sandPct: number;
  clayPct: number;
  /** g/cm³ */
  bulkDensity: number;
  vwcPct: number;
  /** Bulk conductivity measured in place. It replaces the conductivity that the model would assume. */
  ecDsPerM?: number | null;
}

export const DB_PER_NEPER = 20 / Math.LN10;
const LIGHT_M_PER_S = 299_792_458;
const VACUUM_F_PER_M = 8.854187817e-12;
const PARTICLE_DENSITY = 2.66;

const radiansPerS = (frequencyMHz: number) => 2e6 * Math.PI * frequencyMHz;

/** The free-space wavenumber, in radians a metre. */
export const wavenumber = (frequencyMHz: number) => radiansPerS(frequencyMHz) / LIGHT_M_PER_S;

/** The share of a soil's volume that water can fill, in percent. */
export const porosityPct = (bulkDensity: number) => 100 * (1 - bulkDensity / PARTICLE_DENSITY);

/** The principal square root n − jκ of a permittivity whose real part is positive. */
export function refractiveIndex({ real, imag }: Permittivity): Permittivity {
  const n = Math.sqrt((Math.hypot(real, imag) + real) / 2);
  return { real: n, imag: imag / (2 * n) };
}

/** What a plane wave loses in each metre of the medium. */
export function absorptionDbPerM(medium: Permittivity, frequencyMHz: number): number {
  return DB_PER_NEPER * wavenumber(frequencyMHz) * refractiveIndex(medium).imag;
}

/** Debye relaxation, plus ionic conduction. */
function water(staticValue: number, relaxationS: number, siemensPerM: number, omega: number): Permittivity {
  const x = omega * relaxationS;
  const relaxing = (staticValue - 4.9) / (1 + x * x);
  return { real: 4.9 + relaxing, imag: relaxing * x + siemensPerM / (omega * VACUUM_F_PER_M) };
}

/**
 * Peplinski, Ulaby and Dobson (1995), IEEE Trans. Geoscience and Remote Sensing 33(3), with its correction.
 * Valid for 300–1,300 MHz, and fitted to soils of about 15–50% sand and 5–20% clay.
 */
function peplinski(sample: SoilSample, omega: number, conducting: boolean): Permittivity {
  const [sand, clay, v] = [sample.sandPct / 100, sample.clayPct / 100, sample.vwcPct / 100];
  const solidShare = sample.bulkDensity / PARTICLE_DENSITY;
  const solid = (1.01 + 0.44 * PARTICLE_DENSITY) ** 2 - 0.062;
  const effective = Math.max(0, 0.0467 + 0.2204 * sample.bulkDensity - 0.4111 * sand + 0.6614 * clay);
  const siemensPerM = conducting && v > 1e-9 ? (effective * (1 - solidShare)) / v : 0;
  const free = water(80.1, 0.58e-10 / (2 * Math.PI), siemensPerM, omega);
  const b1 = 1.2748 - 0.519 * sand - 0.152 * clay;
  const b2 = 1.33797 - 0.603 * sand - 0.166 * clay;
  const mix = 1 + solidShare * (solid ** 0.65 - 1) + v ** b1 * free.real ** 0.65 - v;
  return { real: 1.15 * mix ** (1 / 0.65) - 0.68, imag: v ** (b2 / 0.65) * free.imag };
}

/**
 * Mironov, Kosolapova and Fomin (2009), IEEE Trans. Geoscience and Remote Sensing 47(7).
 * Valid for 45–26,500 MHz and up to 76% clay. Sand and density play no part.
 */
function mironov(sample: SoilSample, omega: number, conducting: boolean): Permittivity {
  const [clay, v] = [sample.clayPct / 100, sample.vwcPct / 100];
  const ions = conducting ? 1 : 0;
  const boundStatic = 79.8 - 85.4 * clay + 32.7 * clay ** 2;
  const bound = refractiveIndex(
    water(boundStatic, 1.062e-11 + 3.45e-12 * clay, ions * (0.3112 + 0.467 * clay), omega),
  );
  const free = refractiveIndex(water(100, 8.5e-12, ions * (0.3631 + 1.217 * clay), omega));
  const held = Math.min(v, 0.02863 + 0.30673 * clay);
  const n =
    1.634 - 0.539 * clay + 0.2748 * clay ** 2 + (bound.real - 1) * held + (free.real - 1) * (v - held);
  const kappa = 0.03952 - 0.04038 * clay + bound.imag * held + free.imag * (v - held);
  return { real: n * n - kappa * kappa, imag: 2 * n * kappa };
}

const MODELS = { mironov, peplinski };

/** The relative permittivity of thawed mineral soil near 20 °C. Outside a model's range it still computes: see `rangeFaults`. */
export function permittivity(sample: SoilSample, frequencyMHz: number, dielectric: Dielectric): Permittivity {
  const omega = radiansPerS(frequencyMHz);
  const model = MODELS[dielectric];
  const { real, imag } = model(sample, omega, true);
  const loss =
    sample.ecDsPerM == null
      ? imag
      : model(sample, omega, false).imag + (0.1 * sample.ecDsPerM) / (omega * VACUUM_F_PER_M);
  // Far outside their ranges the fits give a medium thinner than air, or one that amplifies.
  return { real: Math.max(1, real), imag: Math.max(0, loss) };
}

export const DIELECTRIC_RANGES = {
  mironov: { name: "Mironov", frequencyMHz: [45, 26_500], sandPct: [0, 100], clayPct: [0, 76] },
  peplinski: { name: "Peplinski", frequencyMHz: [300, 1300], sandPct: [15, 50], clayPct: [5, 20] },
} as const;

/** The model's limits that these values break, each as a phrase: "5 to 20% clay". */
export function rangeFaults(
  values: { frequencyMHz?: number; sandPct?: number; clayPct?: number },
  dielectric: Dielectric,
): string[] {
  const units = { frequencyMHz: " MHz", sandPct: "% sand", clayPct: "% clay" };
  return (Object.keys(units) as (keyof typeof units)[]).flatMap((key) => {
    const [low, high] = DIELECTRIC_RANGES[dielectric][key];
    const value = values[key] ?? low;
    return value < low || value > high ? [`${low} to ${high}${units[key]}`] : [];
  });
}
