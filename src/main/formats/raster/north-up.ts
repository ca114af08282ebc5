import type { ElevationGrid } from "../../../sim/plan/site.ts";
import type { Crs } from "../crs.ts";
import { mapBox, type Placement } from "./placement.ts";

/** x′ = a·x + b·y + c and y′ = d·x + e·y + f. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

/** A system whose coordinates may be a raster's own columns and rows. */
export interface RasterCrs extends Crs {
  /** Maps columns and rows to the coordinates of the underlying system. */
  turn?: Affine;
}

type Grid = Omit<ElevationGrid, "id" | "name">;

/** Terms of a definition that `Crs` applies by itself, and proj4 ignores. */
const [SWAPPED, GRADS] = [" +axis=neu", " +units=grad"];
/** A position this near to a cell's centre, in cells, is on it. */
const ON_CENTRE = 1e-6;

const transform = ([a, b, c, d, e, f]: Affine, x: number, y: number): [number, number] => [
  a * x + b * y + c,
  d * x + e * y + f,
];

function invert([a, b, c, d, e, f]: Affine): Affine {
  const area = a * e - b * d;
  return [e / area, -b / area, (b * f - c * e) / area, -d / area, a / area, (c * d - a * f) / area];
}

/** The system in which a rotated raster is upright: its coordinates are columns and rows. */
export function rotateCrs(crs: Crs, turn: Affine): RasterCrs {
  const back = invert(turn);
  return {
    ...crs,
    turn,
    toWgs84: (column, row) => crs.toWgs84(...transform(turn, column, row)),
    fromWgs84: (lon, lat) => transform(back, ...crs.fromWgs84(lon, lat)),
  };
}

/**
 * Heights as a grid that proj4 can place from its definition alone. A rotated raster is resampled bilinearly,
 * into at most `maxCells`; one with swapped axes or in grads keeps its values.
 */
export function northUp(
  placement: Placement,
  crs: RasterCrs,
  heightsM: Float32Array,
  maxCells: number,
): Grid {
  const definition = crs.definition.replace(SWAPPED, "").replace(GRADS, "");
  if (!crs.turn && definition === crs.definition)
    return { crs: definition, ...placement, elevationsM: heightsM };

  const swapped = crs.definition.includes(SWAPPED) && !crs.geographic;
  const scale = crs.definition.includes(GRADS) ? 0.9 : 1;
  const positionOf = (column: number, row: number) => {
    const own = [
      placement.originX + column * placement.stepX,
      placement.originY + row * placement.stepY,
    ] as const;
    const [x, y] = crs.turn ? transform(crs.turn, ...own) : own;
    return swapped ? [y, x] : [x * scale, y * scale];
  };
  const [lastColumn, lastRow] = [placement.width - 1, placement.height - 1];
  const [[x0, y0], across, down] = [positionOf(0, 0), positionOf(lastColumn, 0), positionOf(0, lastRow)];
  const [a, d] = [(across[0] - x0) / lastColumn, (across[1] - y0) / lastColumn];
  const [b, e] = [(down[0] - x0) / lastRow, (down[1] - y0) / lastRow];
  const [left, bottom, right, top] = mapBox([0, 0, lastColumn, lastRow], positionOf);

  let [stepX, stepY] = [Math.hypot(a, b), -Math.hypot(d, e)];
  const count = (span: number, step: number) => Math.max(2, Math.round(span / step) + 1);
  while (count(right - left, stepX) * count(bottom - top, stepY) > maxCells)
    [stepX, stepY] = [stepX * 1.01, stepY * 1.01];
  const [width, height] = [count(right - left, stepX), count(bottom - top, stepY)];

  const [p, q, r, s, t, u] = invert([a, b, x0 - left, d, e, y0 - top]);
  const elevationsM = new Float32Array(width * height);
  for (let row = 0, to = 0; row < height; row++)
    for (let column = 0; column < width; column++) {
      const [x, y] = [column * stepX, row * stepY];
      elevationsM[to++] = heightAt(heightsM, placement, p * x + q * y + r, s * x + t * y + u);
    }
  return { crs: definition, originX: left, originY: top, stepX, stepY, width, height, elevationsM };
}

/** NaN outside the cells' centres, and beside a gap. */
function heightAt(heightsM: Float32Array, { width, height }: Placement, x: number, y: number): number {
  const [column, row] = [Math.floor(x + ON_CENTRE), Math.floor(y + ON_CENTRE)];
  const [right, below] = [Number(x - column > ON_CENTRE), Number(y - row > ON_CENTRE)];
  if (!(column >= 0 && row >= 0 && column + right < width && row + below < height)) return NaN;
  const at = row * width + column;
  const next = at + below * width;
  const upper = heightsM[at] + (heightsM[at + right] - heightsM[at]) * (x - column);
  const lower = heightsM[next] + (heightsM[next + right] - heightsM[next]) * (x - column);
  return upper + (lower - upper) * (y - row);
}
