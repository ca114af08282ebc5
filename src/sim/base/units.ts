export type UnitSystem = "metric" | "us";

export const M_PER_FT = 0.3048;
export const M_PER_IN = 0.0254;
const M_PER_MILE = 1609.344;
const M2_PER_ACRE = 4046.8564224;

/** Depths in the soil read best in small units; heights and distances in large ones. */
export type LengthKind = "depth" | "height" | "distance";

export function lengthUnit(kind: LengthKind, units: UnitSystem): { symbol: string; metres: number } {
  if (units === "metric") return { symbol: "m", metres: 1 };
  return kind === "depth" ? { symbol: "in", metres: M_PER_IN } : { symbol: "ft", metres: M_PER_FT };
}

/** A number for people: at most `decimals` places, a true minus sign, and a dash when there is no value. */
export function formatNumber(value: number | null | undefined, decimals = 0, fixed = false): string {
  if (value == null || !Number.isFinite(value)) return "–";
  const text = Math.abs(value).toFixed(decimals);
  const [whole, fraction = ""] = (fixed ? text : String(Number(text))).split(".");
  const sign = value < 0 && Number(text) !== 0 ? "−" : "";
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction && `.${fraction}`);
}

export function formatLength(lengthM: number | null, kind: LengthKind, units: UnitSystem = "metric"): string {
  if (lengthM === null || !Number.isFinite(lengthM)) return "–";
  if (kind === "distance" && units === "metric" && lengthM >= 1000)
    return `${formatNumber(lengthM / 1000, 2)} km`;
  if (kind === "distance" && units === "us" && lengthM >= M_PER_MILE)
    return `${formatNumber(lengthM / M_PER_MILE, 2)} mi`;
  const { symbol, metres } = lengthUnit(kind, units);
  const decimals = kind === "distance" ? 0 : kind === "depth" && units === "metric" ? 2 : 1;
  return `${formatNumber(lengthM / metres, decimals)} ${symbol}`;
}

export function formatArea(areaM2: number, units: UnitSystem = "metric"): string {
  return units === "metric"
    ? `${formatNumber(areaM2 / 1e4, 2)} ha`
    : `${formatNumber(areaM2 / M2_PER_ACRE, 2)} ac`;
}
