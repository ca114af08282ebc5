import { normalCdf, normalDensity } from "../base/statistics.ts";

/** The standard normal distribution beyond `z`: its share of the whole, and its own mean and variance. */
export function normalTail(z: number): { share: number; mean: number; variance: number } {
  // Past 6 the tail is lost in rounding.
  if (z > 6) return { share: 0, mean: z, variance: 0 };
  const share = normalCdf(-z);
  const mean = normalDensity(z) / share;
  return { share, mean, variance: 1 + z * mean - mean ** 2 };
}
