import { toDecimals } from "../base/numbers.ts";

/** The twelve USDA classes, at the sand and clay contents that Saxton and Rawls (2006) use for them. */
export const TEXTURES = [
  { name: "sand", sandPct: 88, clayPct: 5 },
  { name: "loamy sand", sandPct: 80, clayPct: 5 },
  { name: "sandy loam", sandPct: 65, clayPct: 10 },
  { name: "loam", sandPct: 40, clayPct: 20 },
  { name: "silt loam", sandPct: 20, clayPct: 15 },
  { name: "silt", sandPct: 10, clayPct: 5 },
  { name: "sandy clay loam", sandPct: 60, clayPct: 25 },
  { name: "clay loam", sandPct: 30, clayPct: 35 },
  { name: "silty clay loam", sandPct: 10, clayPct: 35 },
  { name: "silty clay", sandPct: 10, clayPct: 45 },
  { name: "sandy clay", sandPct: 50, clayPct: 40 },
  { name: "clay", sandPct: 25, clayPct: 50 },
] as const;

export type TextureName = (typeof TEXTURES)[number]["name"];

/**
 * Water held at the wilting point, field capacity and saturation (% by volume), and bulk density (g/cm³).
 * Saxton and Rawls (2006), Soil Science Society of America Journal 70, 1569–1578.
 * Valid to 60% clay and 8% organic matter.
 */
export function waterRetention(sandPct: number, clayPct: number, organicPct = 2.5) {
  const [s, c, m] = [sandPct / 100, clayPct / 100, organicPct];
  const a = -0.024 * s + 0.487 * c + 0.006 * m + 0.005 * s * m - 0.013 * c * m + 0.068 * s * c + 0.031;
  const b = -0.251 * s + 0.195 * c + 0.011 * m + 0.006 * s * m - 0.027 * c * m + 0.452 * s * c + 0.299;
  const e = 0.278 * s + 0.034 * c + 0.022 * m - 0.018 * s * m - 0.027 * c * m - 0.584 * s * c + 0.078;
  const capacity = 1.283 * b * b + 0.626 * b - 0.015;
  const saturation = capacity + 1.636 * e - 0.107 - 0.097 * s + 0.043;
  return {
    wiltingPct: 100 * (1.14 * a - 0.02),
    capacityPct: 100 * capacity,
    saturationPct: 100 * saturation,
    bulkDensity: 2.65 * (1 - saturation),
  };
}

/**
 * What sand and clay alone say about a soil. Dry is the wilting point and typical is field capacity.
 * Wet is midway from there to saturation, because fields spend weeks above capacity.
 */
export function estimateSoil(sandPct: number, clayPct: number) {
  const held = waterRetention(sandPct, clayPct);
  // Past the fit's range of clay, saturation can come out below capacity.
  const wetPct = Math.max(held.capacityPct, (held.capacityPct + held.saturationPct) / 2);
  return {
    sandPct,
    clayPct,
    bulkDensity: toDecimals(held.bulkDensity, 2),
    vwcPct: {
      dry: toDecimals(Math.min(held.wiltingPct, held.capacityPct), 1),
      typical: toDecimals(held.capacityPct, 1),
      wet: toDecimals(wetPct, 1),
    },
  };
}

export function textureSoil(name: TextureName) {
  const { sandPct, clayPct } = TEXTURES.find((texture) => texture.name === name)!;
  return estimateSoil(sandPct, clayPct);
}

/** The class of a mix on the USDA texture triangle (Soil Survey Manual, 2017). */
export function textureClass(sandPct: number, clayPct: number): TextureName {
  const siltPct = 100 - sandPct - clayPct;
  if (siltPct + 1.5 * clayPct < 15) return "sand";
  if (siltPct + 2 * clayPct < 30) return "loamy sand";
  if (clayPct >= 35 && sandPct > 45) return "sandy clay";
  if (clayPct >= 40) return siltPct >= 40 ? "silty clay" : "clay";
  if (clayPct >= 20 && sandPct > 45 && siltPct < 28) return "sandy clay loam";
  if (clayPct >= 27) return sandPct <= 20 ? "silty clay loam" : "clay loam";
  if (siltPct >= 50) return siltPct >= 80 && clayPct < 12 ? "silt" : "silt loam";
  return clayPct >= 7 && sandPct <= 52 ? "loam" : "sandy loam";
}
