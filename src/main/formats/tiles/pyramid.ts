import { createCanvas, ImageData } from "@napi-rs/canvas";
import { InputError } from "../../../sim/base/errors.ts";
import { clamp } from "../../../sim/base/numbers.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import {
  inRange,
  latOfTileY,
  lonOfTileX,
  pixelSizeM,
  TILE_PIXELS,
  tileCount,
  tileRange,
  tilesIn,
  type Tile,
} from "../../../sim/geo/tiles.ts";
import type { Crs } from "../crs.ts";
import { cellAt, cellSizeM, type Placement } from "../raster/placement.ts";
import { tileKey, type AssetStager } from "../staged-asset.ts";

/** A picture in its own coordinate system. Each pixel is either opaque or clear. */
export interface PlacedPicture {
  placement: Placement;
  crs: Crs;
  bounds: Bounds;
  rgba: Uint8ClampedArray;
}

const DEEPEST_ZOOM = 22;
const MAX_DEEPEST_TILES = 3000;
const WEBP_QUALITY = 82;
/** Pixels between the points of a tile that are projected exactly. Those between are interpolated. */
const MESH_PIXELS = 32;

/** Stores a picture as WebP tiles, from the zoom that shows all its detail up to one where it is a speck. */
export async function cutIntoTiles(
  picture: PlacedPicture,
  stager: AssetStager,
  progress: (fraction: number) => void,
): Promise<{ minZoom: number; maxZoom: number }> {
  const { placement, crs, bounds } = picture;
  const sharpZoom = Math.log2(pixelSizeM((bounds.south + bounds.north) / 2, 0) / cellSizeM(placement, crs));
  let maxZoom = clamp(Math.ceil(sharpZoom - 0.25) || 0, 0, DEEPEST_ZOOM);
  while (tileCount(tileRange(bounds, maxZoom)) > MAX_DEEPEST_TILES) maxZoom--;
  const minZoom = Math.max(
    0,
    maxZoom - Math.ceil(Math.log2(Math.max(placement.width, placement.height) / 16)),
  );
  const total = tileCount(tileRange(bounds, maxZoom));
  const canvas = createCanvas(TILE_PIXELS, TILE_PIXELS);
  let [done, stored] = [0, 0];

  // Depth first, so that only one tile of each zoom is held at a time.
  async function draw(tile: Tile): Promise<Uint8ClampedArray | undefined> {
    const { zoom, x, y } = tile;
    if (!inRange(tileRange(bounds, zoom), x, y)) return undefined;
    const pixels = new Uint8ClampedArray(4 * TILE_PIXELS ** 2);
    if (zoom === maxZoom) {
      progress(done++ / total);
      warpInto(pixels, tile, picture);
    } else
      for (const child of tilesIn({
        zoom: zoom + 1,
        left: 2 * x,
        right: 2 * x + 1,
        top: 2 * y,
        bottom: 2 * y + 1,
      })) {
        const detail = await draw(child);
        if (detail) halveInto(pixels, detail, child.x % 2, child.y % 2);
      }
    if (!new Uint32Array(pixels.buffer).some(Boolean)) return undefined;
    canvas.getContext("2d").putImageData(new ImageData(pixels, TILE_PIXELS, TILE_PIXELS), 0, 0);
    stager.put(tileKey(zoom, x, y), await canvas.encode("webp", WEBP_QUALITY));
    stored++;
    return pixels;
  }

  for (const tile of tilesIn(tileRange(bounds, Math.min(minZoom, maxZoom)))) await draw(tile);
  if (stored === 0) throw new InputError("The picture is blank here: every pixel is transparent.");
  return { minZoom: Math.min(minZoom, maxZoom), maxZoom };
}

function warpInto(pixels: Uint8ClampedArray, { zoom, x, y }: Tile, picture: PlacedPicture): void {
  const count = TILE_PIXELS / MESH_PIXELS;
  const mesh = Array.from({ length: count + 1 }, (_, down) =>
    Array.from({ length: count + 1 }, (__, across) =>
      cellAt(
        picture.placement,
        picture.crs,
        lonOfTileX(x + across / count, zoom),
        latOfTileY(y + down / count, zoom),
      ),
    ),
  );
  const mix = (a: number[], b: number[], share: number) =>
    a.map((value, axis) => value + (b[axis] - value) * share);
  for (let row = 0; row < TILE_PIXELS; row++) {
    const [down, share] = [Math.floor(row / MESH_PIXELS), ((row % MESH_PIXELS) + 0.5) / MESH_PIXELS];
    const line = mesh[down].map((point, across) => mix(point, mesh[down + 1][across], share));
    for (let column = 0; column < TILE_PIXELS; column++) {
      const left = line[Math.floor(column / MESH_PIXELS)];
      const right = line[Math.floor(column / MESH_PIXELS) + 1];
      const along = ((column % MESH_PIXELS) + 0.5) / MESH_PIXELS;
      const at = 4 * (row * TILE_PIXELS + column);
      sampleInto(
        pixels,
        at,
        picture,
        left[0] + (right[0] - left[0]) * along,
        left[1] + (right[1] - left[1]) * along,
      );
    }
  }
}

/** Bilinear, leaving clear pixels out so that they do not darken the picture's edge. */
function sampleInto(
  pixels: Uint8ClampedArray,
  at: number,
  picture: PlacedPicture,
  column: number,
  row: number,
) {
  const { rgba } = picture;
  const { width, height } = picture.placement;
  const left = Math.floor(column);
  const top = Math.floor(row);
  let red = 0,
    green = 0,
    blue = 0,
    cover = 0;
  for (let corner = 0; corner < 4; corner++) {
    const x = left + (corner & 1);
    const y = top + (corner >> 1);
    const from = 4 * (y * width + x);
    if (!(x >= 0 && x < width && y >= 0 && y < height) || rgba[from + 3] === 0) continue;
    const weight = (1 - Math.abs(column - x)) * (1 - Math.abs(row - y));
    red += weight * rgba[from];
    green += weight * rgba[from + 1];
    blue += weight * rgba[from + 2];
    cover += weight;
  }
  if (cover < 0.5) return;
  pixels[at] = red / cover;
  pixels[at + 1] = green / cover;
  pixels[at + 2] = blue / cover;
  pixels[at + 3] = 255;
}

/** Shrinks a tile into one quarter of its parent. */
function halveInto(parent: Uint8ClampedArray, child: Uint8ClampedArray, across: number, down: number): void {
  const half = TILE_PIXELS / 2;
  const below = 4 * TILE_PIXELS;
  for (let row = 0; row < half; row++)
    for (let column = 0; column < half; column++) {
      const from = 8 * (row * TILE_PIXELS + column);
      const to = 4 * ((down * half + row) * TILE_PIXELS + across * half + column);
      const sum = (at: number) => child[at] + child[at + 4] + child[at + below] + child[at + below + 4];
      // Clear pixels are black, so they add nothing to the sums.
      const opaque = sum(from + 3) / 255;
      if (opaque === 0) continue;
      for (let channel = 0; channel < 4; channel++) parent[to + channel] = sum(from + channel) / opaque;
    }
}
