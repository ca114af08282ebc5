import { sum, sumOf } from "../base/statistics.ts";

/** Student's t at 97.5%, for 1 to 10 degrees of freedom. */
const T_975 = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.306, 2.2622, 2.2281];
const Z_975 = 1.959964;

/** Past the table, Fisher's expansion in the degrees of freedom, which is good to 0.001 there. */
function studentT(freedom: number): number {
  const z = Z_975;
  return (
    T_975[freedom - 1] ??
    z +
      (z ** 3 + z) / (4 * freedom) +
      (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2) +
      (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / (384 * freedom ** 3)
  );
}

/** The 95% interval of a share, from its value in each run, about its value over all. Null below two runs. */
export function interval95(shares: readonly number[], overall: number): [low: number, high: number] | null {
  const runs = shares.length;
  if (runs < 2) return null;
  const mean = sum(shares) / runs;
  const variance = sumOf(shares, (share) => (share - mean) ** 2) / (runs - 1);
  const half = studentT(runs - 1) * Math.sqrt(variance / runs);
  return [Math.max(0, overall - half), Math.min(1, overall + half)];
}
