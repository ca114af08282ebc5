import L from "leaflet";
import type { Box, Pixel } from "../../../sim/display/labels.ts";
import { polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";

export type { Box, Pixel };

export const MAX_LAT = 85.05;

/** A window on the Web Mercator world, in CSS pixels. */
export interface View {
  zoom: number;
  /** The width of the whole world, and where the window's top left corner lies in it. */
  worldPx: number;
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Across and down the world, from 0 to 1. */
const worldX = (lon: number) => lon / 360 + 0.5;
const worldY = (lat: number) =>
  0.5 - Math.atanh(Math.sin((Math.max(-MAX_LAT, Math.min(MAX_LAT, lat)) * Math.PI) / 180)) / (2 * Math.PI);

/** What the map shows now. */
export function viewOf(map: L.Map): View {
  const corner = map.containerPointToLayerPoint([0, 0]).add(map.getPixelOrigin());
  const { x: width, y: height } = map.getSize();
  const zoom = map.getZoom();
  return { zoom, worldPx: 256 * 2 ** zoom, left: corner.x, top: corner.y, width, height };
}

export function toPixel(view: View, { lat, lon }: LatLon): Pixel {
  return { x: worldX(lon) * view.worldPx - view.left, y: worldY(lat) * view.worldPx - view.top };
}

/** A pixel beyond the world's edge gives the nearest point on it. */
export function toLatLon(view: View, { x, y }: Pixel): LatLon {
  const { lat, lng } = L.CRS.EPSG3857.pointToLatLng(L.point(view.left + x, view.top + y), view.zoom);
  return { lat: Math.max(-MAX_LAT, Math.min(MAX_LAT, lat)), lon: Math.max(-180, Math.min(180, lng)) };
}

export function isInView(view: View, { x, y }: Pixel, marginPx = 0): boolean {
  return x >= -marginPx && y >= -marginPx && x <= view.width + marginPx && y <= view.height + marginPx;
}

export function pixelsApart(a: Pixel, b: Pixel): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function boxAround(pixels: Pixel[]): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of pixels) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

interface Projected extends Box {
  rings: Pixel[][];
}

const projections = new WeakMap<Boundary, Projected>();

function projected(boundary: Boundary): Projected {
  let shape = projections.get(boundary);
  if (shape) return shape;
  const rings = polygonsOf(boundary).flatMap((polygon) =>
    polygon.map((ring) => ring.map(([lon, lat]) => ({ x: worldX(lon), y: worldY(lat) }))),
  );
  shape = { rings, ...boxAround(rings.flat()) };
  projections.set(boundary, shape);
  return shape;
}

/** The pixels around a boundary, or null when none of it is in view. */
export function boxInView(view: View, boundary: Boundary): Box | null {
  const shape = projected(boundary);
  const box = {
    left: shape.left * view.worldPx - view.left,
    right: shape.right * view.worldPx - view.left,
    top: shape.top * view.worldPx - view.top,
    bottom: shape.bottom * view.worldPx - view.top,
  };
  return box.right < 0 || box.bottom < 0 || box.left > view.width || box.top > view.height ? null : box;
}

/** Begins a path of the boundary's rings, without corners under a pixel apart. False when out of view. */
export function traceBoundary(context: CanvasRenderingContext2D, view: View, boundary: Boundary): boolean {
  if (!boxInView(view, boundary)) return false;
  context.beginPath();
  for (const ring of projected(boundary).rings) {
    let lastX = NaN;
    let lastY = NaN;
    for (let i = 0; i < ring.length; i++) {
      const x = ring[i].x * view.worldPx - view.left;
      const y = ring[i].y * view.worldPx - view.top;
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
      if (i === 0) context.moveTo(x, y);
      else context.lineTo(x, y);
      lastX = x;
      lastY = y;
    }
    context.closePath();
  }
  return true;
}
