import type { Tile } from "../../sim/geo/tiles.ts";
import type { BasemapAsset } from "../../sim/plan/project.ts";
import { tileKey } from "../formats/staged-asset.ts";
import type { ProjectFile } from "../project/project-file.ts";

/**
 * A tile of a stored map. Where a picture map lacks it, this is the closest tile above that covers its
 * place, to be enlarged; `zoom` tells which.
 */
export function storedTile(file: Pick<ProjectFile, "part">, asset: BasemapAsset, { zoom, x, y }: Tile) {
  const widest = asset.tileType === "mvt" ? zoom : Math.max(0, asset.minZoom);
  for (let at = zoom; at >= widest; at--) {
    const data = file.part(asset.id, tileKey(at, x >> (zoom - at), y >> (zoom - at)));
    if (data) return { data, zoom: at };
  }
  return undefined;
}
