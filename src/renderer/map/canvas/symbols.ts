import { MAST_PATH } from "../../../sim/display/shapes.ts";
import { RAD_PER_DEG } from "../../../sim/geo/angles.ts";
import type { Gateway } from "../../../sim/plan/plan.ts";
import type { Surface } from "./use-canvas.ts";
import type { Pixel } from "./view.ts";

export { SHAPE_PATHS } from "../../../sim/display/shapes.ts";

export const GATEWAY_RADIUS_PX = 13;
const SECTOR_RADIUS_PX = 56;
export const SITE_RADIUS_PX = 7;

/** Strokes the current path over a pale casing, so that it shows on any background. */
export function strokeCased(
  { context, colour }: Surface,
  cssColour: string,
  widthPx: number,
  dash: number[] = [],
) {
  context.strokeStyle = colour("var(--map-halo)");
  context.lineWidth = widthPx + 2;
  context.stroke();
  context.strokeStyle = colour(cssColour);
  context.lineWidth = widthPx;
  context.setLineDash(dash);
  context.stroke();
  context.setLineDash([]);
}

export function traceCircle({ context }: Surface, { x, y }: Pixel, radiusPx: number): void {
  context.beginPath();
  context.arc(x, y, radiusPx, 0, 2 * Math.PI);
}

export function traceLine({ context }: Surface, pixels: Pixel[]): void {
  context.beginPath();
  for (const { x, y } of pixels) context.lineTo(x, y);
}

export function drawDot(surface: Surface, at: Pixel, radiusPx: number, fill: string, edge: string): void {
  const { context, colour } = surface;
  traceCircle(surface, at, radiusPx);
  context.fillStyle = colour(fill);
  context.fill();
  context.strokeStyle = colour(edge);
  context.lineWidth = radiusPx > 4 ? 2 : 1.25;
  context.stroke();
}

export function drawGateway(surface: Surface, at: Pixel): void {
  const { context } = surface;
  drawDot(surface, at, GATEWAY_RADIUS_PX, "var(--map-ink)", "var(--map-paper)");
  context.save();
  context.translate(at.x, at.y);
  context.lineWidth = 1.4;
  context.lineCap = "round";
  context.stroke(new Path2D(MAST_PATH));
  context.restore();
}

export function drawSite(surface: Surface, at: Pixel): void {
  drawDot(surface, at, SITE_RADIUS_PX - 1, "var(--map-paper)", "var(--map-ink)");
  drawDot(surface, at, 1.5, "var(--map-ink)", "var(--map-ink)");
}

/** A sector antenna's beam, as a wedge from its gateway. Its length says nothing of the range. */
export function drawSector(surface: Surface, { x, y }: Pixel, { bearingDeg, beamWidthDeg }: Gateway): void {
  if (bearingDeg === null) return;
  const { context, colour } = surface;
  const [from, to] = [-1, 1].map((side) => (bearingDeg - 90 + (side * beamWidthDeg) / 2) * RAD_PER_DEG);
  context.beginPath();
  context.moveTo(x, y);
  context.arc(x, y, SECTOR_RADIUS_PX, from, to);
  context.closePath();
  context.fillStyle = colour("var(--map-sector)");
  context.fill();
  strokeCased(surface, "var(--map-ink)", 1);
}
