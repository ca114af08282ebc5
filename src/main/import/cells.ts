import type { Cell } from "./importer.ts";

export type DecimalMark = "." | ",";

/** What spreadsheets, statistics programs and loggers write for "no value". */
const MISSING = /^(?:[-–—?.]+|n\.?\/?[ad]\.?|nan|null|none|<null>|#n\/a|-9999(?:[.,]0+)?)$/i;
const YES = /^(?:true|yes|y|t|1|x|on|ja|oui|si|sí|sim|wahr|vrai)$/i;
const NO = /^(?:false|no|n|f|0|off|nein|nee|non|não|falsch|faux)$/i;
const MEASURE = /^([<>~≈≤≥]?) ?([+-]?(?:\d|[.,]\d)(?:[\d.,]|[ '’](?=\d{3}))*(?:e[+-]?\d+)?)(\+?) ?(.*)$/i;

/** A value as a cell: text is trimmed, and what is empty or no plain value is null. */
export function tidy(value: unknown): Cell {
  if (typeof value === "string") {
    // Between letters, as in Thai, a zero-width space belongs to the name.
    const text = value.replace(/\ufeff|\u200b(?!(?<=[\p{L}\p{M}].)\p{L})/gu, "").trim();
    return text || null;
  }
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "bigint") return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : value;
  return typeof value === "boolean" ? value : null;
}

export function isMissing(cell: Cell): boolean {
  return cell === null || cell === -9999 || (typeof cell === "string" && MISSING.test(cell));
}

export function cellText(cell: Cell): string {
  return cell instanceof Date ? cell.toISOString().replace("T00:00:00.000Z", "") : String(cell ?? "");
}

/** A cell as a message quotes it. */
export function quoted(cell: Cell): string {
  const text = cellText(cell).replace(/\s+/g, " ");
  return `"${text.length > 40 ? `${text.slice(0, 39)}…` : text}"`;
}

export function parseFlag(cell: Cell): boolean | undefined {
  return YES.test(cellText(cell)) ? true : NO.test(cellText(cell)) ? false : undefined;
}

/** Splits "30 cm", "<5" or "98+" into the number as written, the unit and whether it is only a bound. */
export function splitMeasure(text: string): { digits: string; unit: string; inexact: boolean } | null {
  if (text.length > 60) return null;
  const match = MEASURE.exec(
    text
      .normalize("NFKC")
      .replace(/^\p{Sc} ?/u, "")
      .replace(/^[−–]/, "-"),
  );
  return match && { digits: match[2], unit: match[4], inexact: match[1] !== "" };
}

/** The decimal mark that a number shows beyond doubt. "1,234" shows none. */
function markShownBy(digits: string): DecimalMark | undefined {
  const marks = digits.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks) return undefined;
  const last = marks.at(-1)!;
  if (marks.length > 1) return marks[0] !== last ? last : last === "." ? "," : ".";
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? undefined : last;
}

/** The decimal mark of the numbers among the cells, if they show one and agree. */
export function decimalMarkOf(cells: Iterable<Cell>): DecimalMark | undefined {
  let found: DecimalMark | undefined;
  for (const cell of cells) {
    const digits = typeof cell === "string" && splitMeasure(cell)?.digits;
    const mark = digits ? markShownBy(digits) : undefined;
    if (!mark || Number.isNaN(parseNumber(digits as string, mark))) continue;
    if (found && mark !== found) return undefined;
    found = mark;
  }
  return found;
}

/**
 * A number with either decimal mark and any usual grouping, or NaN. `usualMark` settles "1,234" and "1.234".
 * Without it a point is a decimal point, and a comma gives "ambiguous".
 */
export function parseNumber(digits: string, usualMark?: DecimalMark): number | "ambiguous" {
  const mark = markShownBy(digits) ?? usualMark ?? (digits.includes(",") ? undefined : ".");
  if (!mark) return "ambiguous";
  const [whole, fraction = "", extra] = digits.split(mark);
  const grouped = /[^\d+-]/.test(whole.replace(/e.*/i, ""));
  if (extra !== undefined || (grouped && !/^[+-]?\d{1,3}(?:[., '’]\d{3})+$/.test(whole))) return NaN;
  const value = Number(whole.replace(/[., '’]/g, "") + (fraction && `.${fraction}`));
  return Number.isFinite(value) ? value : NaN;
}

export function looksNumeric(cell: Cell): boolean {
  return typeof cell === "string" ? /^[+\-−]?[.,]?\d[\d.,:/ °'"eE+-]*[NSEW%]?$/.test(cell) : cell !== null;
}
