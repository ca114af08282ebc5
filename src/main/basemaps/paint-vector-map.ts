import type { SKRSContext2D } from "@napi-rs/canvas";
import {
  dataTileFor,
  decodeVectorTile,
  paintVectorTile,
  type VectorShape,
} from "../../sim/display/vector-map.ts";
import { TILE_PIXELS, tilesIn, type Tile, type TileRange } from "../../sim/geo/tiles.ts";
import type { BasemapAsset } from "../../sim/plan/project.ts";
import { tileKey } from "../formats/staged-asset.ts";
import type { ProjectFile } from "../project/project-file.ts";

/**
 * Paints a range of a stored vector map in the light theme, and says whether it had anything there. The range
 * may be at any zoom from `asset.minZoom` up. `placeOf` gives a tile's left, top, width and height on the canvas.
 */
export function paintVectorMap(
  pen: SKRSContext2D,
  file: Pick<ProjectFile, "part">,
  asset: BasemapAsset,
  range: TileRange,
  placeOf: (tile: Tile) => [number, number, number, number],
  fontFamily: string,
): boolean {
  const decoded = new Map<string, VectorShape[]>();
  for (const tile of tilesIn(range)) {
    const source = dataTileFor(tile, asset);
    const key = tileKey(source.zoom, source.x, source.y);
    if (!decoded.has(key)) decoded.set(key, decodeVectorTile(file.part(asset.id, key) ?? new Uint8Array()));
    const [left, top, width, height] = placeOf(tile);
    pen.save();
    pen.beginPath();
    pen.rect(left, top, width, height);
    pen.clip();
    pen.transform(width / TILE_PIXELS, 0, 0, height / TILE_PIXELS, left, top);
    paintVectorTile(pen, decoded.get(key)!, source, tile, { theme: "light", fontFamily });
    pen.restore();
  }
  return [...decoded.values()].some((shapes) => shapes.length > 0);
}
