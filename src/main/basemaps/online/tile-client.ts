import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../../sim/base/errors.ts";
import type { Tile } from "../../../sim/geo/tiles.ts";
import { VERSION } from "../../base/package.ts";
import { tileTypeOf } from "../../formats/tiles/tile-type.ts";
import { tileUrl, type TileSource } from "./sources.ts";
import type { CachedTile, TileCache } from "./tile-cache.ts";

const USER_AGENT = `Loamlink/${VERSION} (desktop planner for buried LoRaWAN sensors)`;
/** OpenStreetMap's limit, kept for every source. */
export const CONNECTIONS = 2;
/** How long a tile is kept when its server does not say, and how long a download can be resumed. */
const WEEK_MS = 7 * 86_400_000;
const MISSING_MS = 60_000;
const TIMEOUT_MS = 20_000;
const MAX_TILE_BYTES = 4 * 1024 * 1024;
const RETRIES = 3;
const MAX_WAIT_MS = 60_000;
/** After a server has turned us away without saying for how long. */
const BUSY_PAUSE_MS = 5000;

/** A failure that may pass by itself. */
class Unavailable extends InputError {}

interface Server {
  active: number;
  waiting: (() => void)[];
  pausedUntilMs: number;
}

/** Fetches tiles as their servers ask: named, cached, two at a time, and waiting when told to. */
export class TileClient {
  readonly #cache: TileCache;
  readonly #firstRetryMs: number;
  readonly #servers = new Map<string, Server>();

  constructor(cache: TileCache, firstRetryMs = 1000) {
    this.#cache = cache;
    this.#firstRetryMs = firstRetryMs;
  }

  /** For the map: one try, and an outdated copy if that fails. Empty when the source has no such tile. */
  async view(source: TileSource, tile: Tile, signal: AbortSignal): Promise<Buffer> {
    const cached = this.#cache.get(tileUrl(source.address, tile));
    if (cached && cached.expiresAtMs > Date.now()) return cached.data;
    try {
      return await this.#fetch(source, tile, false, signal);
    } catch (error) {
      if (cached && error instanceof Unavailable) return cached.data;
      throw error;
    }
  }

  /** Whether a download can do without asking for this tile again. One that was missing is always asked for. */
  holds(source: TileSource, tile: Tile): boolean {
    const cached = this.#cache.get(tileUrl(source.address, tile));
    if (!cached?.data.length) return false;
    return Math.max(cached.expiresAtMs, cached.fetchedAtMs + WEEK_MS) > Date.now();
  }

  /** For a download: puts the tile in the cache, trying again after failures that may pass. */
  async save(source: TileSource, tile: Tile, signal: AbortSignal): Promise<void> {
    for (let tries = 0; !this.holds(source, tile); tries++)
      try {
        return void (await this.#fetch(source, tile, true, signal));
      } catch (error) {
        const pauseMs = this.#serverOf(source).pausedUntilMs - Date.now();
        if (!(error instanceof Unavailable) || tries === RETRIES || pauseMs > MAX_WAIT_MS) throw error;
        await sleep(Math.max(pauseMs + 10, this.#firstRetryMs * 2 ** tries), undefined, { signal });
      }
  }

  #serverOf({ address }: TileSource): Server {
    const { origin } = new URL(tileUrl(address, { zoom: 0, x: 0, y: 0 }));
    if (!this.#servers.has(origin)) this.#servers.set(origin, { active: 0, waiting: [], pausedUntilMs: 0 });
    return this.#servers.get(origin)!;
  }

  async #fetch(source: TileSource, tile: Tile, alwaysKeep: boolean, signal: AbortSignal): Promise<Buffer> {
    const server = this.#serverOf(source);
    if (server.active < CONNECTIONS) server.active++;
    else await new Promise<void>((start) => server.waiting.push(start));
    try {
      signal.throwIfAborted();
      if (server.pausedUntilMs > Date.now()) throw busy(source, server);
      const url = tileUrl(source.address, tile);
      const cached = this.#cache.get(url);
      const { response, body } = await request(source, url, cached, signal);
      const { status, headers } = response;
      if (status === 429 || (status === 503 && headers.has("retry-after"))) {
        server.pausedUntilMs = retryTimeMs(headers.get("retry-after"));
        throw busy(source, server);
      }
      const unchanged = status === 304 ? cached : undefined;
      const data = unchanged?.data ?? tileIn(source, response, body);
      if (data.length === 0) {
        // A server may lose its tiles for a while, so a copy is kept, and a missing tile is soon asked for again.
        if (cached?.data.length) return cached.data;
        this.#cache.put(url, {
          data,
          etag: null,
          fetchedAtMs: Date.now(),
          expiresAtMs: Date.now() + MISSING_MS,
        });
        return data;
      }
      const etag = headers.get("etag") ?? unchanged?.etag ?? null;
      if (alwaysKeep || !/no-store/i.test(headers.get("cache-control") ?? ""))
        this.#cache.put(url, { data, etag, fetchedAtMs: Date.now(), expiresAtMs: expiryMs(headers) });
      return data;
    } finally {
      const next = server.waiting.shift();
      if (next) next();
      else server.active--;
    }
  }
}

