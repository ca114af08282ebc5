import { InputError } from "../../../sim/base/errors.ts";
import { clamp, toDigits } from "../../../sim/base/numbers.ts";
import { quantile } from "../../../sim/base/statistics.ts";
import { formatNumber, M_PER_FT } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { ask } from "../choices.ts";
import type { Note, ReadContext } from "../reader.ts";

/** Just beyond the shore of the Dead Sea and the summit of Everest. */
const MIN_LAND_M = -500;
const MAX_LAND_M = 9000;

/** What programs write for a gap without declaring it. In feet or with a scale, some would pass for heights. */
const GAP_MARKERS = [-1, -99, -999, -9999, -32_767, -32_768, 999, 9999, 32_767, 65_535];

export const isLandHeight = (heightM: number) => heightM >= MIN_LAND_M && heightM <= MAX_LAND_M;

export const METRES_ASSUMED =
  "It does not give the unit of its heights; assumed metres. If they are feet, say so (--height-unit ft).";

/** Metres in one unit of a file's heights, as the user says. With `why` the import stops until they do. */
export function askHeightUnit(context: Pick<ReadContext, "heightUnit" | "questions">, why?: string): number {
  const unit = ask(context, {
    key: "height-unit",
    flag: "--height-unit",
    label: "Heights are in",
    options: [
      { value: "m", label: "Metres" },
      { value: "ft", label: "Feet" },
    ],
    assumed: context.heightUnit ?? (why ? undefined : "m"),
    why,
  });
  return unit === "ft" ? M_PER_FT : 1;
}

/** What a file's numbers mean. */
export interface HeightCoding {
  /** The number that marks a gap, if the file declares one. */
  nodata?: number;
  /** A height in metres is `number × scale + offsetM`. */
  scale: number;
  offsetM: number;
  /** The format or its writer never pads with zeros. */
  zerosAreHeights?: boolean;
}

/** Turns a file's numbers into metres in place, with NaN for every gap, declared or not. */
export function decodeHeights(cells: Float32Array, width: number, coding: HeightCoding): Note[] {
  const nodata = Math.fround(coding.nodata ?? NaN);
  let [impossible, example, tooHigh, valid] = [0, 0, 0, 0];
  let [lowest, highest] = [Infinity, -Infinity];
  const tooHighValues = new Set<number>();
  for (let at = 0; at < cells.length; at++) {
    const value = cells[at];
    const heightM = value * coding.scale + coding.offsetM;
    if (value === nodata || Number.isNaN(value)) cells[at] = NaN;
    else if (isLandHeight(heightM)) {
      valid++;
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    } else {
      if (heightM > 0) tooHigh++;
      if (heightM > 0 && tooHighValues.size < 4) tooHighValues.add(value);
      impossible++;
      example = value;
      cells[at] = NaN;
    }
  }
  // One impossible number is a marker for gaps. Many different ones are heights in another unit.
  if (tooHighValues.size > 3 && tooHigh > valid / 100)
    throw new InputError(
      `It holds values such as ${formatNumber([...tooHighValues][0])}, too high for ground in metres. If its heights are in feet, say so (--height-unit ft); otherwise it is not an elevation raster.`,
    );
  if (valid === 0) throw new InputError("It holds no heights here: every cell is a gap.");

  const texts: string[] = [];
  if (impossible > 0)
    texts.push(
      `Took ${counted(impossible, "cell")} with heights that no land has, such as ${toDigits(example, 6)}, as gaps.`,
    );
  const markers = GAP_MARKERS.filter((marker) => marker === lowest || marker === highest);
  for (const marker of coding.zerosAreHeights ? markers : [...markers, 0])
    texts.push(...dropPadding(cells, width, marker, coding));
  if (coding.scale !== 1 || coding.offsetM !== 0)
    for (let at = 0; at < cells.length; at++) cells[at] = cells[at] * coding.scale + coding.offsetM;
  return texts.map((text) => ({ where: "", text }));
}

/**
 * Reprojecting and clipping tools fill what they do not know with 0 or another marker, and often fail to say
 * so. Real ground comes to that height gradually; padding ends in a cliff nearly all the way round.
 */
function dropPadding(cells: Float32Array, width: number, marker: number, coding: HeightCoding): string[] {
  const cliffs: number[] = [];
  const slopes: number[] = [];
  const neighbours = [1, -1, width, -width];
  let marked = 0;
  for (let at = 0; at < cells.length; at++) {
    if (cells[at] !== marker) continue;
    marked++;
    for (let side = 0; side < 4 && cliffs.length < 200_000; side++) {
      const step = neighbours[side];
      const column = (at % width) + 2 * step;
      if (side < 2 && (column < 0 || column >= width)) continue;
      const [next, beyond] = [cells[at + step] - marker, cells[at + 2 * step] - marker];
      if (!next || !beyond) continue;
      cliffs.push(Math.abs(next * coding.scale));
      slopes.push(Math.abs((beyond - next) * coding.scale));
    }
  }
  // A file that declares its gaps gets the benefit of the doubt.
  const minCliffM =
    coding.nodata === undefined && marker === 0 ? clamp(5 * quantile(slopes, 0.5), 1.5, 50) : 100;
  if (cliffs.length > 0 && quantile(cliffs, 0.1) > minCliffM) {
    for (let at = 0; at < cells.length; at++) if (cells[at] === marker) cells[at] = NaN;
    return [
      `Took ${counted(marked, "cell")} of exactly ${marker} as gaps, since the ground beside them is far from that.`,
    ];
  }
  return marker === 0 && marked > cells.length / 20 && coding.nodata === undefined
    ? [`Took ${counted(marked, "cell")} of exactly 0 as real heights, such as the sea.`]
    : [];
}
