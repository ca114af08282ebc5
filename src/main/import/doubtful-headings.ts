import { quantile } from "../../sim/base/statistics.ts";
import { cellText, isMissing, parseNumber, splitMeasure } from "./cells.ts";
import type { HeadingMatch } from "./headings.ts";
import type { ColumnSpec, Records } from "./importer.ts";
import { squashed, UNITS } from "./quantities.ts";

/** A heading of no more letters than this can stand for many things. */
const MAX_SHORT_LETTERS = 4;
const SAMPLE_ROWS = 500;

/** Why a column is not what its heading suggests, or undefined if the guess stands. */
export function doubtAbout(
  records: Records,
  spec: ColumnSpec,
  { index, unit }: HeadingMatch,
): string | undefined {
  const letters = squashed(records.headings[index]);
  const isOwnName = letters.length > 3 && spec.label.toLowerCase().includes(letters);
  if (!spec.usual || unit || letters.length > MAX_SHORT_LETTERS || isOwnName) return undefined;

  const others = records.headings.map(squashed);
  if (letters.endsWith("b") && ["r", "g"].every((colour) => others.includes(letters.slice(0, -1) + colour)))
    return "with the red and green beside it, it is the blue of a colour";

  const cells = records.rows
    .slice(0, SAMPLE_ROWS)
    .map((row) => row.cells[index])
    .filter((cell) => !isMissing(cell));
  const measures = cells.flatMap((cell) => splitMeasure(cellText(cell)) ?? []);
  // Cells that state their own units are checked one by one.
  if (measures.some((measure) => /^\p{L}|%/u.test(measure.unit))) return undefined;
  const values = measures
    .filter((measure) => !measure.unit)
    .map(({ digits }) => parseNumber(digits, digits.includes(",") ? "," : ".") as number)
    .filter((value) => !Number.isNaN(value));
  if (values.length === 0) return cells.length > 0 && spec.quantity ? "it holds no numbers" : undefined;

  const middle = quantile(values, 0.5);
  const factors = spec.quantity
    ? UNITS[spec.quantity]
        .filter(({ symbol }) => spec.unstated?.units.includes(symbol))
        .map(({ factor }) => factor)
    : [1];
  const [min, max] = spec.usual;
  const value = spec.downward ? Math.abs(middle) : middle;
  return factors.some((factor) => value * factor >= min && value * factor <= max)
    ? undefined
    : `values such as ${Number(middle.toPrecision(4))} do not fit`;
}
