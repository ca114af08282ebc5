import { toDigits } from "../../sim/base/numbers.ts";
import type { Cell, Quantity } from "./importer.ts";
import { findUnit, type Unit } from "./quantities.ts";

const CLOCK = /^(?:(\d+)(?:\.| days?,? ))?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const ISO_DURATION = /^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/i;
/** A number, perhaps with a fraction, and its unit. */
const TERM = /(?:(\d+)[ -])?(\d+)\/([1-9]\d*) ?([^\d\s-]*)|(\d+(?:\.\d+)?) ?([^\d\s-]*)/gy;
/** Day 0 of the two calendars of spreadsheets, which store a duration as a time on that day. */
const SPREADSHEET_EPOCHS_MS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const DAY_MS = 86_400_000;
const MONTH =
  "jan|feb|f[eé]v|m[aä]r|mrz|apr|a[bv]r|ma[iy]|jun|jul|jui|aug|ago|ao[uû]|sep|o[ck]t|out|nov|d[eé][cz]|dic|ene";
const DATE_TEXT = new RegExp(
  String.raw`^(?:\d{1,2}[-. /]+(?:${MONTH})\p{L}*\.?|(?:${MONTH})\p{L}*[-. /]+\d{1,2}|\d{1,2}/\d{1,2}/\d{2,4}|\d{4}-\d\d-\d\d)$`,
  "iu",
);

/** Whether a cell looks like a range such as "10-20" that a spreadsheet took for a date. */
export const isDateLike = (cell: Cell) =>
  cell instanceof Date || (typeof cell === "string" && DATE_TEXT.test(cell));

/**
 * A value in several parts, in the quantity's base unit: `1' 6"`, "1 1/2 in", "1 h 30 min", "00:15:00" or "PT15M".
 * `unit` is the column's, which settles "15:00". Undefined for any other cell.
 */
export function readCompound(cell: Cell, quantity: Quantity, unit: Unit | undefined): number | undefined {
  if (quantity === "duration" && cell instanceof Date) {
    const ms = SPREADSHEET_EPOCHS_MS.map((epoch) => cell.getTime() - epoch).find(
      (each) => each >= 0 && each < 31 * DAY_MS,
    );
    return ms === undefined ? undefined : Math.round(ms / 1000);
  }
  if (typeof cell !== "string" || cell.length > 40) return undefined;
  if (quantity === "duration") return readClock(cell, unit) ?? readTerms(cell, quantity, unit);
  return quantity === "length" ? readTerms(cell, quantity, unit) : undefined;
}

function readClock(text: string, unit: Unit | undefined): number | undefined {
  const match = CLOCK.exec(text) ?? ISO_DURATION.exec(text);
  if (!match) return undefined;
  const [days, hours, minutes, seconds] = match.slice(1).map((part) => Number(part ?? 0));
  const totalS = ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
  if (!text.includes(":") || match[4] !== undefined) return totalS;
  return unit?.symbol === "h" ? totalS : unit?.symbol === "min" ? totalS / 60 : undefined;
}

function readTerms(cell: string, quantity: Quantity, unit: Unit | undefined): number | undefined {
  const text = cell
    .replace(/[¼-¾⅛-⅞]/, " $&")
    .normalize("NFKC")
    .replace("⁄", "/")
    .replace(/''|’’/, '"')
    .replace(/(?<=[^\d\s])[ -]+(?=\d)/g, "")
    .replace(/ +/g, " ")
    .trim();
  const terms = [...text.matchAll(TERM)];
  if (terms.map(([all]) => all).join("") !== text || (terms.length < 2 && !terms[0]?.[3])) return undefined;
  let [total, lastFactor] = [0, Infinity];
  for (const [, whole = 0, above, below, fractionUnit, plain, plainUnit] of terms) {
    const symbol = fractionUnit ?? plainUnit;
    const own = symbol
      ? findUnit(quantity, quantity === "duration" && symbol === "m" ? "min" : symbol)
      : unit;
    // Each part is in a smaller unit than the one before. A bare "10/20" is more likely two depths than a half.
    const isFraction = above === undefined || (Number(above) < Number(below) && own?.symbol === "in");
    if (!own || own.factor >= lastFactor || !isFraction) return undefined;
    total += own.factor * (above ? Number(whole) + Number(above) / Number(below) : Number(plain));
    lastFactor = own.factor;
  }
  return toDigits(total, 14);
}
