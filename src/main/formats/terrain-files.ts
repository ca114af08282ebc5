import { InputError, type Progress } from "../../sim/base/errors.ts";
import type { Bounds } from "../../sim/geo/boundary.ts";
import type { ElevationGrid } from "../../sim/plan/site.ts";
import { scratchFolder } from "../base/files.ts";
import { ByteFile, readHead } from "./byte-file.ts";
import { readImages } from "./geotiff/auxiliary.ts";
import { elevationSource, hasColours } from "./geotiff/elevations.ts";
import { georeference } from "./geotiff/georeference.ts";
import { isTiff } from "./geotiff/tiff.ts";
import { isAsciiGrid, openAsciiGrid } from "./raster/ascii-grid.ts";
import { isHgt, openHgt } from "./raster/hgt.ts";
import { readTerrain, type RasterContext, type Terrain } from "./raster/terrain.ts";
import { about, findFiles } from "./read-file.ts";
import type { InputFile, Note, ReadOptions } from "./reader.ts";

export interface TerrainFileOptions extends ReadOptions {
  /** Of a raster too large to hold whole, the part around this is read. */
  siteBounds?: Bounds | null;
  /** Hears what was assumed or left out. The note's `where` is the file's name. */
  onNote?: (note: Note) => void;
  progress?: Progress;
}

/** Reads GeoTIFFs, SRTM tiles and ESRI ASCII grids, loose or zipped. A grid's `id` is a hash of its content. */
export async function readTerrainFiles(
  paths: readonly string[],
  { siteBounds = null, onNote, progress = () => {}, ...options }: TerrainFileOptions = {},
): Promise<ElevationGrid[]> {
  using scratch = scratchFolder();
  const grids: ElevationGrid[] = [];
  for (const path of paths) {
    const before = grids.length;
    for (const file of await findFiles([{ name: path, path }], { scratchDir: scratch.path, progress })) {
      const context = { ...options, kind: "terrain", siblings: file.siblings, siteBounds, progress };
      const terrain = await about(file.name, () => readTerrainFile(file, context));
      if (!terrain) continue;
      grids.push(terrain.grid);
      for (const { text } of terrain.notes) onNote?.({ where: file.name, text });
    }
    if (grids.length === before)
      throw new InputError(
        `${path}: It is not terrain. Give a GeoTIFF, an SRTM .hgt tile or an ESRI ASCII grid.`,
      );
  }
  return grids;
}

async function readTerrainFile(file: InputFile, context: RasterContext): Promise<Terrain | undefined> {
  if (isHgt(file.name)) return readTerrain(file.name, await openHgt(file), context);
  const head = await readHead(file.path);
  if (isAsciiGrid(head)) return readTerrain(file.name, await openAsciiGrid(file, context), context);
  if (!isTiff(head)) return undefined;
  using bytes = new ByteFile(file.path);
  const images = await readImages(file, bytes, context.siblings);
  if (hasColours(images[0]))
    throw new InputError(
      "It is a photograph or a drawn map, with colours and no heights. Import it as a base map, and get an elevation model (DEM or DTM) for the terrain.",
    );
  const source = elevationSource(images, await georeference(file, images[0], context), context.progress);
  return await readTerrain(file.name, source, context);
}
