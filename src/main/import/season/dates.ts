import { DAY_MS } from "../../../sim/base/dates.ts";
import { InputError } from "../../../sim/base/errors.ts";
import { quoted } from "../cells.ts";
import type { Cell, Choice, ImportContext } from "../importer.ts";
import { PartError } from "../rows.ts";

const ORDERS = { dmy: "day/month/year", mdy: "month/day/year", ymd: "year/month/day" };
type Order = keyof typeof ORDERS;

export const DATE_ORDER: Choice = {
  key: "date-order",
  label: "Dates are written",
  options: Object.entries(ORDERS).map(([value, label]) => ({ value, label })),
};

/** A cell's date, or if that hangs on the order of its numbers, the date in each order that gives one. */
type Reading = { date: string; form?: keyof typeof FORM_NOTES | "cell" } | Partial<Record<Order, string>>;

const FORM_NOTES = {
  serial: "Numbers were read as a spreadsheet's dates, counted from 1900.",
  unix: "Numbers were read as Unix time, and their days are those of UTC.",
};
const SERIAL_OF_1970 = 25_569;
const TIME = /(?:(?<=\d)t\d\d|[\s,_]+(?:at )?\d{1,2}(?:[:h]\d\d| ?[ap]m\b)).*$/;
const LANGUAGES = ["en", "de", "fr", "es", "pt", "it", "nl"];

const bare = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

let monthNames: string[][] | undefined;

/** From 1, for a month's name or its first three letters or more. 0 if that fits no month, or several. */
function monthNamed(word: string): number {
  monthNames ??= Array.from({ length: 12 }, (_, month) => [
    ...LANGUAGES.map((language) =>
      bare(new Date(2001, month, 15).toLocaleString(language, { month: "long" })),
    ),
    ...(month === 2 ? ["mrz", "mrt"] : []),
  ]);
  const fitting = monthNames.filter((names) => names.some((name) => name.startsWith(word)));
  return word.length >= 3 && fitting.length === 1 ? monthNames.indexOf(fitting[0]) + 1 : 0;
}

/** Undefined for a day that the calendar lacks, or a year in which nobody logs soil water. */
export function calendarDate(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    date.getUTCMonth() === month - 1 && date.getUTCDate() === day && date.getUTCFullYear() === year;
  return exists && year >= 1940 && year < 2200 ? date.toISOString().slice(0, 10) : undefined;
}

