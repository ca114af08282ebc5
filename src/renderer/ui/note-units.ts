import { formatArea, formatLength, formatNumber, lengthUnit } from "../../sim/base/units.ts";

const METRES: Record<string, number> = { cm: 0.01, m: 1, km: 1000 };
const NUMBER = String.raw`\d+(?:,\d{3})*(?:\.\d+)?`;
/** A quotation, which is the user's text; or a measure or a range with no other beside it in brackets. */
const QUOTED_OR_MEASURE = new RegExp(
  String.raw`"[^"]*"|(?<![\w.,−-])(?:(${NUMBER})(–| to ))?(${NUMBER}) (cm|km|m|ha)(?![\w/²³]| \(\d)`,
  "g",
);

const toNumber = (text: string) => Number(text.replaceAll(",", ""));

function addUsMeasure(whole: string, from?: string, joint?: string, to?: string, unit?: string): string {
  if (!to) return whole;
  if (unit === "ha") return from ? whole : `${whole} (${formatArea(toNumber(to) * 1e4, "us")})`;
  const lengthM = toNumber(to) * METRES[unit!];
  const kind = unit === "cm" || lengthM < 1 ? "depth" : lengthM < 100 || from ? "height" : "distance";
  const start = from && formatNumber((toNumber(from) * METRES[unit!]) / lengthUnit(kind, "us").metres, 1);
  return `${whole} (${start ? start + joint : ""}${formatLength(lengthM, kind, "us")})`;
}

/** Follows each metric length and area in a note with its US measure. The metric one is often the file's own. */
export const addUsMeasures = (note: string) => note.replace(QUOTED_OR_MEASURE, addUsMeasure);
