import { toDecimals } from "./numbers.ts";
import { formatNumber } from "./units.ts";
import { counted } from "./words.ts";

const DAY_S = 86_400;
const MAX_INTERVAL_S = 366 * DAY_S;

/** Intervals that people choose, up to a day. */
export const ROUND_INTERVALS_S = [
  5,
  10,
  15,
  20,
  30,
  60,
  120,
  180,
  300,
  600,
  900,
  1200,
  1800,
  3600,
  7200,
  10_800,
  14_400,
  21_600,
  43_200,
  DAY_S,
];

/** The first round interval that is at least this long. */
export function roundIntervalS(atLeastS: number): number {
  const wholeDaysS = Math.min(MAX_INTERVAL_S, DAY_S * Math.ceil(atLeastS / DAY_S));
  return ROUND_INTERVALS_S.find((intervalS) => intervalS >= atLeastS) ?? wholeDaysS;
}

/** "30 seconds", "10 minutes", "24 hours", "7 days". */
export function formatInterval(seconds: number): string {
  const inUnits = (unitS: number, unit: string) => counted(toDecimals(seconds / unitS, 1), unit);
  if (seconds < 60) return inUnits(1, "second");
  if (seconds < 3600) return inUnits(60, "minute");
  return seconds < 2 * DAY_S ? inUnits(3600, "hour") : inUnits(DAY_S, "day");
}

/** About how long a primary cell keeps, however little is drawn from it. */
export const SHELF_LIFE_YEARS = 10;

/** "7.1 years", "5 months", "12 days". Rounded down, so a life under its target never reads as the target. */
export function formatLife(years: number): string {
  if (years > SHELF_LIFE_YEARS) return `over ${SHELF_LIFE_YEARS} years`;
  if (years >= 1) return `${formatNumber(Math.floor(years * 10) / 10, 1, true)} years`;
  if (years >= 1 / 6) return counted(Math.floor(years * 12), "month");
  return years * 365.25 < 1 ? "less than a day" : counted(Math.floor(years * 365.25), "day");
}
