import { boundsOf, contains, type Boundary } from "../geo/boundary.ts";
import type { LatLon } from "../geo/geodesy.ts";
import type { Pixel } from "./labels.ts";

/** A map with north at the top. */
interface MapView {
  width: number;
  height: number;
  toPixel(position: LatLon): Pixel;
  toLatLon(pixel: Pixel): LatLon;
}

const STEPS = 15;
/** Places in a box, as shares of its width and height, the most central first. */
const GRID = Array.from({ length: STEPS * STEPS }, (_, i) => ({
  across: ((i % STEPS) + 0.5) / STEPS,
  down: (Math.floor(i / STEPS) + 0.5) / STEPS,
})).sort((a, b) => Math.hypot(a.across - 0.5, a.down - 0.5) - Math.hypot(b.across - 0.5, b.down - 0.5));
/** Where along a label its edges are tested, as shares of its width. */
const TESTED = [0, -0.5, 0.5, -0.25, 0.25];

/**
 * Centres at which a label lies in view on an area's own land, and in none of its holes. On a strip that is too
 * narrow for that, only the label's middle does.
 */
export function* areaLabelSpots(
  view: MapView,
  boundary: Boundary,
  widthPx: number,
  heightPx: number,
): Generator<Pixel> {
  const { west, south, east, north } = boundsOf([{ boundary }])!;
  const [from, to] = [view.toPixel({ lat: north, lon: west }), view.toPixel({ lat: south, lon: east })];
  const [left, right] = [Math.max(0, from.x) + widthPx / 2, Math.min(view.width, to.x) - widthPx / 2];
  const [top, bottom] = [Math.max(0, from.y) + heightPx / 2, Math.min(view.height, to.y) - heightPx / 2];
  if (left > right || top > bottom) return;
  const overhanging: Pixel[] = [];
  let fitted = false;
  for (const { across, down } of GRID) {
    const [x, y] = [left + across * (right - left), top + down * (bottom - top)];
    const onLand = (along: number, up: number) =>
      contains(boundary, view.toLatLon({ x: x + along * widthPx, y: y + up * heightPx }));
    if (!onLand(0, 0)) continue;
    if (TESTED.every((along) => onLand(along, -0.5) && onLand(along, 0.5))) {
      fitted = true;
      yield { x, y };
    } else overhanging.push({ x, y });
  }
  if (!fitted) yield* overhanging;
}
