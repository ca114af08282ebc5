import { InputError } from "../../../sim/base/errors.ts";
import { isMissing } from "../cells.ts";
import type { Columns } from "../columns.ts";
import type { ColumnSpec, ImportContext, Records, Row } from "../importer.ts";
import { named } from "../usual-columns.ts";
import { calendarDate, dateAt, dateReader, isDate } from "./dates.ts";

const SAMPLE_ROWS = 50;

const date: ColumnSpec = {
  key: "date",
  label: "Date",
  names: named("date, datum, fecha, data, timestamp, date time, zeitstempel, time, zeit, jour, tag"),
  pattern: /\b(?:date|datum|fecha|timestamp)\b/,
};

/** A date is in one column, or in a year with a month and a day, or in a year with a day of the year. */
export const DAY_COLUMNS: ColumnSpec[] = [
  date,
  { key: "year", label: "Year, if apart", names: named("year, yr, yyyy, jahr, année, año, ano") },
  { key: "month", label: "Month, if apart", names: named("month, mo, monat, mois, mes") },
  { key: "day", label: "Day, if apart", names: named("day, dy, doy, day of year, yday, julian day, dia") },
];

/** Whether most of a column's first cells are dates. Bare numbers count only if `numbers`. */
export function holdsDates({ rows }: Records, index: number, numbers: boolean): boolean {
  const cells = rows
    .slice(0, SAMPLE_ROWS)
    .map((row) => row.cells[index])
    .filter((cell) => !isMissing(cell));
  const dates = cells.filter((cell) => isDate(cell) && (numbers || !/^[\d,]+(?:\.\d+)?$/.test(String(cell))));
  return dates.length > cells.length / 2;
}

export const firstDateColumn = (records: Records) =>
  records.headings.findIndex((_, index) => holdsDates(records, index, false));

function fromPieces(row: Row, columns: Columns): string {
  const keys = ["year", "month", "day"].filter((key) => columns.has(key));
  const [year, ...rest] = keys.map((key) => columns.number(row, key) ?? NaN);
  const found =
    rest.length === 2
      ? calendarDate(year, rest[0], rest[1])
      : Number.isInteger(rest[0]) && dateAt(Date.UTC(year, 0, rest[0]));
  if (found && found.startsWith(`${year}-`)) return found;
  const stated = keys.map((key) => `${key} ${columns.text(row, key) ?? "(none)"}`);
  throw new InputError(`There is no date with ${stated.join(", ")}.`);
}

/** Finds the dates of a table, and gives a function from a row to its day. */
export function dayReader(records: Records, columns: Columns, context: ImportContext): (row: Row) => string {
  const chosen = context.options.columns?.date;
  const isDated = (key: string) =>
    columns.has(key) && holdsDates(records, records.headings.indexOf(columns.heading(key)!), true);
  if (!chosen && !isDated("date")) {
    const index = isDated("day")
      ? records.headings.indexOf(columns.heading("day")!)
      : firstDateColumn(records);
    if (index >= 0 && chosen !== "") columns.assign(date, index);
    else if (columns.has("year") && columns.has("day")) {
      columns.release("date");
      if (!columns.has("month"))
        context.note("", `"${columns.heading("day")}" was read as the day of the year.`);
      return (row) => fromPieces(row, columns);
    }
  }
  if (!columns.has("date"))
    throw new InputError("It has no column of dates. Say which one holds them (--column date=…).");
  columns.release("year", "month", "day");
  const read = dateReader(
    records.rows.flatMap((row) => columns.cell(row, "date") ?? []),
    context,
  );
  return (row) => {
    const cell = columns.cell(row, "date");
    if (cell === undefined) throw new InputError("It has a water content but no date.");
    return read(cell);
  };
}
