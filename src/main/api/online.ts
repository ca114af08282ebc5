import { join } from "node:path";
import { SoilGridsClient } from "../basemaps/online/soilgrids.ts";
import { TileCache } from "../basemaps/online/tile-cache.ts";
import { TileClient } from "../basemaps/online/tile-client.ts";
import type { Host } from "./host.ts";

const clients = new WeakMap<Host, { tiles: TileClient; soils: SoilGridsClient }>();

export const cachePath = (host: Host) => join(host.configDir, "tile-cache.sqlite");

/** One set for the whole backend, so that the map, downloads and every tab share each server's limits. */
export function onlineClients(host: Host) {
  if (!clients.has(host)) {
    const cache = new TileCache(cachePath(host));
    clients.set(host, { tiles: new TileClient(cache), soils: new SoilGridsClient(cache) });
  }
  return clients.get(host)!;
}
