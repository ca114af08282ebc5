import type { Progress } from "../../sim/base/errors.ts";
import { sum } from "../../sim/base/statistics.ts";

/** A `Progress` for each of `count` equal parts that run at once. `whole` hears their mean. */
export function partsProgress(count: number, whole?: Progress): Progress[] {
  const fractions = new Float64Array(count);
  return Array.from({ length: count }, (_, part) => (fraction, text) => {
    fractions[part] = fraction;
    whole?.(sum(fractions) / count, text);
  });
}
