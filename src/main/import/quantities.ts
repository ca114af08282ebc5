import { toDigits } from "../../sim/base/numbers.ts";
import { M_PER_FT, M_PER_IN } from "../../sim/base/units.ts";
import type { Quantity } from "./importer.ts";

export interface Unit {
  symbol: string;
  /** Its size in the quantity's base unit. */
  factor: number;
  /** Other spellings, as `wordsOf` leaves them once joined. */
  spellings: string[];
}

const unit = (symbol: string, factor: number, spellings: string): Unit => ({
  symbol,
  factor,
  spellings: spellings.split(" "),
});

export const UNITS: Record<Quantity, Unit[]> = {
  length: [
    unit("m", 1, "m meter meters metre metres metros metri м"),
    unit("cm", 0.01, "cm centimeter centimeters centimetre centimetres см"),
    unit("mm", 0.001, "mm millimeter millimeters millimetre millimetres мм"),
    unit("in", M_PER_IN, "in ins inch inches"),
    unit("ft", M_PER_FT, "ft foot feet"),
  ],
  percent: [
    unit("%", 1, "pct percent percentage perc volpct pctvol pctvv g100g"),
    unit("fraction", 100, "fraction frac m3m3 cm3cm3 vv gg wfv"),
    unit("g/kg", 0.1, "gkg gkg1"),
  ],
  density: [
    unit("g/cm³", 1, "gcm3 gcc gml mgm3 tm3 kgdm3 kgl"),
    unit("kg/m³", 0.001, "kgm3"),
    unit("cg/cm³", 0.01, "cgcm3"),
    unit("lb/ft³", 0.016018463, "lbft3 lbsft3 pcf"),
  ],
  duration: [
    unit("s", 1, "s sec secs second seconds"),
    unit("min", 60, "min mins minute minutes"),
    unit("h", 3600, "h hr hrs hour hours"),
    unit("d", 86_400, "d day days"),
  ],
  conductivity: [
    unit("dS/m", 1, "dsm dsm1 mscm mmhoscm mmhocm"),
    unit("mS/m", 0.01, "msm"),
    unit("µS/cm", 0.001, "uscm μscm"),
    unit("S/m", 10, "sm"),
  ],
};

/** Lower-case words without accents: "BulkDensity (g/cm³)" gives bulk, density, g, cm, 3. */
export function wordsOf(text: string): string[] {
  const spaced = text
    .slice(0, 200)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replaceAll("%", " pct ")
    .replace(/(?<!\p{L})(?:dB|mW)/gu, (symbol) => symbol.toLowerCase())
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replaceAll("ß", "ss");
  return spaced.match(/\p{L}+|\d+/gu) ?? [];
}

/** Equal for names that differ only in case, accents and the marks between their words. */
export const looseName = (name = "") => wordsOf(name).join(" ") || name;

/** What is left of a heading when case, accents, spaces and punctuation are set aside. */
export const squashed = (text: string) => wordsOf(text).join("");

const BY_SPELLING = new Map(
  Object.entries(UNITS).map(([quantity, units]) => [
    quantity,
    new Map(units.flatMap((each) => each.spellings.map((spelling) => [spelling, each]))),
  ]),
);

/** The unit that words from `wordsOf` spell. */
export function unitSpelt(quantity: Quantity, words: string[]): Unit | undefined {
  // Only a ratio takes several words: "m" and "m" side by side are no millimetre.
  if (words.length > 1 && (quantity === "length" || quantity === "duration")) return undefined;
  return BY_SPELLING.get(quantity)!.get(words.filter((word) => word !== "per").join(""));
}

export function findUnit(quantity: Quantity, text: string): Unit | undefined {
  const mark = /^(?:["″”]|′′)$/.test(text) ? "in" : /^['′’]$/.test(text) && "ft";
  return unitSpelt(quantity, mark ? [mark] : wordsOf(text));
}

/** Drops the last digits, so that 35 cm is the same number as 0.35 m. */
export function inBaseUnit(value: number, { factor }: Unit): number {
  return factor === 1 ? value : toDigits(value * factor, 14);
}
