import type { Point } from "geojson";
import type { Progress } from "../../../sim/base/errors.ts";
import { chooseCrs, type StatedCrs } from "../features/choose-crs.ts";
import { sourceFeature } from "../features/source.ts";
import { tooMany } from "../limits.ts";

/** Elevation points in one file. They are read in batches, so the limits on rows and bytes do not apply. */
const MAX_POINTS = 3_000_000;
/** The rows from which a large file's columns and coordinate system are told. */
export const SAMPLE_ROWS = 3000;
export const BATCH_ROWS = 10_000;

export function checkPointCount(count: number): void {
  if (count > MAX_POINTS) throw tooMany(MAX_POINTS, "points");
}

export interface PointRow {
  where: string;
  cells: (string | number | null)[];
  geometry?: Point;
}

/** Reads every row again from the start. Only the cells of the columns in `wanted` need be filled. */
export type ReadBatches = (
  wanted: number[],
  progress: Progress,
) => AsyncIterable<PointRow[]> | Iterable<PointRow[]>;

/** A layer of point shapes, in the file's own coordinates. */
export interface PointLayer {
  count: number;
  headings: string[];
  crs: StatedCrs;
  /** Each point's x, y and z, or null if it has no position, with the cells of the columns in `wanted`. */
  read(wanted: number[]): Iterable<{ position: number[] | null; cells: PointRow["cells"] }>;
}

/** A layer's rows on WGS 84. The heights of three-dimensional shapes become a last column, "Z". */
export async function placePointLayer(layer: PointLayer, chosenCrs: string | undefined) {
  const all = [...layer.headings.keys()];
  const first = [];
  for (const row of layer.read(all)) if (row.position && first.push(row.position) === SAMPLE_ROWS) break;
  if (first.length === 0) return undefined;
  const features = first.map((position, at) => ({ ...sourceFeature(at + 1, {}), points: [position] }));
  const { crs, notes } = await chooseCrs(features, layer.crs, chosenCrs);
  const hasZ = first.some(([, , z]) => z);

  function* batches(wanted: number[], progress: Progress, size = BATCH_ROWS): Generator<PointRow[]> {
    let [rows, number]: [PointRow[], number] = [[], 0];
    for (const { position, cells } of layer.read(wanted.filter((index) => index < all.length))) {
      number++;
      if (!position) continue;
      if (hasZ) cells[all.length] = position[2] ?? null;
      const coordinates = crs.toWgs84(position[0], position[1]);
      if (rows.push({ where: `feature ${number}`, cells, geometry: { type: "Point", coordinates } }) < size)
        continue;
      progress(number / layer.count, "Reading points");
      yield rows;
      rows = [];
    }
    yield rows;
  }
  const [rows] = batches(all, () => {}, SAMPLE_ROWS);
  const headings = hasZ
    ? [...layer.headings, layer.headings.includes("Z") ? "Z of shape" : "Z"]
    : layer.headings;
  return { headings, rows, crs: crs.name, notes, batches: batches as ReadBatches };
}
