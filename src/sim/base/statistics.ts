import { clamp } from "./numbers.ts";

export function sumOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

export const sum = (values: Iterable<number>) => sumOf(values, (value) => value);

/** The value with this share (0 to under 1) of the others below it. Unlike `median`, it is always one of them. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)];
}

export interface Weighted {
  value: number;
  weight: number;
}

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** With equal weights it is the plain median. */
export function weightedMedian(items: readonly Weighted[]): number {
  const sorted = items.toSorted((a, b) => a.value - b.value);
  const half = sum(sorted.map(({ weight }) => weight)) / 2;
  let below = 0;
  for (const [i, { value, weight }] of sorted.entries()) {
    below += weight;
    if (Math.abs(below - half) < 1e-9) return (value + (sorted[i + 1]?.value ?? value)) / 2;
    if (below > half) return value;
  }
  return NaN;
}

export function weightedMean(items: readonly Weighted[]): number {
  return sum(items.map(({ value, weight }) => value * weight)) / sum(items.map(({ weight }) => weight));
}

/** A normal distribution's standard deviation over its median absolute deviation. */
export const SD_PER_MAD = 1.4826;

export const normalDensity = (z: number) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** The standard normal distribution function, by its Taylor series about zero. Good to 1e-14. */
export function normalCdf(z: number): number {
  if (Math.abs(z) > 8) return z > 0 ? 1 : 0;
  let sum = z;
  for (let term = z, n = 3; Math.abs(term) > 1e-16 * Math.abs(sum); n += 2) sum += term *= (z * z) / n;
  return clamp(0.5 + sum * normalDensity(z), 0, 1);
}
