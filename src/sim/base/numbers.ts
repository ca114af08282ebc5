/** The nearest value from `least` to `most`. Should they cross, `least` wins. */
export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

/** Rounded to so many decimal places. */
export const toDecimals = (value: number, decimals: number) => Number(value.toFixed(decimals));

/** Rounded to so many significant digits. */
export const toDigits = (value: number, digits: number) => Number(value.toPrecision(digits));

/** The greatest power of ten that is no more than a positive value. */
export const decadeOf = (value: number) => 10 ** Math.floor(Math.log10(value));

/** The power ratio of a level in decibels. */
export function fromDb(db: number): number {
  return Math.exp((db * Math.LN10) / 10);
}
