import { contourSegments, hillshadeRgba, type Relief } from "../../../sim/display/relief-picture.ts";
import { boundsOf, polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import {
  inRange,
  TILE_PIXELS,
  tileRange,
  tileXOfLon,
  tileYOfLat,
  type Tile,
} from "../../../sim/geo/tiles.ts";
import type { Pen } from "../basemaps/painted-tiles.ts";

/** A place in a tile where a contour can carry its height. */
export interface HeightMark {
  x: number;
  y: number;
  heightM: number;
}

const LINE_COLOURS = { light: "rgb(120 84 44)", dark: "rgb(214 186 146)" };
const GAP_COLOUR = "rgb(196 60 150)";
const HATCH_PIXELS = 8;
/** Every fifth contour is bolder, and carries its height. */
const INDEX_EVERY = 5;
const LABEL_GAP_PIXELS = 70;

/** The samples lie on the tile's edges, so the picture reaches half a sample beyond them. */
function drawSamples(pen: Pen, { width, height }: Relief, rgba: Uint8ClampedArray<ArrayBuffer>): void {
  const picture = new OffscreenCanvas(width, height);
  picture.getContext("2d")!.putImageData(new ImageData(rgba, width), 0, 0);
  const step = TILE_PIXELS / (width - 1);
  pen.drawImage(picture, -step / 2, -step / 2, width * step, height * step);
}

export function paintHillshade(pen: Pen, relief: Relief): void {
  drawSamples(pen, relief, hillshadeRgba(relief));
}

export function paintContours(pen: Pen, relief: Relief, intervalM: number, dark: boolean): HeightMark[] {
  const step = TILE_PIXELS / (relief.width - 1);
  const labels: HeightMark[] = [];
  pen.strokeStyle = LINE_COLOURS[dark ? "dark" : "light"];
  for (const [level, samples] of contourSegments(relief, intervalM)) {
    const points = samples.map((value) => value * step);
    const bold = level % INDEX_EVERY === 0;
    pen.beginPath();
    for (let at = 0; at < points.length; at += 4) {
      pen.moveTo(points[at], points[at + 1]);
      pen.lineTo(points[at + 2], points[at + 3]);
    }
    pen.lineWidth = bold ? 1.1 : 0.7;
    pen.globalAlpha = bold ? 0.55 : 0.35;
    pen.stroke();
    const spot = bold && nearestToMiddle(points);
    if (spot && labels.every(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) > LABEL_GAP_PIXELS))
      labels.push({ ...spot, heightM: level * intervalM });
  }
  return labels;
}

/** Only a point well inside the tile will do, to keep clear of the next tile's marks. */
function nearestToMiddle(points: number[]) {
  let [nearest, least] = [-1, 0.38 * TILE_PIXELS];
  for (let at = 0; at < points.length; at += 2) {
    const distance = Math.hypot(points[at] - TILE_PIXELS / 2, points[at + 1] - TILE_PIXELS / 2);
    if (distance < least) [nearest, least] = [at, distance];
  }
  return nearest >= 0 && { x: points[nearest], y: points[nearest + 1] };
}

/** Hatches the parts of fields that have no terrain. */
export function paintGaps(
  pen: Pen,
  relief: Relief | null,
  { zoom, x, y }: Tile,
  fields: readonly { boundary: Boundary }[],
): void {
  if (relief && !relief.elevationsM.some(Number.isNaN)) return;
  const inside = new Path2D();
  for (const field of fields) {
    if (!inRange(tileRange(boundsOf([field])!, zoom), x, y)) continue;
    for (const ring of polygonsOf(field.boundary).flat())
      for (const [index, [lon, lat]] of ring.entries())
        inside[index === 0 ? "moveTo" : "lineTo"](
          (tileXOfLon(lon, zoom) - x) * TILE_PIXELS,
          (tileYOfLat(lat, zoom) - y) * TILE_PIXELS,
        );
  }
  pen.clip(inside, "evenodd");
  for (let start = 0; start <= 2 * TILE_PIXELS; start += HATCH_PIXELS) {
    pen.moveTo(start + 1, -1);
    pen.lineTo(-1, start + 1);
  }
  Object.assign(pen, { strokeStyle: GAP_COLOUR, lineWidth: 1.2 }).stroke();
  if (!relief) return;
  const known = new Uint8ClampedArray(4 * relief.elevationsM.length);
  for (const [at, elevationM] of relief.elevationsM.entries())
    if (!Number.isNaN(elevationM)) known[4 * at + 3] = 255;
  pen.globalCompositeOperation = "destination-out";
  drawSamples(pen, relief, known);
}
