import { clamp } from "../../../sim/base/numbers.ts";
import type { Pixel } from "../../../sim/display/labels.ts";
import { boundsOf, type Bounds } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import {
  latOfTileY,
  lonOfTileX,
  TILE_PIXELS,
  tileXOfLon,
  tileYOfLat,
  widened,
} from "../../../sim/geo/tiles.ts";
import type { Plan } from "../../../sim/plan/plan.ts";

/** The map is laid out this many pixels wide, and drawn `DENSITY` times as finely: 300 dpi across a page. */
export const MAP_WIDTH = 720;
export const DENSITY = 3;

const PADDING_PX = 24;
const MAX_LAT = 85;
/** The room around a lone point, and around gateways that have nothing to serve yet. */
const MIN_MARGIN_M = 15;
const GATEWAY_MARGIN_M = 600;

/** A window on the Web Mercator world, with north up. */
export interface Frame {
  width: number;
  height: number;
  /** The tile zoom, not a whole number, at which one tile pixel is one of the layout's. */
  zoom: number;
  bounds: Bounds;
  toPixel(position: LatLon): Pixel;
  toLatLon(pixel: Pixel): LatLon;
}

export const extentAround = (points: LatLon[]) => widened(boundsOf(points)!, MIN_MARGIN_M);

/** The box around all that the map has to show. The plan must not be empty. */
export function extentOf({ fields, nodes, gateways, scatter }: Plan): Bounds {
  const corners = scatter.flatMap((disc) => {
    const { west, south, east, north } = widened(boundsOf([disc])!, disc.radiusM);
    return [
      { lat: south, lon: west },
      { lat: north, lon: east },
    ];
  });
  const served = [...fields, ...nodes, ...corners];
  return widened(boundsOf([...served, ...gateways])!, served.length > 0 ? MIN_MARGIN_M : GATEWAY_MARGIN_M);
}

const worldX = (lon: number) => tileXOfLon(lon, 0);
const worldY = (lat: number) => tileYOfLat(clamp(lat, -MAX_LAT, MAX_LAT), 0);

export function frameAround(extent: Bounds, aspect: number): Frame {
  const [width, height] = [MAP_WIDTH, Math.round(MAP_WIDTH * aspect)];
  const [west, east] = [worldX(extent.west), worldX(extent.east)];
  const [north, south] = [worldY(extent.north), worldY(extent.south)];
  const worldPx = Math.min(
    (width - 2 * PADDING_PX) / (east - west),
    (height - 2 * PADDING_PX) / (south - north),
  );
  const left = ((west + east) * worldPx - width) / 2;
  const top = ((north + south) * worldPx - height) / 2;
  const toLatLon = ({ x, y }: Pixel) => ({
    lat: latOfTileY((top + y) / worldPx, 0),
    lon: lonOfTileX((left + x) / worldPx, 0),
  });
  return {
    width,
    height,
    zoom: Math.log2(worldPx / TILE_PIXELS),
    bounds: boundsOf([toLatLon({ x: 0, y: 0 }), toLatLon({ x: width, y: height })])!,
    toPixel: ({ lat, lon }) => ({ x: worldX(lon) * worldPx - left, y: worldY(lat) * worldPx - top }),
    toLatLon,
  };
}

/** The height, as a share of the width, that fits an extent best, within limits. */
export function naturalAspect({ west, south, east, north }: Bounds, min: number, max: number): number {
  return clamp((worldY(south) - worldY(north)) / (worldX(east) - worldX(west)), min, max);
}
