import { decadeOf } from "../base/numbers.ts";

/** The ground on a lattice of samples, row by row from the north-west. */
export interface Relief {
  width: number;
  height: number;
  /** NaN where there is no terrain. */
  elevationsM: Float32Array;
  /** How much lighter (up to 0.29) or darker (down to −0.71) than level ground each sample is lit. */
  shade: Float32Array;
}

/** Level ground is shaded a little, so that lit slopes and the terrain's edge show on a pale background. */
const LEVEL_SHADE = -0.1;

/** Shadow and light to lay over any background, as the bytes of an `ImageData`. Gaps are clear. */
export function hillshadeRgba({ shade, elevationsM }: Relief): Uint8ClampedArray<ArrayBuffer> {
  const rgba = new Uint8ClampedArray(4 * shade.length);
  for (let at = 0; at < shade.length; at++) {
    if (Number.isNaN(elevationsM[at])) continue;
    const light = shade[at] + LEVEL_SHADE;
    rgba[4 * at] = light < 0 ? 36 : 255;
    rgba[4 * at + 1] = light < 0 ? 38 : 253;
    rgba[4 * at + 2] = light < 0 ? 30 : 240;
    rgba[4 * at + 3] = light < 0 ? Math.min(130, -light * 220) : light * 400;
  }
  return rgba;
}

/** Contours closer than this on a typical slope crowd the map. */
const CONTOUR_SPACING_PIXELS = 10;

/** A round interval (1, 2 or 5 times a power of ten) in units of `unitM`, given in metres. */
export function contourIntervalM(slope: number, pixelM: number, cellM: number, unitM = 1): number {
  // Zooming in past the cells adds no knowledge, and so no lines.
  const wanted = Math.max(0.1, slope * Math.max(CONTOUR_SPACING_PIXELS * pixelM, cellM)) / unitM;
  const power = decadeOf(wanted);
  return unitM * power * [1, 2, 5, 10].find((round) => round * power >= wanted)!;
}

/** No square of the lattice gets more lines than this: a cliff is drawn solid long before. */
const MAX_LEVELS_A_SQUARE = 8;

/**
 * Contours by marching squares, keyed by their height in whole intervals. Each is a list of separate
 * segments, as x1, y1, x2, y2 in columns and rows. Lines stop at gaps instead of running round them.
 */
export function contourSegments(
  { width, height, elevationsM }: Relief,
  intervalM: number,
): Map<number, number[]> {
  const contours = new Map<number, number[]>();
  for (let y = 0; y + 1 < height; y++)
    for (let x = 0; x + 1 < width; x++) {
      const northWest = elevationsM[y * width + x] / intervalM;
      const northEast = elevationsM[y * width + x + 1] / intervalM;
      const southWest = elevationsM[(y + 1) * width + x] / intervalM;
      const southEast = elevationsM[(y + 1) * width + x + 1] / intervalM;
      const first = Math.floor(Math.min(northWest, northEast, southWest, southEast)) + 1;
      const last = Math.min(
        first + MAX_LEVELS_A_SQUARE,
        Math.max(northWest, northEast, southWest, southEast),
      );
      for (let level = first; level <= last; level++) {
        const points = contours.get(level) ?? contours.set(level, []).get(level)!;
        const crosses = (from: number, to: number) => from < level !== to < level;
        const share = (from: number, to: number) => (level - from) / (to - from);
        if (crosses(northWest, northEast)) points.push(x + share(northWest, northEast), y);
        if (crosses(northEast, southEast)) points.push(x + 1, y + share(northEast, southEast));
        if (crosses(southWest, southEast)) points.push(x + share(southWest, southEast), y + 1);
        if (crosses(northWest, southWest)) points.push(x, y + share(northWest, southWest));
      }
    }
  return contours;
}
