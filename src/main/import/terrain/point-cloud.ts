import { stat } from "node:fs/promises";
import { readHead } from "../../formats/byte-file.ts";
import { LIMITS, MB } from "../../formats/limits.ts";
import { placePointLayer, type PointLayer } from "../../formats/points/point-file.ts";
import { openTextTable } from "../../formats/points/text.ts";
import { readTerrain, terrainDataset } from "../../formats/raster/terrain.ts";
import { openXyzGrid } from "../../formats/raster/xyz.ts";
import type { Dataset, InputFile, ReadContext } from "../../formats/reader.ts";
import { reader as delimited } from "../../formats/readers/delimited.ts";
import { pathToOpen } from "../../formats/readers/geopackage.ts";
import { tidy } from "../cells.ts";
import { tableRecords } from "../header.ts";
import type { Records } from "../importer.ts";
import { ALL_COLUMNS } from "../kinds.ts";
import { findPointColumns, isMachineLog, isXyzName } from "./point-columns.ts";

/** A machine's log of more rows than this is not offered as anything but terrain, which spares reading it whole. */
const MAX_WHOLE_LOG_ROWS = 50_000;
const MAX_WHOLE_BYTES = 2 * MB;

/**
 * Elevation points that the ordinary readers cannot take: too many of them, heights in their shapes, or a raster
 * written as x, y and z. Undefined for any other file.
 */
export async function readElevationPoints(
  file: InputFile,
  context: ReadContext,
): Promise<Dataset[] | undefined> {
  if (context.kind && context.kind !== "terrain") return undefined;
  const isLarge = (await stat(file.path)).size > MAX_WHOLE_BYTES;
  if (!isLarge && !context.kind && !isXyzName(file.name)) return undefined;
  if (/\.(?:shp|gpkg)$/i.test(file.name)) {
    const layer = await openLayer(file, context);
    const placed =
      layer &&
      (context.kind || layer.count > MAX_WHOLE_LOG_ROWS) &&
      (await placePointLayer(layer, context.crs));
    if (!placed) return undefined;
    const { batches, ...start } = placed;
    const sample: Records = { type: "records", shape: "points", ...start };
    return isTerrain(sample, layer.count, context)
      ? [{ type: "pointCloud", notes: start.notes, crs: start.crs, sample, batches }]
      : undefined;
  }

  const head = await readHead(file.path);
  if (
    !/\.(?:xyz|csv|tsv|txt|dat|pts)$/i.test(file.name) ||
    head.length === 0 ||
    !delimited.recognises(file.name, head)
  )
    return undefined;
  const table = await openTextTable(file, context);
  const sample = tableRecords(table.sample, { fileName: file.name, sheets: [] }, ALL_COLUMNS);
  const isXyz = sample.headless || /^x,y,z$/i.test(sample.headings.join());
  const grid = isXyz && (context.kind || isXyzName(file.name)) && (await openXyzGrid(file, table, context));
  if (grid) return [terrainDataset(await readTerrain(file.name, grid, context), context.scratchDir)];
  if (!isLarge || !isTerrain(sample, table.estimatedRows, context, isXyzName(file.name))) return undefined;

  const skipped = Number(/\d+/.exec(sample.rows[0]?.where ?? "1")![0]) - 1;
  async function* batches(wanted: number[], progress: ReadContext["progress"]) {
    let toSkip = skipped;
    for await (const rows of table.batches(progress)) {
      toSkip -= rows.splice(0, toSkip).length;
      const filled = rows.filter(({ cells }) => cells.length > 1);
      for (const { cells } of filled)
        for (const index of wanted) cells[index] = tidy(cells[index]) as string | null;
      yield filled;
    }
  }
  return [{ type: "pointCloud", notes: sample.notes, encoding: sample.encoding, sample, batches }];
}

function isTerrain(sample: Records, rowCount: number, { kind }: ReadContext, isNamedSo = false): boolean {
  if (kind || isNamedSo) return true;
  if (rowCount > MAX_WHOLE_LOG_ROWS && isMachineLog(sample)) return true;
  const hasSignals = sample.headings.some((heading) => /rssi/i.test(heading));
  return rowCount > LIMITS.features && !hasSignals && findPointColumns(sample) !== undefined;
}

async function openLayer(file: InputFile, context: ReadContext): Promise<PointLayer | undefined> {
  if (/\.shp$/i.test(file.name)) {
    const { openPointShapefile } = await import("../../formats/points/shapefile.ts");
    return openPointShapefile(file, context.siblings);
  }
  const { openPointGeopackage } = await import("../../formats/points/geopackage.ts");
  return openPointGeopackage(await pathToOpen(file, context));
}
