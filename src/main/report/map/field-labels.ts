import type { Pixel } from "../../../sim/display/labels.ts";
import { boundsOf, contains, type Boundary } from "../../../sim/geo/boundary.ts";
import type { Frame } from "./frame.ts";

const STEPS = 15;
const ACROSS = [0, -0.5, 0.5, -0.25, 0.25];

/** Centres at which a label lies on the field's own land, and in none of its holes. The most central come first. */
export function* fieldLabelSpots(
  frame: Frame,
  boundary: Boundary,
  widthPx: number,
  heightPx: number,
): Generator<Pixel> {
  const { west, south, east, north } = boundsOf([{ boundary }])!;
  const [from, to] = [frame.toPixel({ lat: north, lon: west }), frame.toPixel({ lat: south, lon: east })];
  const [left, right] = [Math.max(0, from.x) + widthPx / 2, Math.min(frame.width, to.x) - widthPx / 2];
  const [top, bottom] = [Math.max(0, from.y) + heightPx / 2, Math.min(frame.height, to.y) - heightPx / 2];
  if (left > right || top > bottom) return;
  const offCentre = ({ x, y }: Pixel) => Math.hypot(2 * x - left - right, 2 * y - top - bottom);
  const spots = Array.from({ length: STEPS * STEPS }, (_, i) => ({
    x: left + (((i % STEPS) + 0.5) / STEPS) * (right - left),
    y: top + ((Math.floor(i / STEPS) + 0.5) / STEPS) * (bottom - top),
  }));
  for (const { x, y } of spots.sort((a, b) => offCentre(a) - offCentre(b))) {
    const onLand = (across: number, down: number) =>
      contains(boundary, frame.toLatLon({ x: x + across * widthPx, y: y + down * heightPx }));
    if (ACROSS.every((across) => onLand(across, -0.5) && onLand(across, 0.5))) yield { x, y };
  }
}
