import { InputError } from "../../../sim/base/errors.ts";
import { TILE_PIXELS, tilesIn, WORLD_M, type Tile, type TileRange } from "../../../sim/geo/tiles.ts";
import { decodeHeights } from "../../formats/raster/heights.ts";
import { decodePicture } from "../../formats/raster/picture.ts";

const WEB_MERCATOR =
  "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null";

/** Joins Terrarium tiles, whose height in metres is 256·red + green + blue/256 − 32768. Empty ones leave gaps. */
export async function terrariumGrid(range: TileRange, dataOf: (tile: Tile) => Uint8Array) {
  const width = (range.right - range.left + 1) * TILE_PIXELS;
  const height = (range.bottom - range.top + 1) * TILE_PIXELS;
  const elevationsM = new Float32Array(width * height).fill(NaN);
  for (const tile of tilesIn(range)) {
    const data = dataOf(tile);
    if (data.length === 0) continue;
    const rgba = await decodePicture(data, TILE_PIXELS, TILE_PIXELS).catch((cause) => {
      throw new InputError("A terrain tile could not be read. Check the address of the terrain source.", {
        cause,
      });
    });
    const corner = ((tile.y - range.top) * width + tile.x - range.left) * TILE_PIXELS;
    for (let row = 0, from = 0; row < TILE_PIXELS; row++)
      for (let column = 0; column < TILE_PIXELS; column++, from += 4)
        if (rgba[from + 3] === 255)
          elevationsM[corner + row * width + column] =
            256 * rgba[from] + rgba[from + 1] + rgba[from + 2] / 256 - 32768;
  }
  decodeHeights(elevationsM, width, { scale: 1, offsetM: 0, zerosAreHeights: true });
  const stepM = WORLD_M / 2 ** range.zoom / TILE_PIXELS;
  return {
    crs: WEB_MERCATOR,
    originX: (range.left * TILE_PIXELS + 0.5) * stepM - WORLD_M / 2,
    originY: WORLD_M / 2 - (range.top * TILE_PIXELS + 0.5) * stepM,
    stepX: stepM,
    stepY: -stepM,
    width,
    height,
    elevationsM,
  };
}
