import { expect, it } from "vitest";
import { clamp, decadeOf, toDecimals, toDigits } from "../../../src/sim/base/numbers.ts";
import { median, quantile, sumOf } from "../../../src/sim/base/statistics.ts";
import { compassPoint, wrappedDeg } from "../../../src/sim/geo/angles.ts";

it("clamps to the nearer bound, and to the lower of two that cross", () => {
  expect([-1, 3, 9].map((value) => clamp(value, 0, 5))).toEqual([0, 3, 5]);
  expect(clamp(3, 5, 0)).toBe(5);
});

it("rounds to places, to digits and down to a power of ten", () => {
  expect([toDecimals(1234.567, 1), toDigits(1234.567, 2), decadeOf(1234.567)]).toEqual([1234.6, 1200, 1000]);
});

it("takes a quantile from among the values, and a median from between them", () => {
  const values = [100, 9, 20, 1];
  expect([quantile(values, 0), quantile(values, 0.5), median(values)]).toEqual([1, 20, 14.5]);
  expect([sumOf(values, (value) => 2 * value), sumOf([], Number)]).toEqual([260, 0]);
});

it("wraps longitudes and names bearings", () => {
  expect([-190, -180, 180, 359].map(wrappedDeg)).toEqual([170, -180, 180, -1]);
  expect([22, 23, 359].map(compassPoint)).toEqual(["north", "north-east", "north"]);
});
