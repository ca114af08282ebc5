import { loadImage } from "@napi-rs/canvas";
import { messageOf } from "../../../sim/base/errors.ts";
import { clamp } from "../../../sim/base/numbers.ts";
import { reliefOf } from "../../../sim/display/relief.ts";
import { hillshadeRgba } from "../../../sim/display/relief-picture.ts";
import {
  latOfTileY,
  lonOfTileX,
  overlap,
  tileCount,
  tileRange,
  TILE_PIXELS,
  tilesIn,
  type Tile,
} from "../../../sim/geo/tiles.ts";
import type { BasemapAsset } from "../../../sim/plan/project.ts";
import type { ElevationGrid } from "../../../sim/plan/site.ts";
import { paintVectorMap } from "../../basemaps/paint-vector-map.ts";
import { storedTile } from "../../basemaps/stored-tiles.ts";
import { checkPictureSize } from "../../formats/raster/picture-size.ts";
import type { ExportContext } from "../context.ts";
import { DENSITY, type Frame } from "./frame.ts";
import { canvasOf, ownFamily, type Pen } from "./pen.ts";

/** A map that is enlarged more than this many zoom levels is only a blur. */
const MAX_ENLARGEMENT = 5;
const MAX_TILES = 400;
/** Tiles are drawn at twice the layout's fineness: any finer, and their lettering could not be read. */
const FINER_ZOOM = 1;
const HILLSHADE_STRENGTH = 0.62;

/** Draws the project's stored maps, the most detailed on top, and gives those that showed. */
export async function drawBasemaps(pen: Pen, frame: Frame, context: ExportContext): Promise<BasemapAsset[]> {
  const { project, projectPath, warn } = context;
  const near = project.assets
    .filter((asset) => asset.kind === "basemap")
    .filter(({ bounds }) => overlap(bounds, frame.bounds))
    .filter(({ tileType, maxZoom }) => tileType === "mvt" || frame.zoom - maxZoom <= MAX_ENLARGEMENT)
    .sort((a, b) => a.maxZoom - b.maxZoom);
  if (near.length === 0 || !projectPath) return [];
  const { ProjectFile } = await import("../../project/project-file.ts");
  using file = new ProjectFile(projectPath);

  const shown = new Set<BasemapAsset>();
  for (const asset of near) {
    const vector = asset.tileType === "mvt";
    const zoom = vector
      ? Math.max(asset.minZoom, Math.round(frame.zoom))
      : clamp(Math.round(frame.zoom + FINER_ZOOM), asset.minZoom, asset.maxZoom);
    const range = tileRange(frame.bounds, zoom);
    if (tileCount(range) > MAX_TILES) continue;
    try {
      if (vector) {
        if (paintVectorMap(pen, file, asset, range, (tile) => placeOf(frame, tile), ownFamily()))
          shown.add(asset);
        continue;
      }
      for (const tile of tilesIn(range)) {
        const stored = storedTile(file, asset, tile);
        if (!stored) continue;
        const picture = await loadTile(stored.data);
        const parts = 2 ** (zoom - stored.zoom);
        const side = picture.width / parts;
        const from = [(tile.x % parts) * side, (tile.y % parts) * side, side, side] as const;
        pen.drawImage(picture, ...from, ...placeOf(frame, tile));
        shown.add(asset);
      }
    } catch (error) {
      warn(
        `Part of the base map "${asset.name}" is left out, because it cannot be read. ${messageOf(error)}`,
      );
    }
  }
  return [...shown];
}

/** Tiles come in the usual size, or in twice that for fine screens. */
function loadTile(data: Buffer) {
  try {
    checkPictureSize(data, TILE_PIXELS, TILE_PIXELS);
  } catch {
    checkPictureSize(data, 2 * TILE_PIXELS, 2 * TILE_PIXELS);
  }
  return loadImage(data);
}

/** On whole pixels of the canvas, so that no seam shows between tiles. */
function placeOf(frame: Frame, { zoom, x, y }: Tile): [number, number, number, number] {
  const [[left, top], [right, bottom]] = [0, 1].map((step) => {
    const corner = frame.toPixel({ lat: latOfTileY(y + step, zoom), lon: lonOfTileX(x + step, zoom) });
    return [corner.x, corner.y].map((value) => Math.round(value * DENSITY) / DENSITY);
  });
  return [left, top, right - left, bottom - top];
}

export function drawHillshade(pen: Pen, frame: Frame, terrain: ElevationGrid[]): void {
  const { width, height } = frame;
  const positionAt = (x: number, y: number) => frame.toLatLon({ x: x + 0.5, y: y + 0.5 });
  const rgba = hillshadeRgba(reliefOf(terrain, { width, height, positionAt }));
  pen.save();
  pen.globalAlpha = HILLSHADE_STRENGTH;
  pen.drawImage(canvasOf(rgba, width, height), 0, 0, width, height);
  pen.restore();
}
