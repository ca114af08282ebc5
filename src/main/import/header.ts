import { InputError } from "../../sim/base/errors.ts";
import { capitalised } from "../../sim/base/words.ts";
import { checkCellCount, checkFeatureCount } from "../formats/limits.ts";
import type { Dataset, Note } from "../formats/reader.ts";
import { cellText, isMissing, looksNumeric, tidy } from "./cells.ts";
import { recogniseColumns } from "./headings.ts";
import type { Cell, ColumnSpec, Quantity, Records, Row } from "./importer.ts";
import { arrangeByLayout, type ArrangedTable, type RawTable } from "./layout.ts";
import { findUnit, UNITS } from "./quantities.ts";

const SEARCHED_ROWS = 40;
const MAX_COLUMNS = 1000;
/** Names, units and statistics. */
const MAX_HEADER_ROWS = 3;
/** Units of columns that are not converted, which still mark a row as one of units. */
const OTHER_UNIT =
  /^[([]?(?:°\s?[NSEWCF]?|deg(?:rees)?\s?[CF]?|dB[mi]?|[hk]Pa|c?bar|m?V|volts?|unitless|UTC|TS|RN|W\/m\^?[2²]|m\/s)[)\]]?$/i;
const STATISTIC = /^(?:avg|average|mean|smp|sample|min|max|tot|total|sum|std|inst|instant)$/i;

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

export type TableOrigin = Pick<RawTable, "fileName" | "sheets">;

/** The rows below a table's header, wherever that is. `specs` are the columns that a header may name. */
export function tableRecords(
  table: Dataset<"table">,
  origin: TableOrigin,
  specs: readonly ColumnSpec[],
): Records {
  const { layer, encoding } = table;
  const all = table.rows
    .map((cells, index): Row => ({ where: `row ${index + 1}`, cells: cells.map(tidy) }))
    .filter((row) => !isRule(row));
  const widthOf = (rows: Row[]) =>
    rows.reduce((most, row) => Math.max(most, row.cells.findLastIndex((cell) => cell !== null) + 1), 0);
  if (widthOf(all) > MAX_COLUMNS)
    throw new InputError(
      `It has more than ${MAX_COLUMNS} columns, which is the limit. Keep only those you need.`,
    );
  checkCellCount(widthOf(all) * all.length);

  const base = { type: "records", layer, encoding, shape: null } as const;
  const arranged = arrangeByLayout({ ...origin, layer, rows: all }) ?? arrangeByHeader(all, specs);
  if ("skip" in arranged)
    return { ...base, notes: table.notes, headings: [], rows: [], skipReason: arranged.skip };

  const { rows, statedKind, notes = [] } = arranged;
  checkFeatureCount(rows.length, "rows");
  const width = Math.max(widthOf(rows), arranged.headings.findLastIndex(Boolean) + 1);
  for (const row of rows) while (row.cells.length < width) row.cells.push(null);
  const seen = new Set<string>();
  const headings = Array.from({ length: width }, (_, index) => {
    const heading = arranged.headings[index];
    const distinct = !heading
      ? columnName(index)
      : seen.has(heading)
        ? `${heading} [${columnName(index)}]`
        : heading;
    seen.add(distinct);
    return distinct;
  });
  const headless = arranged.headings.length === 0;
  return { ...base, notes: [...table.notes, ...notes], headings, rows, statedKind, headless };
}

/** For a table in no maker's layout: finds the header, and joins the rows of units and statistics to it. */
function arrangeByHeader(all: Row[], specs: readonly ColumnSpec[]): ArrangedTable {
  // A preamble of comments can be of any length, and its last line can be the header.
  const from = Math.max(
    0,
    all.findIndex((row) => !/^(?:#|\/\/)/.test(cellText(row.cells[0]))) - SEARCHED_ROWS / 2,
  );
  const found = headerIndex(all.slice(from, from + SEARCHED_ROWS), specs);
  const at = found < 0 ? found : from + found;
  const stated = at < 0 ? [] : textsOf(all[at]);
  const notes: Note[] = all
    .slice(0, Math.max(at, 0))
    .map(({ where }) => ({ where, text: "Skipped: above the header." }));
  let units: string[] | undefined;
  let dataAt = at + 1;
  for (; at >= 0 && dataAt < Math.min(all.length, at + MAX_HEADER_ROWS); dataAt++)
    if (!units && isUnitRow(all[dataAt])) units = textsOf(all[dataAt]);
    else if (!isStatisticRow(all[dataAt])) break;

  // Our own exports say what each row is, and a node may be called anything.
  const kindAt = stated.findIndex((heading) => /^kind$/i.test(heading));
  const isItem = ({ cells }: Row) => /^(?:node|gateway)$/.test(cellText(cells[kindAt] ?? null));
  const rows = all.slice(dataAt).filter((row) => {
    const reason = isItem(row) ? undefined : skipReason(row, stated);
    if (reason) notes.push({ where: row.where, text: `Skipped: ${reason}.` });
    else if (at >= 0 && row.cells.slice(stated.length).some((cell) => cell !== null))
      throw new InputError(
        `${capitalised(row.where)} has ${row.cells.length} cells, but the header has ${stated.length}. If its numbers or names hold commas, put them in quotes or save the table with semicolons.`,
      );
    return !reason;
  });
  const headings = stated.map((name, index) => {
    const unit = units?.[index]?.replace(/^[([]|[)\]]$|^-$/g, "");
    return name && name.replace(/^# ?(?=\p{L})/u, "") + (unit ? ` (${unit})` : "");
  });
  return { headings, rows, notes };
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
    OTHER_UNIT.test(cellText(cell));
  const cells = filled(row).filter((cell) => !isMissing(cell));
  return cells.length > 0 && !cells.some(looksNumeric) && cells.filter(isUnit).length >= cells.length / 2;
}

const isStatisticRow = (row: Row) => filled(row).every((cell) => STATISTIC.test(cellText(cell)));

function skipReason(row: Row, header: string[]): string | undefined {
  const first = cellText(row.cells[0]);
  if (/^(?:#|\/\/)(?!\d)/.test(first) && (filled(row).length === 1 || /^\S+ /.test(first)))
    return "a comment";
  if (/^(?:(?:grand |sub)?totals?|sum|summe|average|mean):?$/i.test(first)) return "a total";
  const repeats =
    header.length > 0 && header.every((heading, i) => heading === cellText(row.cells[i] ?? null));
  return repeats ? "it repeats the header" : undefined;
}
