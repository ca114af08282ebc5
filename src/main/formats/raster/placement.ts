import { InputError } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import type { ElevationGrid } from "../../../sim/plan/site.ts";
import type { Crs } from "../crs.ts";

/** Where a raster's cells lie, in the units of its coordinate system. */
export type Placement = Pick<ElevationGrid, "originX" | "originY" | "stepX" | "stepY" | "width" | "height">;

/** A block of a raster, of which every `stride`-th column and row is kept. Its size counts the kept ones. */
export interface CellWindow {
  column: number;
  row: number;
  width: number;
  height: number;
  stride: number;
}

/** Cells along one side of a raster in a file. The 1 arc-second grid of the whole world has 1,296,000. */
const MAX_CELLS_ACROSS = 2_000_000;

export function checkPlacement({ originX, originY, stepX, stepY, width, height }: Placement): void {
  if (![width, height].every((count) => Number.isInteger(count) && count >= 2))
    throw new InputError(`It is ${width} × ${height} cells, and a raster needs at least 2 × 2.`);
  if (Math.max(width, height) > MAX_CELLS_ACROSS)
    throw new InputError(
      `It is more than ${formatNumber(MAX_CELLS_ACROSS)} cells across, which is the limit. Export only the farm's part of it.`,
    );
  if (![originX, originY, stepX, stepY].every(Number.isFinite) || stepX === 0 || stepY === 0)
    throw new InputError("Its position or cell size is not a usable number. Export it again.");
}

export function centreOf({ originX, originY, stepX, stepY, width, height }: Placement) {
  return { x: originX + (stepX * (width - 1)) / 2, y: originY + (stepY * (height - 1)) / 2 };
}

export function placementOfWindow(whole: Placement, window: CellWindow): Placement {
  return {
    originX: whole.originX + window.column * whole.stepX,
    originY: whole.originY + window.row * whole.stepY,
    stepX: whole.stepX * window.stride,
    stepY: whole.stepY * window.stride,
    width: window.width,
    height: window.height,
  };
}

/** The fractional column and row of a position; whole numbers are cell centres. */
export function cellAt(placement: Placement, crs: Crs, lon: number, lat: number): [number, number] {
  const [x, y] = crs.fromWgs84(lon, lat);
  return [(x - placement.originX) / placement.stepX, (y - placement.originY) / placement.stepY];
}

/** The box around the outer edges of a raster's cells. */
export function boundsOfRaster(placement: Placement, crs: Crs): Bounds {
  const { originX, originY, stepX, stepY, width, height } = placement;
  const [west, south, east, north] = mapBox([-0.5, -0.5, width - 0.5, height - 0.5], (column, row) =>
    crs.toWgs84(originX + column * stepX, originY + row * stepY),
  );
  if (!(west < east && south < north))
    throw new InputError(
      `Its coordinates lie nowhere on Earth in ${crs.name}. Choose the right coordinate system (--crs).`,
    );
  return { west, south, east, north };
}

type Box = [left: number, top: number, right: number, bottom: number];

/** The box around the image of a box. A lattice is mapped, since straight edges curve in another projection. */
export function mapBox([x0, y0, x1, y1]: Box, map: (x: number, y: number) => readonly number[]): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  const STEPS = 16;
  for (let across = 0; across <= STEPS; across++)
    for (let down = 0; down <= STEPS; down++) {
      const [x, y] = map(x0 + ((x1 - x0) * across) / STEPS, y0 + ((y1 - y0) * down) / STEPS);
      if (!Number.isFinite(x + y)) continue;
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    }
  return box;
}

/** The longer side of a cell on the ground, in the middle of the raster. */
export function cellSizeM(placement: Placement, crs: Crs): number {
  const { x, y } = centreOf(placement);
  const [centre, right, below] = [
    [x, y],
    [x + placement.stepX, y],
    [x, y + placement.stepY],
  ].map(([atX, atY]) => {
    const [lon, lat] = crs.toWgs84(atX, atY);
    return { lon, lat };
  });
  return Math.max(course(centre, right).distanceM, course(centre, below).distanceM);
}
