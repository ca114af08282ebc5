import { InputError } from "../../sim/base/errors.ts";
import { capitalised } from "../../sim/base/words.ts";
import { checkCellCount, checkFeatureCount } from "../formats/limits.ts";
import type { Dataset, Note } from "../formats/reader.ts";
import { cellText, isMissing, looksNumeric, tidy } from "./cells.ts";
import { recogniseColumns } from "./headings.ts";
import type { Cell, ColumnSpec, Quantity, Records, Row } from "./importer.ts";
import { findUnit, UNITS } from "./quantities.ts";

const SEARCHED_ROWS = 40;
const MAX_COLUMNS = 1000;

/** "Column A" to "Column Z", then "Column AA", as a spreadsheet has them. */
function columnName(index: number): string {
  let letters = "";
  for (let n = index + 1; n > 0; n = Math.floor((n - 1) / 26))
    letters = String.fromCharCode(65 + ((n - 1) % 26)) + letters;
  return `Column ${letters}`;
}

const filled = (row: Row) => row.cells.filter((cell) => cell !== null);
const isRule = (row: Row) => filled(row).every((cell) => /^[-=_:+ ]{3,}$/.test(cellText(cell)));
const textsOf = (row: Row) => row.cells.map((cell) => cellText(cell).replace(/\s+/g, " "));

/** The rows below a table's header, wherever that is. `specs` are the columns that a header may name. */
export function tableRecords(table: Dataset<"table">, specs: readonly ColumnSpec[]): Records {
  const notes: Note[] = [...table.notes];
  const all = table.rows
    .map((cells, index): Row => ({ where: `row ${index + 1}`, cells: cells.map(tidy) }))
    .filter((row) => !isRule(row));
  const width = all.reduce(
    (most, row) => Math.max(most, row.cells.findLastIndex((cell) => cell !== null) + 1),
    0,
  );
  if (width > MAX_COLUMNS)
    throw new InputError(
      `It has more than ${MAX_COLUMNS} columns, which is the limit. Keep only those you need.`,
    );

  checkCellCount(width * all.length);

  const at = headerIndex(all.slice(0, SEARCHED_ROWS), specs);
  const header: Row | undefined = all[at];
  const stated = header ? textsOf(header) : [];
  for (const { where } of all.slice(0, Math.max(at, 0)))
    notes.push({ where, text: "Skipped: above the header." });
  const unitRow = header && all[at + 1] && isUnitRow(all[at + 1]) ? textsOf(all[at + 1]) : undefined;

  // Our own exports say what each row is, and a node may be called anything.
  const kindAt = stated.findIndex((heading) => /^kind$/i.test(heading));
  const isItem = ({ cells }: Row) => /^(?:node|gateway)$/.test(cellText(cells[kindAt] ?? null));
  const rows = all.slice(at + (unitRow ? 2 : 1)).filter((row) => {
    const reason = isItem(row) ? undefined : skipReason(row, stated);
    if (reason) notes.push({ where: row.where, text: `Skipped: ${reason}.` });
    else if (header && row.cells.slice(stated.length).some((cell) => cell !== null))
      throw new InputError(
        `${capitalised(row.where)} has ${row.cells.length} cells, but the header has ${stated.length}. If its numbers or names hold commas, put them in quotes or save the table with semicolons.`,
      );
    return !reason;
  });
  checkFeatureCount(rows.length, "rows");
  for (const row of rows) while (row.cells.length < width) row.cells.push(null);

  const seen = new Set<string>();
  const headings = Array.from({ length: width }, (_, index) => {
    const unit = unitRow?.[index]?.replace(/^[([]|[)\]]$|^-$/g, "");
    const heading = stated[index]
      ? stated[index].replace(/^# ?(?=\p{L})/u, "") + (unit ? ` (${unit})` : "")
      : "";
    const distinct = !heading
      ? columnName(index)
      : seen.has(heading)
        ? `${heading} [${columnName(index)}]`
        : heading;
    seen.add(distinct);
    return distinct;
  });
  const { layer, encoding } = table;
  return { type: "records", layer, encoding, notes, headings, rows, shape: null, headless: !header };
}

/** The row that names the most known columns, else the first wide row of words. -1 when data comes first. */
function headerIndex(rows: Row[], specs: readonly ColumnSpec[]): number {
  const widest = Math.max(0, ...rows.map((row) => filled(row).length));
  let best = { index: -1, score: 0 };
  let dataRows = 0;
  for (const [index, row] of rows.entries()) {
    const cells = filled(row);
    const numbers = cells.filter(looksNumeric).length;
    const wide = cells.length > widest / 2;
    if (wide && numbers > 0 && best.score >= 2 && ++dataRows > 2) break;
    if (numbers > cells.length / 2) continue;
    const known = recogniseColumns(textsOf(row).slice(0, 200), specs).size;
    const plain = numbers === 0 && wide;
    const score = (known > 1 || plain ? known : 0) + (plain ? 0.5 : 0);
    if (score > best.score) best = { index, score };
  }
  const dataAbove = rows
    .slice(0, Math.max(best.index, 0))
    .some((row) => filled(row).filter(looksNumeric).length > 1);
  return best.score < 2 && dataAbove ? -1 : best.index;
}

function isUnitRow(row: Row): boolean {
  const isUnit = (cell: Cell) =>
    (Object.keys(UNITS) as Quantity[]).some((quantity) => findUnit(quantity, cellText(cell))) ||
    /^[([]?(?:°[NSEW]?|deg(?:rees)?|dB[mi]?)[)\]]?$/i.test(cellText(cell));
  const cells = filled(row).filter((cell) => !isMissing(cell));
  return cells.length > 0 && !cells.some(looksNumeric) && cells.filter(isUnit).length >= cells.length / 2;
}

function skipReason(row: Row, header: string[]): string | undefined {
  const first = cellText(row.cells[0]);
  if (/^(?:#|\/\/)(?!\d)/.test(first) && (filled(row).length === 1 || /^\S+ /.test(first)))
    return "a comment";
  if (/^(?:(?:grand |sub)?totals?|sum|summe|average|mean):?$/i.test(first)) return "a total";
  const repeats =
    header.length > 0 && header.every((heading, i) => heading === cellText(row.cells[i] ?? null));
  return repeats ? "it repeats the header" : undefined;
}
