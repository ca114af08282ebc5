import type { TileSource } from "../../../main/basemaps/online/sources.ts";
import { messageOf } from "../../../sim/base/errors.ts";
import { clamp } from "../../../sim/base/numbers.ts";
import type { VectorShape } from "../../../sim/display/vector-map.ts";
import {
  inRange,
  TILE_PIXELS,
  tileRange,
  tileXOfLon,
  tileYOfLat,
  type Tile,
} from "../../../sim/geo/tiles.ts";
import type { BasemapAsset } from "../../../sim/plan/project.ts";
import type { Pen, TileLayer } from "./painted-tiles.ts";
import { useOnline } from "./state.ts";
import { tileKey } from "./tile-loader.ts";

/** A picture map that is enlarged more than this many zoom levels is only a blur. */
const MAX_ENLARGEMENT = 8;
/** The dark theme draws the plan in pale colours, so pictures are dimmed beneath it. */
const DIMMING = "rgb(0 0 0 / 0.45)";
const MAX_DECODED_TILES = 24;

const storedPath = ({ id }: BasemapAsset) => `/api/tiles/stored/${encodeURIComponent(id)}`;

/** Null where the map has no tile. */
async function fetchTile(path: string, tile: Tile): Promise<Response | null> {
  const response = await fetch(`${path}/${tileKey(tile)}`);
  if (!response.ok) throw new Error((await response.json()).error);
  return response.status === 204 ? null : response;
}

async function loadPicture(path: string, tile: Tile, dark: boolean) {
  const response = await fetchTile(path, tile);
  if (!response) return null;
  const picture = await createImageBitmap(await response.blob());
  // Where the map lacks this tile, the backend sends a wider one, of which a part is enlarged.
  const parts = 2 ** (tile.zoom - Number(response.headers.get("tile-zoom")));
  return (pen: Pen) => {
    const side = TILE_PIXELS * parts;
    pen.drawImage(picture, -(tile.x % parts) * TILE_PIXELS, -(tile.y % parts) * TILE_PIXELS, side, side);
    picture.close();
    if (!dark) return;
    Object.assign(pen, { globalCompositeOperation: "source-atop", fillStyle: DIMMING });
    pen.fillRect(0, 0, TILE_PIXELS, TILE_PIXELS);
  };
}

export function onlineLayer({ id, address, maxZoom }: TileSource, dark: boolean): TileLayer {
  return {
    id: address,
    inViewOnly: true,
    zoomAt: (zoom) => Math.min(zoom, maxZoom),
    async load(tile) {
      const paint = await loadPicture(`/api/tiles/online/${id}`, tile, dark);
      if (useOnline.getState().fault) useOnline.setState({ fault: null });
      return paint;
    },
    onError: (error) => useOnline.setState({ fault: messageOf(error) }),
  };
}

export const storedLayer = (asset: BasemapAsset, dark: boolean): TileLayer =>
  asset.tileType === "mvt" ? vectorLayer(asset, dark) : pictureLayer(asset, dark);

function pictureLayer(asset: BasemapAsset, dark: boolean): TileLayer {
  const { id, minZoom, maxZoom } = asset;
  return {
    id,
    // Each level further out takes four times the tiles.
    zoomAt: (zoom) =>
      zoom < minZoom - 1 || zoom > maxZoom + MAX_ENLARGEMENT ? null : clamp(zoom, minZoom, maxZoom),
    load: (tile) => loadPicture(storedPath(asset), tile, dark),
  };
}

/** Up to this zoom the countries show beneath the maps. */
const WORLD_MAX_ZOOM = 9;

/**
 * An extract's widest tiles hold whole continents, as land with nothing on it. From afar a vector map is
 * therefore painted only where it has its detail, so that it does not blank the world around it.
 */
function vectorLayer(asset: BasemapAsset, dark: boolean): TileLayer {
  const { id, bounds, minZoom } = asset;
  const decoded = new Map<string, Promise<VectorShape[]>>();
  return {
    id,
    zoomAt: (zoom) => (zoom < minZoom ? null : zoom),
    async load(tile) {
      const isFar = tile.zoom <= WORLD_MAX_ZOOM;
      if (isFar && !inRange(tileRange(bounds, tile.zoom), tile.x, tile.y)) return null;
      const { dataTileFor, decodeVectorTile, paintVectorTile } =
        await import("../../../sim/display/vector-map.ts");
      const source = dataTileFor(tile, asset);
      const key = tileKey(source);
      if (!decoded.has(key)) {
        if (decoded.size >= MAX_DECODED_TILES) decoded.delete(decoded.keys().next().value!);
        const decode = async (response: Response | null) =>
          response ? decodeVectorTile(new Uint8Array(await response.arrayBuffer())) : [];
        decoded.set(key, fetchTile(storedPath(asset), source).then(decode));
      }
      const shapes = await decoded.get(key)!;
      return (pen) => {
        if (isFar) {
          const [left, right] = [bounds.west, bounds.east].map(
            (lon) => (tileXOfLon(lon, tile.zoom) - tile.x) * TILE_PIXELS,
          );
          const [top, bottom] = [bounds.north, bounds.south].map(
            (lat) => (tileYOfLat(lat, tile.zoom) - tile.y) * TILE_PIXELS,
          );
          pen.rect(left, top, right - left, bottom - top);
          pen.clip();
        }
        paintVectorTile(pen, shapes, source, tile, {
          theme: dark ? "dark" : "light",
          fontFamily: "sans-serif",
        });
      };
    },
  };
}
