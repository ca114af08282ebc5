import type { Relief } from "../../../sim/display/relief-picture.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { inRange, tileRange, tileXOfLon, tileYOfLat, type Tile } from "../../../sim/geo/tiles.ts";
import { tileKey } from "../basemaps/tile-loader.ts";
import { api } from "./state.ts";

const MAX_KEPT = 400;

/** The heights under the map, fetched once for the hillshade, the contours, the gaps and the cursor. */
export class ReliefTiles {
  readonly #extents: Bounds[];
  readonly #tiles = new Map<string, { pending: Promise<Relief>; relief?: Relief }>();

  constructor(extents: Bounds[]) {
    this.#extents = extents;
  }

  /** Null for a tile that no terrain reaches. */
  async get(tile: Tile): Promise<Relief | null> {
    if (!this.#extents.some((extent) => inRange(tileRange(extent, tile.zoom), tile.x, tile.y))) return null;
    const key = tileKey(tile);
    const entry = this.#tiles.get(key) ?? { pending: api.reliefTile(tile) };
    this.#tiles.delete(key);
    this.#tiles.set(key, entry);
    if (this.#tiles.size > MAX_KEPT) this.#tiles.delete(this.#tiles.keys().next().value!);
    try {
      return (entry.relief = await entry.pending);
    } catch (error) {
      this.#tiles.delete(key);
      throw error;
    }
  }

  /** From the nearest sample of a tile that has arrived, or NaN. */
  elevationM({ lat, lon }: LatLon, zoom: number): number {
    const [x, y] = [tileXOfLon(lon, zoom), tileYOfLat(lat, zoom)];
    const relief = this.#tiles.get(tileKey({ zoom, x: Math.floor(x), y: Math.floor(y) }))?.relief;
    if (!relief) return NaN;
    const { width, height, elevationsM } = relief;
    return elevationsM[Math.round((y % 1) * (height - 1)) * width + Math.round((x % 1) * (width - 1))];
  }
}