export async function request(
  source: { name: string },
  url: string,
  cached: CachedTile | undefined,
  signal: AbortSignal,
) {
  try {
    const response = await fetch(url, {
      headers: { "user-agent": USER_AGENT, ...(cached?.etag && { "if-none-match": cached.etag }) },
      // Otherwise fetch adds no-cache headers to a conditional request, which OpenStreetMap forbids.
      cache: "force-cache",
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    });
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    for await (const chunk of response.body ?? []) {
      if ((bytes += chunk.length) > MAX_TILE_BYTES)
        throw new InputError(`${source.name} sent far more than was asked for. Check its address.`);
      chunks.push(chunk);
    }
    return { response, body: Buffer.concat(chunks) };
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof InputError) throw error;
    throw new Unavailable(`${source.name} cannot be reached. Check the internet connection.`);
  }
}

function tileIn(source: TileSource, { status, headers }: Response, body: Buffer): Buffer {
  // An ArcGIS server may send a placeholder picture for a missing tile, marked by this header.
  if (status === 404 || status === 204 || headers.get("blank-tile") === "true") return Buffer.alloc(0);
  if (status >= 500 || status === 408)
    throw new Unavailable(`${source.name} has a fault (HTTP ${status}). Try again later.`);
  if (status !== 200)
    throw new InputError(
      `${source.name} refused the request (HTTP ${status}). Check its address, key and terms.`,
    );
  const type = tileTypeOf(body);
  if (!type || type === "mvt") throw notPictures(source);
  return body;
}

const notPictures = ({ name }: TileSource) =>
  new InputError(
    `${name} sent something other than a PNG, JPEG or WebP tile. Check its address, and whether this network wants you to sign in.`,
  );

function busy({ name }: TileSource, { pausedUntilMs }: Server): Unavailable {
  const minutes = Math.max(1, Math.ceil((pausedUntilMs - Date.now()) / 60_000));
  return new Unavailable(`${name} asks for a pause. Try again in ${minutes} min.`);
}

/** Retry-After is a number of seconds or a date (RFC 9110). */
export function retryTimeMs(header: string | null): number {
  if (header && /^\d+$/.test(header)) return Date.now() + 1000 * Number(header);
  return Date.parse(header ?? "") || Date.now() + BUSY_PAUSE_MS;
}

function expiryMs(headers: Headers): number {
  const control = headers.get("cache-control") ?? "";
  if (/no-cache|no-store/i.test(control)) return 0;
  const maxAgeS = /(?:^|[\s,])max-age=(\d+)/i.exec(control)?.[1];
  if (maxAgeS) return Date.now() + 1000 * (Number(maxAgeS) - (Number(headers.get("age")) || 0));
  return Date.parse(headers.get("expires") ?? "") || Date.now() + WEEK_MS;
}
