import { Cancelled, InputError, type Progress } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import {
  latOfTileY,
  lonOfTileX,
  overlap,
  pixelSizeM,
  tileCount,
  tileRange,
  tilesIn,
  type Tile,
  type TileRange,
} from "../../../sim/geo/tiles.ts";
import type { Asset } from "../../../sim/plan/project.ts";
import { tileKey } from "../../formats/staged-asset.ts";
import type { ProjectFile } from "../../project/project-file.ts";
import type { TileSource } from "./sources.ts";
import { CONNECTIONS, type TileClient } from "./tile-client.ts";

/** What to fetch from one source. Terrain has one range, and imagery one for each zoom. */
export interface Download {
  source: TileSource;
  ranges: TileRange[];
}

/** A larger area gets less detail. The terrain's limit keeps it within the cells that a project holds. */
const MAX_TILES = { imagery: 5000, terrain: 225 };
const MIN_IMAGERY_ZOOM = 8;

/**
 * Terrain Tiles hold 10 m data for the contiguous United States and mostly 30 m elsewhere, but are served
 * enlarged to any zoom. Enlarged cells would outrank a better survey and hide the warning about coarse
 * terrain, so none much finer than the data are taken.
 */
const MIN_CELL_M = { unitedStates: 8, elsewhere: 18 };
const INSIDE_UNITED_STATES: Bounds[] = [
  { west: -123, south: 32.8, east: -95.2, north: 49 },
  { west: -125, south: 32.8, east: -83.2, north: 46 },
  { west: -103, south: 29.9, east: -69, north: 41.6 },
  { west: -79, south: 41.6, east: -69, north: 43.5 },
  { west: -99, south: 26.5, east: -79.5, north: 29.9 },
];

export function planDownload(source: TileSource, area: Bounds): Download {
  if (source.offlineRefusal) throw new InputError(source.offlineRefusal);
  if (source.extent && !overlap(source.extent, area))
    throw new InputError(
      `${source.name} does not cover this site. Save only the terrain, use a map address of your own, or import a map.`,
    );
  let zoom = source.maxZoom;
  if (source.id === "terrain") {
    const detailed = INSIDE_UNITED_STATES.some((box) => overlap(box, area));
    const tooFine = () =>
      pixelSizeM((area.south + area.north) / 2, zoom) < MIN_CELL_M[detailed ? "unitedStates" : "elsewhere"];
    while (zoom > 0 && (tooFine() || tileCount(tileRange(area, zoom)) > MAX_TILES.terrain)) zoom--;
    return { source, ranges: [tileRange(area, zoom)] };
  }
  const ranges: TileRange[] = [];
  let count = 0;
  for (let each = 0; each <= zoom; each++) {
    ranges.push(tileRange(area, each));
    if ((count += tileCount(ranges[each])) > MAX_TILES.imagery) zoom = each - 1;
  }
  return { source, ranges: ranges.slice(Math.min(zoom, MIN_IMAGERY_ZOOM), zoom + 1) };
}

const tilesOf = ({ ranges }: Download) => ranges.flatMap((range) => [...tilesIn(range)]);

/** Contacts nothing. `heldTiles` are in the cache already, from the map or an interrupted download. */
export function estimate(download: Download, client: TileClient, area: Bounds) {
  const { source, ranges } = download;
  const tiles = tilesOf(download);
  const heldTiles = tiles.filter((tile) => client.holds(source, tile)).length;
  return {
    name: source.name,
    tiles: tiles.length,
    heldTiles,
    bytesToFetch: (tiles.length - heldTiles) * source.typicalTileBytes,
    detailM: pixelSizeM((area.south + area.north) / 2, ranges.at(-1)!.zoom),
  };
}

/** Fills the cache. What has arrived stays there, so running it again resumes. */
export async function fetchAll(
  downloads: Download[],
  client: TileClient,
  { signal, progress }: { signal: AbortSignal; progress: Progress },
): Promise<void> {
  const queue = downloads.flatMap((download) =>
    tilesOf(download).map((tile) => ({ source: download.source, tile })),
  );
  const failed = new AbortController();
  const stop = AbortSignal.any([signal, failed.signal]);
  const pending = queue.values();
  let done = 0;
  const work = async () => {
    for (const { source, tile } of pending) {
      stop.throwIfAborted();
      await client.save(source, tile, stop);
      progress(++done / queue.length, `Downloaded ${formatNumber(done)} of ${counted(queue.length, "tile")}`);
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, () => work().catch((error) => failed.abort(error))));
  if (signal.aborted) throw new Cancelled();
  failed.signal.throwIfAborted();
}

/** Refuses a finished download that lacks tiles which the copy in the project has, as after a spell of 404s. */
export async function checkNothingLost(
  download: Download,
  client: TileClient,
  file: Pick<ProjectFile, "part" | "terrain">,
  assets: readonly Asset[],
): Promise<void> {
  const { source } = download;
  const { Terrain } = await import("../../../sim/link/path/terrain.ts");
  const terrain = new Terrain(file.terrain().filter(({ name }) => name === source.name));
  const maps = assets.filter(({ kind, name }) => kind === "basemap" && name === source.name);
  const isStored = ({ zoom, x, y }: Tile) =>
    maps.some(({ id }) => file.part(id, tileKey(zoom, x, y))) ||
    terrain.rasterAt({ lat: latOfTileY(y + 0.5, zoom), lon: lonOfTileX(x + 0.5, zoom) });
  const lost = tilesOf(download).filter((tile) => !client.holds(source, tile) && isStored(tile));
  if (lost.length > 0)
    throw new InputError(
      `${source.name} now lacks ${counted(lost.length, "tile")} that the project has, so the saved copy was kept. Try again later, or remove that copy first.`,
    );
}
