import { areaLabelSpots } from "../../../sim/display/area-labels.ts";
import { createLabelSpace, shortened, type LabelFit, type Pixel } from "../../../sim/display/labels.ts";
import type { Boundary } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Surface } from "./use-canvas.ts";
import { toLatLon, toPixel } from "./view.ts";

interface LabelStyle extends LabelFit {
  sizePx?: number;
  weight?: number;
  colour?: string;
  /** Keeps it on this area's own land, out of any hole, in place of near the given point. */
  within?: Boundary;
  /** On a solid plate, to be read over other labels. */
  plated?: boolean;
}

/** Writes labels first come, first served: one that would cover a symbol or another label is left out. */
export function createLabeller({ context, view, colour, fontFamily }: Surface) {
  const space = createLabelSpace(view);
  const map = {
    ...view,
    toPixel: (at: LatLon) => toPixel(view, at),
    toLatLon: (at: Pixel) => toLatLon(view, at),
  };

  function placeWithin(boundary: Boundary, widthPx: number, heightPx: number): Pixel | null {
    for (const spot of areaLabelSpots(map, boundary, widthPx, heightPx))
      if (space.place(spot, widthPx, heightPx, { exact: true })) return spot;
    return null;
  }

  return {
    reserve: space.reserve,

    write(name: string, at: Pixel, style: LabelStyle = {}): void {
      const { sizePx = 11, weight = 500 } = style;
      const text = shortened(name);
      context.font = `${weight} ${sizePx}px ${fontFamily}`;
      const { width } = context.measureText(text);
      const centre = style.within
        ? placeWithin(style.within, width, sizePx)
        : space.place(at, width, sizePx, style);
      if (!centre) return;
      const { x, y } = centre;
      if (style.plated) {
        context.beginPath();
        context.roundRect(x - width / 2 - 5, y - sizePx / 2 - 3, width + 10, sizePx + 6, 4);
        context.fillStyle = colour("var(--map-paper)");
        context.fill();
      }
      context.textAlign = "center";
      context.textBaseline = "middle";
      context.lineWidth = 3;
      context.strokeStyle = colour("var(--map-halo)");
      context.fillStyle = colour(style.colour ?? "var(--map-ink)");
      context.strokeText(text, x, y + 0.5);
      context.fillText(text, x, y + 0.5);
    },
  };
}

export type Labeller = ReturnType<typeof createLabeller>;
