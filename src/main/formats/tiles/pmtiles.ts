import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from "node:zlib";
import {
  bytesToHeader,
  Compression,
  findTile,
  readVarint,
  ResolvedValueCache,
  tileIdToZxy,
  zxyToTileId,
  type Entry,
  type Header,
} from "pmtiles";
import { InputError } from "../../../sim/base/errors.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { MAX_TILE_ZOOM, tilesIn, type Tile } from "../../../sim/geo/tiles.ts";
import { blamingTheFile, ByteFile, damagedFile } from "../byte-file.ts";
import { baseName } from "../companions.ts";
import type { Dataset, InputFile, ReadContext } from "../reader.ts";
import { checkEncoding } from "./coded-heights.ts";
import { BASEMAP_LIMITS, checkTileCount, plainText, siteTiles, siteToKeep, TileSet } from "./tile-set.ts";

const HEADER_BYTES = 127;
/** The specification's root directory and up to three levels of leaves. */
const MAX_LEVELS = 4;

const UNPACKERS = {
  [Compression.Gzip]: gunzipSync,
  [Compression.Brotli]: brotliDecompressSync,
  [Compression.Zstd]: zstdDecompressSync,
};

type Found = { entry: Entry; places: Tile[] };

/** PMTiles version 3, raster or vector. */
export async function readPmtiles(file: InputFile, context: ReadContext): Promise<Dataset<"asset">> {
  using bytes = new ByteFile(file.path);
  const header = bytesToHeader(bytes.read(0, HEADER_BYTES).buffer);
  if (header.specVersion !== 3)
    throw new InputError("It is not version 3 of PMTiles. Convert it with the pmtiles program.");
  const archive = new Archive(bytes, header);
  const metadata = await blamingTheFile(() => archive.metadata());
  checkEncoding(metadata?.encoding);
  const site = siteToKeep(header.numAddressedTiles, bytes.size, context.siteBounds);
  const found = await blamingTheFile(() => (site ? archive.around(site) : archive.all()));

  using tiles = new TileSet(context.scratchDir);
  for (const [index, { entry, places }] of found.entries()) {
    context.progress(index / found.length, "Copying map tiles");
    tiles.add(places, await blamingTheFile(() => archive.tile(entry)));
  }
  return tiles.finish(
    baseName(file.name),
    plainText(metadata?.attribution),
    context.siteBounds,
    site !== null,
  );
}

class Archive {
  readonly #file: ByteFile;
  readonly #header: Header;
  readonly #directories = new ResolvedValueCache(64, true, async (packed, compression) => {
    const buf = decompress(new Uint8Array(packed), compression);
    // The library believes the count of entries, each of which takes at least four bytes.
    if (readVarint({ buf, pos: 0 }) > buf.length / 4) throw damagedFile();
    return new Uint8Array(buf).buffer;
  });

  constructor(file: ByteFile, header: Header) {
    this.#file = file;
    this.#header = header;
    file.read(header.tileDataOffset + (header.tileDataLength ?? 0), 0);
  }

  metadata(): { attribution?: unknown; encoding?: unknown } | null {
    const { jsonMetadataOffset, jsonMetadataLength, internalCompression } = this.#header;
    if (jsonMetadataLength === 0) return null;
    const text = decompress(this.#read(jsonMetadataOffset, jsonMetadataLength), internalCompression);
    return JSON.parse(new TextDecoder().decode(text));
  }

  tile({ offset, length }: Entry): Uint8Array {
    return decompress(this.#read(this.#header.tileDataOffset + offset, length), this.#header.tileCompression);
  }

  async all(): Promise<Found[]> {
    const found: Found[] = [];
    const visited = new Set<number>();
    let count = 0;
    const walk = async (leaf: Entry | undefined, level: number) => {
      if (level > MAX_LEVELS || visited.has(leaf?.offset ?? -1)) throw damagedFile();
      visited.add(leaf?.offset ?? -1);
      for (const entry of await this.#directory(leaf)) {
        checkTileCount((count += entry.runLength || 1));
        if (entry.runLength === 0) await walk(entry, level + 1);
        else {
          const ids = Array.from({ length: entry.runLength }, (_, at) => entry.tileId + at);
          const places = ids.map((id) => tileIdToZxy(id)).map(([zoom, x, y]) => ({ zoom, x, y }));
          found.push({ entry, places: places.filter(({ zoom }) => zoom <= MAX_TILE_ZOOM) });
        }
      }
    };
    await walk(undefined, 1);
    return found.filter(({ places }) => places.length > 0);
  }

  async around(site: Bounds): Promise<Found[]> {
    const found: Found[] = [];
    let count = 0;
    for (let zoom = this.#header.minZoom; zoom <= Math.min(MAX_TILE_ZOOM, this.#header.maxZoom); zoom++)
      for (const tile of tilesIn(siteTiles(site, zoom))) {
        checkTileCount(++count);
        const id = zxyToTileId(zoom, tile.x, tile.y);
        let entry = findTile(await this.#directory(undefined), id);
        for (let level = 2; entry?.runLength === 0 && level <= MAX_LEVELS; level++)
          entry = findTile(await this.#directory(entry), id);
        if (entry?.runLength) found.push({ entry, places: [tile] });
      }
    return found;
  }

  /** The root directory, or the one that a leaf entry points at. */
  #directory(leaf: Entry | undefined): Promise<Entry[]> {
    const header = this.#header;
    const source = {
      getKey: () => "",
      getBytes: async (offset: number, length: number) => ({ data: this.#read(offset, length).buffer }),
    };
    return leaf
      ? this.#directories.getDirectory(source, header.leafDirectoryOffset + leaf.offset, leaf.length, header)
      : this.#directories.getDirectory(
          source,
          header.rootDirectoryOffset,
          header.rootDirectoryLength,
          header,
        );
  }

  #read(offset: number, length: number) {
    if (length > BASEMAP_LIMITS.tileBytes) throw damagedFile();
    return this.#file.read(offset, length);
  }
}

function decompress(data: Uint8Array, compression: Compression): Uint8Array {
  const unpack = UNPACKERS[compression as keyof typeof UNPACKERS];
  return unpack ? unpack(data, { maxOutputLength: BASEMAP_LIMITS.tileBytes }) : data;
}
