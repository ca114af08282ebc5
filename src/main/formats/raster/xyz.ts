import type { Progress } from "../../../sim/base/errors.ts";
import type { TextTable } from "../points/text.ts";
import type { InputFile } from "../reader.ts";
import { parseValue } from "./ascii-grid.ts";
import { rasterCrs } from "./side-files.ts";
import type { ElevationSource, RasterContext } from "./terrain.ts";

/** Coordinates are rounded when written, so they may be off the lattice by this share of a cell. */
const LATTICE_TOLERANCE = 0.1;
/** Programs leave out the cells that are gaps. */
const MIN_FILLED_SHARE = 0.25;

/** The row's x, y and z, if it is three numbers. */
function numbersIn(cells: readonly unknown[]): number[] | undefined {
  const values = cells
    .filter((cell) => String(cell ?? "").trim())
    .map((cell) => parseValue(String(cell).trim()));
  return values.length === 3 && !values.includes(undefined) ? (values as number[]) : undefined;
}

/** The start, step and count of evenly spaced values, if that is what they are. */
function axisOf(values: number[]) {
  const distinct = Float64Array.from(new Set(values)).sort();
  const spanned = distinct.at(-1)! - distinct[0];
  const count = distinct.length;
  const step = spanned / (count - 1);
  const isEven = distinct.every(
    (value, at) => Math.abs((value - distinct[0]) / step - at) < LATTICE_TOLERANCE,
  );
  return count > 1 && isEven ? { start: distinct[0], step, count } : undefined;
}

/** Rows of x, y and z that fill a lattice, as GDAL and mapping agencies write a raster. Undefined for any others. */
export async function openXyzGrid(
  file: InputFile,
  table: TextTable,
  context: RasterContext,
): Promise<ElevationSource | undefined> {
  const first = table.sample.rows.map(numbersIn).filter((row) => row !== undefined);
  const sharesAxis = first.filter(([x, y], at) => x === first[at + 1]?.[0] || y === first[at + 1]?.[1]);
  if (first.length < 4 || sharesAxis.length < (first.length - 1) / 2) return undefined;
  const columns = await readColumns(table, context.progress);
  const [across, up] = [axisOf(columns.x), axisOf(columns.y)];
  const cellCount = across && up ? across.count * up.count : NaN;
  if (!across || !up || !(columns.x.length >= MIN_FILLED_SHARE * cellCount && columns.x.length <= cellCount))
    return undefined;
  // Passes along the axes make a lattice too, but not a square one.
  if (Math.max(across.step / up.step, up.step / across.step) > 2) return undefined;

  const [width, height] = [across.count, up.count];
  const placement = {
    originX: across.start,
    originY: up.start + (height - 1) * up.step,
    stepX: across.step,
    stepY: -up.step,
    width,
    height,
  };
  const cells = new Float32Array(cellCount).fill(NaN);
  for (const [at, z] of columns.z.entries()) {
    const row = Math.round((placement.originY - columns.y[at]) / up.step);
    cells[row * width + Math.round((columns.x[at] - across.start) / across.step)] = z;
  }
  // The limit on points is within what a project keeps, so the window is always the whole.
  return {
    placement,
    ...(await rasterCrs(file, placement, context)),
    coding: { scale: 1, offsetM: 0 },
    readCells: async () => cells,
  };
}

async function readColumns(table: TextTable, progress: Progress) {
  const [x, y, z]: number[][] = [[], [], []];
  for await (const rows of table.batches(progress))
    for (const { cells } of rows) {
      const numbers = numbersIn(cells);
      if (!numbers) continue;
      x.push(numbers[0]);
      y.push(numbers[1]);
      z.push(numbers[2]);
    }
  return { x, y, z };
}
