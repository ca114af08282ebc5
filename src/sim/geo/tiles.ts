import { clamp } from "../base/numbers.ts";
import { RAD_PER_DEG } from "./angles.ts";
import type { Bounds } from "./boundary.ts";
import { metresPerDegree } from "./geodesy.ts";

/** Web Mercator tiles in XYZ order: row 0 is the northernmost. */
export interface Tile {
  zoom: number;
  x: number;
  y: number;
}

/** The tiles of one zoom level from `left` to `right` and from `top` to `bottom`, ends included. */
export interface TileRange {
  zoom: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const TILE_PIXELS = 256;
export const MAX_TILE_ZOOM = 24;
/** The length of the equator on Web Mercator's sphere. */
export const WORLD_M = 2 * Math.PI * 6_378_137;

export const lonOfTileX = (x: number, zoom: number) => (x / 2 ** zoom) * 360 - 180;
export const latOfTileY = (y: number, zoom: number) =>
  Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** zoom))) / RAD_PER_DEG;
export const tileXOfLon = (lon: number, zoom: number) => ((lon + 180) / 360) * 2 ** zoom;
export const tileYOfLat = (lat: number, zoom: number) =>
  ((1 - Math.asinh(Math.tan(lat * RAD_PER_DEG)) / Math.PI) / 2) * 2 ** zoom;

/** The side of a pixel on the ground. */
export const pixelSizeM = (lat: number, zoom: number) =>
  (WORLD_M * Math.cos(lat * RAD_PER_DEG)) / (TILE_PIXELS * 2 ** zoom);

export function isTile({ zoom, x, y }: Tile): boolean {
  const within = (value: number, end: number) => Number.isInteger(value) && value >= 0 && value < end;
  return within(zoom, MAX_TILE_ZOOM + 1) && within(x, 2 ** zoom) && within(y, 2 ** zoom);
}

/** The tiles that touch a box, and `spare` more on every side. */
export function tileRange(bounds: Bounds, zoom: number, spare = 0): TileRange {
  const clamped = (value: number) => clamp(Math.floor(value), 0, 2 ** zoom - 1);
  return {
    zoom,
    left: clamped(tileXOfLon(bounds.west, zoom) - spare),
    right: clamped(tileXOfLon(bounds.east, zoom) + spare),
    top: clamped(tileYOfLat(bounds.north, zoom) - spare),
    bottom: clamped(tileYOfLat(bounds.south, zoom) + spare),
  };
}

export const tileCount = ({ left, top, right, bottom }: TileRange) => (right - left + 1) * (bottom - top + 1);

export const inRange = (range: TileRange, x: number, y: number) =>
  x >= range.left && x <= range.right && y >= range.top && y <= range.bottom;

export function* tilesIn({ zoom, left, top, right, bottom }: TileRange): Generator<Tile> {
  for (let y = top; y <= bottom; y++) for (let x = left; x <= right; x++) yield { zoom, x, y };
}

export function boundsOfTiles({ zoom, left, top, right, bottom }: TileRange): Bounds {
  return {
    west: lonOfTileX(left, zoom),
    east: lonOfTileX(right + 1, zoom),
    north: latOfTileY(top, zoom),
    south: latOfTileY(bottom + 1, zoom),
  };
}

/** A box with `marginM` added on every side. */
export function widened({ west, south, east, north }: Bounds, marginM: number): Bounds {
  const { eastM, northM } = metresPerDegree((south + north) / 2);
  return {
    west: Math.max(-180, west - marginM / eastM),
    east: Math.min(180, east + marginM / eastM),
    south: Math.max(-90, south - marginM / northM),
    north: Math.min(90, north + marginM / northM),
  };
}

export const overlap = (a: Bounds, b: Bounds) =>
  a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