export function dateAt(timeMs: number): string | undefined {
  // A spreadsheet's midnight can fall a hair short.
  const date = new Date(timeMs + 500);
  return calendarDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

function dateOf(year: string, month: string | number, day: string): string | undefined {
  if (day.length > 2 || String(month).length > 2 || (year.length !== 2 && year.length !== 4))
    return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  return calendarDate(century + Number(year), Number(month), Number(day));
}

const sure = (date?: string, form?: keyof typeof FORM_NOTES | "cell"): Reading =>
  date ? { date, form } : {};

function readNumber(text: string): Reading {
  const value = Number(text.replace(",", "."));
  if (/^(?:19|2[01])\d{6}(?:\d{4}|\d{6})?$/.test(text))
    return sure(dateOf(text.slice(0, 4), text.slice(4, 6), text.slice(6, 8)));
  if (value < 100_000) return sure(dateAt((value - SERIAL_OF_1970) * DAY_MS), "serial");
  return value < 5e8 ? {} : sure(dateAt(value < 1e11 ? 1000 * value : value), "unix");
}

/** A time of day and its zone are dropped: the day is the one that is written. */
function readCell(cell: Cell): Reading {
  if (cell instanceof Date) return sure(dateAt(cell.getTime()), "cell");
  const whole = bare(String(cell).slice(0, 80));
  if (/^\d+(?:[.,]\d+)?$/.test(whole)) return readNumber(whole);
  const text = whole.replace(TIME, "").replace(/(?<=\d)(?:st|nd|rd|th|er)\b/, "");
  const numbers: string[] = text.match(/\d+/g) ?? [];
  const [a, b, c] = numbers;
  if (numbers.length === 1 && a.length === 8) return readNumber(a);
  if (numbers.length === 2) {
    // The last, since "mar" before it is a Tuesday in several languages.
    const month = (text.match(/\p{L}+/gu) ?? []).map(monthNamed).findLast(Boolean) ?? 0;
    if (a.length === 4 || b.length === 4) return sure(dateOf(a, month, b) ?? dateOf(b, month, a));
    return /^\d/.test(text)
      ? { dmy: dateOf(b, month, a), ymd: dateOf(a, month, b) }
      : sure(dateOf(b, month, a));
  }
  if (numbers.length !== 3) return {};
  if (a.length === 4) return sure(dateOf(a, b, c));
  return { dmy: dateOf(c, b, a), mdy: dateOf(c, a, b), ymd: dateOf(a, b, c) };
}

export const isDate = (cell: Cell) => Object.values(readCell(cell)).some(Boolean);

type Open = { cell: Cell; reading: Partial<Record<Order, string>> };

/** The one order that the dates allow. Where they allow several, the user is asked. */
function evidentOrder(open: Open[], context: ImportContext): Order {
  const fits = (Object.keys(ORDERS) as Order[]).map((order) => {
    const dates = open.flatMap(({ reading }) => reading[order] ?? []);
    return { order, dates: dates.length, years: new Set(dates.map((date) => date.slice(0, 4))).size };
  });
  // 01/03/24 to 31/03/24 is one month, and not the same day of 31 years.
  const [best, ...others] = fits.sort((a, b) => b.dates - a.dates || a.years - b.years);
  const rivals = others.filter(
    ({ order, dates, years }) => dates === best.dates && (order !== "ymd" || years <= 2 * best.years),
  );
  for (const { order } of rivals) {
    const doubt = open.find(({ reading }) => reading[order] !== reading[best.order]);
    if (doubt)
      throw new PartError(
        `${quoted(doubt.cell)} could be ${ORDERS[best.order]} or ${ORDERS[order]}, and no other date settles it. Say how the dates are written (--date-order ${best.order}, or ${order}).`,
      );
  }
  context.note("", `Dates were read as ${ORDERS[best.order]} (--date-order …).`);
  return best.order;
}

/** A spreadsheet set to another country swaps day and month where it can, and leaves the other dates as text. */
function checkNotHalfConverted(readings: Reading[], open: Open[]): void {
  const converted = readings.flatMap((each) => ("date" in each && each.form ? [each.date] : []));
  const swappable = converted.length > 0 && converted.every((date) => Number(date.slice(8)) <= 12);
  if (swappable && open.every(({ reading }) => !reading.dmy || !reading.mdy))
    throw new PartError(
      `Dates such as ${quoted(open[0].cell)} are text, while those that could be read either way were converted, so a spreadsheet has probably swapped their day and month. Import the original file.`,
    );
}

/** Settles how a column's dates are written, and gives a function from a cell to a date such as 2026-04-30. */
export function dateReader(cells: Cell[], context: ImportContext): (cell: Cell) => string {
  const readings = new Map(cells.map((cell) => [cell, readCell(cell)]));
  const open = [...readings].flatMap(([cell, reading]) =>
    "date" in reading || !Object.values(reading).some(Boolean) ? [] : [{ cell, reading }],
  );
  let order = context.options.choices?.[DATE_ORDER.key] as Order | undefined;
  if (open.length > 0) {
    checkNotHalfConverted([...readings.values()], open);
    order ||= evidentOrder(open, context);
  }
  const forms = new Set([...readings.values()].map((each) => "date" in each && each.form));
  for (const [form, text] of Object.entries(FORM_NOTES))
    if (forms.has(form as keyof typeof FORM_NOTES)) context.note("", text);

  return (cell) => {
    const reading = readings.get(cell)!;
    const date = "date" in reading ? reading.date : order && reading[order];
    if (date) return date;
    const wanted = isDate(cell) ? `written ${ORDERS[order!]}` : "such as 2026-04-30";
    throw new InputError(`${quoted(cell)} is not a date ${wanted}.`);
  };
}
