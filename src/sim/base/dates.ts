import { InputError } from "./errors.ts";

export const DAY_MS = 86_400_000;
const MAX_YEARS = 50;
export const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** Both ends count. Dates are written as 2026-04-30. */
export interface DateRange {
  from: string;
  to: string;
  days: number;
}

/** Days since 1 January 1970. */
export const dayNumber = (date: string) => Date.parse(date) / DAY_MS;
export const dateOfDay = (day: number) => new Date(day * DAY_MS).toISOString().slice(0, 10);

/** From a series' first day to its last. Throws an `InputError` if it is empty or too long. */
export function spanOf(series: readonly { date: string }[]): DateRange {
  if (series.length === 0)
    throw new InputError("The plan has no season. Import a table of dates and water content.");
  let [from, to] = [series[0].date, series[0].date];
  for (const { date } of series) {
    if (date < from) from = date;
    if (date > to) to = date;
  }
  const days = dayNumber(to) - dayNumber(from) + 1;
  if (days > MAX_YEARS * 365.25)
    throw new InputError(
      `The season would run from ${from} to ${to}, and the limit is ${MAX_YEARS} years. Check those two dates.`,
    );
  return { from, to, days };
}

/** "30 Apr 2026", which no country misreads. */
export function formatDate(date: string): string {
  const [year, month, day] = date.split("-").map(Number);
  return `${day} ${MONTH_NAMES[month - 1]} ${year}`;
}

/** "3–9 Apr 2026", "28 Mar – 9 Apr 2026". */
export function formatRange({ from, to }: Pick<DateRange, "from" | "to">): string {
  const [start, end] = [formatDate(from), formatDate(to)];
  if (from === to) return start;
  if (from.slice(0, 7) === to.slice(0, 7)) return `${Number(from.slice(8))}–${end}`;
  return `${from.slice(0, 4) === to.slice(0, 4) ? start.replace(/ \d+$/, "") : start} – ${end}`;
}
