import { decadeOf } from "../base/numbers.ts";
import { formatLength, M_PER_FT, type UnitSystem } from "../base/units.ts";

/** The longest round length, in the user's units, that is no longer than `longestM`. */
export function scaleBar(longestM: number, units: UnitSystem): { lengthM: number; text: string } {
  const [smallM, largeM] = units === "us" ? [M_PER_FT, 5280 * M_PER_FT] : [1, 1000];
  const unitM = longestM >= largeM ? largeM : smallM;
  const decadeM = unitM * decadeOf(longestM / unitM);
  const lengthM = decadeM * ([5, 2].find((factor) => factor * decadeM <= longestM) ?? 1);
  return { lengthM, text: formatLength(lengthM, lengthM < 1 ? "height" : "distance", units) };
}
