import { gunzipSync, inflateSync } from "node:zlib";
import { InputError } from "../../../sim/base/errors.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { boundsOfTiles, tileRange, widened, type Tile, type TileRange } from "../../../sim/geo/tiles.ts";
import { damagedFile } from "../byte-file.ts";
import { MB, sizeInWords } from "../limits.ts";
import { missNotes } from "../raster/terrain.ts";
import type { Dataset, Note } from "../reader.ts";
import { AssetStager, tileKey } from "../staged-asset.ts";
import { tileTypeOf, type TileType } from "./tile-type.ts";

export const BASEMAP_LIMITS = {
  /** A map with more tiles or bytes than this is cut down to the site. */
  wholeTiles: 100_000,
  wholeBytes: 300 * MB,
  /** What one map may take in a project, with its vector tiles unpacked. */
  storedTiles: 200_000,
  storedBytes: 1024 * MB,
  tileBytes: 16 * MB,
} as const;

const SITE_MARGIN_M = 5000;
/** At close zooms the margin is narrower, and at far ones wider, so that each zoom fills a few screens. */
const SPARE_TILES = { min: 3, max: 24 };

const ENTITIES: Record<string, string> = {
  copy: "©",
  amp: "&",
  nbsp: " ",
  quot: '"',
  lt: "<",
  gt: ">",
  mdash: "—",
  ndash: "–",
  reg: "®",
};

/** Attributions usually come as HTML. Only their words are kept. */
export function plainText(markup: unknown): string {
  if (typeof markup !== "string") return "";
  return markup
    .slice(0, 4000)
    .replace(/<[^<>]*>/g, "")
    .replace(/&(?:#(\d{1,4})|#x([\da-f]{1,4})|([a-z]+));/gi, (whole, decimal, hex, name) =>
      name
        ? Object.hasOwn(ENTITIES, name)
          ? ENTITIES[name]
          : whole
        : String.fromCharCode(Number(decimal ?? `0x${hex}`)),
    )
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .slice(0, 500);
}

/** Of a large map, the tiles of one zoom that a project keeps. */
export function siteTiles(site: Bounds, zoom: number): TileRange {
  const [least, wanted, most] = [
    tileRange(site, zoom, SPARE_TILES.min),
    tileRange(widened(site, SITE_MARGIN_M), zoom),
    tileRange(site, zoom, SPARE_TILES.max),
  ];
  const middle = (side: keyof TileRange) => [least[side], wanted[side], most[side]].sort((a, b) => a - b)[1];
  return { zoom, left: middle("left"), top: middle("top"), right: middle("right"), bottom: middle("bottom") };
}

/** Null to keep the whole map, or else the site to cut it down to. */
export function siteToKeep(tiles: number, bytes: number, site: Bounds | null): Bounds | null {
  if (tiles <= BASEMAP_LIMITS.wholeTiles && bytes <= BASEMAP_LIMITS.wholeBytes) return null;
  if (site) return site;
  throw new InputError(
    `A map of more than ${sizeInWords(BASEMAP_LIMITS.wholeBytes)} or ${counted(BASEMAP_LIMITS.wholeTiles, "tile")} is cut down to the site, and this project has none yet. Add a field or a gateway first.`,
  );
}

export function checkTileCount(count: number): void {
  if (count > BASEMAP_LIMITS.storedTiles) throw tooLarge(counted(BASEMAP_LIMITS.storedTiles, "tile"));
}

const tooLarge = (limit: string) =>
  new InputError(
    `The map needs more than ${limit} for this site, which is the limit. Export a smaller area or fewer zoom levels.`,
  );

/** Gathers the tiles of one base map, and finds its type, zooms and extent from the tiles themselves. */
export class TileSet implements Disposable {
  readonly #stager: AssetStager;
  readonly #ranges = new Map<number, TileRange>();
  #type: TileType | undefined;
  #count = 0;
  #bytes = 0;
  #unreadable = 0;

  constructor(scratchDir: string) {
    this.#stager = new AssetStager(scratchDir);
  }

  /** Stores one tile's content at each of `places`. */
  add(places: Tile[], packed: Uint8Array): void {
    const data = decompress(packed);
    if (data.length === 0) return;
    const type = tileTypeOf(data);
    if (!type || (this.#type && (type === "mvt") !== (this.#type === "mvt"))) {
      this.#unreadable += places.length;
      return;
    }
    this.#type ??= type;
    checkTileCount((this.#count += places.length));
    this.#bytes += places.length * data.length;
    if (this.#bytes > BASEMAP_LIMITS.storedBytes) throw tooLarge(sizeInWords(BASEMAP_LIMITS.storedBytes));
    for (const { zoom, x, y } of places) {
      this.#stager.put(tileKey(zoom, x, y), data);
      const { left = x, right = x, top = y, bottom = y } = this.#ranges.get(zoom) ?? {};
      this.#ranges.set(zoom, {
        zoom,
        left: Math.min(left, x),
        right: Math.max(right, x),
        top: Math.min(top, y),
        bottom: Math.max(bottom, y),
      });
    }
  }

  /** `cut` says that only the tiles around `site` were added. */
  finish(name: string, attribution: string, site: Bounds | null, cut = false): Dataset<"asset"> {
    if (!this.#type)
      throw new InputError(
        this.#unreadable > 0
          ? "Its tiles are not PNG, JPEG, WebP or Mapbox vector tiles. Export the map as one of those."
          : `It holds no tiles${cut ? " near the site" : ""}. Check that it is the right map.`,
      );
    const [minZoom, maxZoom] = [Math.min(...this.#ranges.keys()), Math.max(...this.#ranges.keys())];
    const bounds = boundsOfTiles(this.#ranges.get(maxZoom)!);
    const texts = [
      cut && `It is a large map, so only the ${counted(this.#count, "tile")} around the site were kept.`,
      this.#unreadable > 0 && `Skipped ${counted(this.#unreadable, "tile")} that could not be read.`,
      maxZoom < 12 && `Its closest zoom level is ${maxZoom}, too coarse to show a field.`,
    ];
    const notes: Note[] = texts.flatMap((text) => (text ? [{ where: "", text }] : []));
    const { id } = this.#stager;
    const asset = { id, name, bounds, attribution, tileType: this.#type, minZoom, maxZoom };
    const staged = this.#stager.finish({ kind: "basemap", ...asset });
    return { type: "asset", staged, notes: [...notes, ...missNotes(bounds, site)] };
  }

  [Symbol.dispose](): void {
    this.#stager[Symbol.dispose]();
  }
}

function decompress(data: Uint8Array): Uint8Array {
  const unpack =
    data[0] === 0x1f && data[1] === 0x8b ? gunzipSync : data[0] === 0x78 ? inflateSync : undefined;
  try {
    return unpack?.(data, { maxOutputLength: BASEMAP_LIMITS.tileBytes }) ?? data;
  } catch (error) {
    throw damagedFile(error);
  }
}
