import { InputError } from "../../../sim/base/errors.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { widened } from "../../../sim/geo/tiles.ts";
import type { Crs } from "../crs.ts";
import type { Note } from "../reader.ts";
import { cellAt, cellSizeM, mapBox, type CellWindow, type Placement } from "./placement.ts";

/** How much of a raster a project keeps. Detail is given up before the margin shrinks below `minMarginM`. */
export interface Allowance {
  maxCells: number;
  minMarginM: number;
}

const MAX_MARGIN_M = 50_000;

/** The whole raster if it fits, or else the site with the widest margin that does. */
export function chooseWindow(
  whole: Placement,
  crs: Crs,
  site: Bounds | null,
  { maxCells, minMarginM }: Allowance,
): { window: CellWindow; notes: Note[] } {
  const all = { column: 0, row: 0, width: whole.width, height: whole.height, stride: 1 };
  const fits = (window: CellWindow) => window.width * window.height <= maxCells;
  if (fits(all)) return { window: all, notes: [] };

  const tooLarge = `It has ${formatNumber((whole.width * whole.height) / 1e6, 1)} million cells, and a project keeps ${maxCells / 1e6} million of one raster.`;
  const cellM = cellSizeM(whole, crs);
  const detail = ({ stride }: CellWindow) =>
    stride === 1
      ? "in full detail"
      : `with cells of ${formatNumber(cellM * stride, 2)} m instead of ${formatNumber(cellM, 2)} m`;
  const thinToFit = (window: CellWindow) => {
    let stride = 1;
    while (!fits(thin(window, stride))) stride++;
    return thin(window, stride);
  };
  if (!site) {
    const window = thinToFit(all);
    const text = `${tooLarge} Kept all of it ${detail(window)}. For more detail, add the fields first and import it again.`;
    return { window, notes: [{ where: "", text }] };
  }

  const around = (marginM: number) => windowOver(whole, crs, widened(site, marginM));
  const smallest = around(minMarginM);
  if (!(smallest.width >= 2 && smallest.height >= 2))
    throw new InputError(
      `${tooLarge} Only the part around the site would be kept, but it misses the site. Check that it is the right tile, and its coordinate system (--crs).`,
    );
  const { stride } = thinToFit(smallest);
  let marginM = MAX_MARGIN_M;
  while (marginM > minMarginM && !fits(thin(around(marginM), stride)))
    marginM = Math.max(minMarginM, marginM * 0.97);
  const window = thin(around(marginM), stride);
  const text = `${tooLarge} Kept the site and up to ${formatLength(marginM, "distance")} around it, ${detail(window)}.`;
  return { window, notes: [{ where: "", text }] };
}

function thin(window: CellWindow, stride: number): CellWindow {
  const [width, height] = [Math.ceil(window.width / stride), Math.ceil(window.height / stride)];
  return { ...window, width, height, stride };
}

/** The cells that a box touches. Its width or height is under 1 if the box misses the raster. */
export function windowOver(whole: Placement, crs: Crs, { west, south, east, north }: Bounds): CellWindow {
  const [left, top, right, bottom] = mapBox([west, south, east, north], (lon, lat) =>
    cellAt(whole, crs, lon, lat),
  );
  const [column, row] = [Math.max(0, Math.floor(left)), Math.max(0, Math.floor(top))];
  return {
    column,
    row,
    width: Math.min(whole.width - 1, Math.ceil(right)) - column + 1,
    height: Math.min(whole.height - 1, Math.ceil(bottom)) - row + 1,
    stride: 1,
  };
}
