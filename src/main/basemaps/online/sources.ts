import { z } from "zod";
import { InputError } from "../../../sim/base/errors.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import type { Tile } from "../../../sim/geo/tiles.ts";

export const SOURCE_IDS = ["street", "imagery", "custom", "terrain"] as const;
export type SourceId = (typeof SOURCE_IDS)[number];

export interface TileSource {
  id: SourceId;
  name: string;
  /** With {z}, {x} and {y}, or {-y} for rows that count from the south. */
  address: string;
  attribution: string;
  maxZoom: number;
  /** Why its tiles may not be saved for offline use, or null if they may. */
  offlineRefusal: string | null;
  /** For estimates. */
  typicalTileBytes: number;
  /** Outside this it has little or nothing. */
  extent?: Bounds;
}

const BUILT_IN: TileSource[] = [
  {
    // Its tile usage policy asks for an identifying User-Agent, credit and caching, and forbids prefetching.
    id: "street",
    name: "Street map (OpenStreetMap)",
    address: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    attribution: "© OpenStreetMap contributors (openstreetmap.org/copyright)",
    maxZoom: 19,
    offlineRefusal: "OpenStreetMap's terms do not allow saving its tiles for offline use.",
    typicalTileBytes: 15_000,
  },
  {
    // Public domain, with credit requested. ArcGIS servers put the row before the column.
    id: "imagery",
    name: "Aerial imagery (USGS, United States)",
    address:
      "https://basemap.nationalmap.gov/arcgis/rest/services/USGSImageryOnly/MapServer/tile/{z}/{y}/{x}",
    attribution: "Map services and data available from U.S. Geological Survey, National Geospatial Program",
    maxZoom: 16,
    offlineRefusal: null,
    typicalTileBytes: 30_000,
    extent: { west: -180, south: 17, east: -64, north: 72 },
  },
  {
    // Open data that requires credit to those who measured it.
    id: "terrain",
    name: "Terrain Tiles (Mapzen)",
    address: "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png",
    attribution:
      "Terrain Tiles: Mapzen; U.S. Geological Survey (3DEP, SRTM, GMTED2010); NOAA (ETOPO1); ArcticDEM (DigitalGlobe, NSF); EU-DEM (Copernicus, European Union); © Environment Agency; © Kartverket; © offene Daten Österreichs; © Land Information New Zealand; © Geoscience Australia; INEGI; Open Government Licence – Canada",
    maxZoom: 15,
    offlineRefusal: null,
    typicalTileBytes: 100_000,
  },
];

/** The preference `onlineMaps`. Nothing in a project takes part in it. */
const settingsSchema = z.object({
  enabled: z.boolean().catch(false),
  customAddress: z.string().catch(""),
  customAttribution: z.string().catch(""),
  customMaxZoom: z.int().min(1).max(22).catch(18),
  /** The user has checked that the terms of `customAddress` allow saving its tiles. */
  customOffline: z.boolean().catch(false),
  /** Replacements for the built-in addresses, for when a service moves or has a mirror. */
  addresses: z.record(z.string(), z.string()).catch({}),
});

export type OnlineSettings = z.output<typeof settingsSchema>;

export function onlineSettings(preferences: Record<string, unknown>): OnlineSettings {
  return settingsSchema.safeParse(preferences.onlineMaps).data ?? settingsSchema.parse({});
}

export function tileSources(settings: OnlineSettings): TileSource[] {
  const sources = BUILT_IN.map((source) => ({
    ...source,
    address: settings.addresses[source.id] ?? source.address,
  }));
  const address = settings.customAddress;
  if (addressFault(address)) return sources;
  const { hostname } = new URL(tileUrl(address, { zoom: 0, x: 0, y: 0 }));
  const unchecked = settings.customOffline
    ? null
    : "First confirm that the terms of your map allow saving it.";
  const custom: TileSource = {
    id: "custom",
    name: `Your map (${hostname})`,
    address,
    attribution: settings.customAttribution || hostname,
    maxZoom: settings.customMaxZoom,
    offlineRefusal: /(?:^|\.)(?:openstreetmap|osm)\.org\.?$/.test(hostname)
      ? BUILT_IN[0].offlineRefusal
      : unchecked,
    typicalTileBytes: 30_000,
  };
  return [...sources, custom];
}

/** Every address that is contacted comes through here. */
function consentedSettings(preferences: Record<string, unknown>): OnlineSettings {
  const settings = onlineSettings(preferences);
  if (!settings.enabled) throw new InputError("Online maps are off. Turn them on under Maps and terrain.");
  return settings;
}

export const consentedSoilAddress = (preferences: Record<string, unknown>) =>
  consentedSettings(preferences).addresses.soilgrids ??
  "https://rest.isric.org/soilgrids/v2.0/properties/query";

export function consentedSource(preferences: Record<string, unknown>, id: string): TileSource {
  const source = tileSources(consentedSettings(preferences)).find((each) => each.id === id);
  if (!source) throw new InputError("Give the address of your map first.");
  return source;
}

export function tileUrl(address: string, { zoom, x, y }: Tile): string {
  const values: Record<string, string | number> = { z: zoom, x, y, "-y": 2 ** zoom - 1 - y, s: "a", r: "" };
  return address.replace(/\{(-?y|[zxsr])\}/gi, (_, key: string) => String(values[key.toLowerCase()]));
}

/** What is wrong with a tile address, if anything. */
export function addressFault(address: string): string | undefined {
  const url = URL.parse(tileUrl(address, { zoom: 0, x: 0, y: 0 }));
  if (!url || !/^https?:$/.test(url.protocol)) return "The address must start with https:// or http://.";
  if (url.username || url.password)
    return "The address cannot hold a user name or password. Use one with a key instead.";
  if (![/\{z\}/i, /\{x\}/i, /\{-?y\}/i].every((part) => part.test(address)))
    return "The address must hold {z}, {x} and {y}, as in https://example.org/tiles/{z}/{x}/{y}.png.";
  return undefined;
}
