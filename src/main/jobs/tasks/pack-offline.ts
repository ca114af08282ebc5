import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import { boundsOfTiles, tilesIn, type Tile } from "../../../sim/geo/tiles.ts";
import type { Download } from "../../basemaps/online/download.ts";
import { tileUrl } from "../../basemaps/online/sources.ts";
import { terrariumGrid } from "../../basemaps/online/terrarium.ts";
import { TileCache } from "../../basemaps/online/tile-cache.ts";
import { stageTerrain } from "../../formats/raster/terrain.ts";
import type { StagedAsset } from "../../formats/staged-asset.ts";
import { TileSet } from "../../formats/tiles/tile-set.ts";

/** Turns downloaded tiles, which wait in the cache, into assets for the project. */
export async function run(
  { downloads, cachePath, scratchDir }: { downloads: Download[]; cachePath: string; scratchDir: string },
  progress: Progress,
) {
  using cache = new TileCache(cachePath);
  const staged: StagedAsset[] = [];
  const warnings: string[] = [];
  for (const [index, { source, ranges }] of downloads.entries()) {
    const { name, attribution } = source;
    const dataOf = (tile: Tile) => {
      progress(index / downloads.length, "Storing in the project");
      const cached = cache.get(tileUrl(source.address, tile));
      if (!cached) throw new InputError("The download is larger than the tile cache. Choose a smaller area.");
      return cached.data;
    };
    const tiles = ranges.flatMap((range) => [...tilesIn(range)]);
    const missing = tiles.filter((tile) => dataOf(tile).length === 0).length;
    if (missing === tiles.length) throw new InputError(`${name} has no tiles for this area.`);
    if (missing > 0)
      warnings.push(
        `${name} lacks ${missing} of ${counted(tiles.length, "tile")} here. Saving again asks for those.`,
      );

    if (source.id === "terrain") {
      const grid = { id: "", name, ...(await terrariumGrid(ranges[0], dataOf)) };
      staged.push(stageTerrain({ grid, bounds: boundsOfTiles(ranges[0]), attribution }, scratchDir));
      continue;
    }
    using set = new TileSet(scratchDir);
    for (const tile of tiles) set.add([tile], dataOf(tile));
    staged.push(set.finish(name, attribution, null).staged);
  }
  return { staged, warnings };
}
