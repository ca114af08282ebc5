import { createLabelSpace, shortened, type LabelFit, type Pixel } from "../../../sim/display/labels.ts";
import type { Surface } from "./use-canvas.ts";

interface LabelStyle extends LabelFit {
  sizePx?: number;
  weight?: number;
  colour?: string;
  /** On a solid plate, to be read over other labels. */
  plated?: boolean;
}

/** Writes labels first come, first served: one that would cover a symbol or another label is left out. */
export function createLabeller({ context, view, colour, fontFamily }: Surface) {
  const space = createLabelSpace(view);

  return {
    reserve: space.reserve,

    write(name: string, at: Pixel, style: LabelStyle = {}): void {
      const { sizePx = 11, weight = 500 } = style;
      const text = shortened(name);
      context.font = `${weight} ${sizePx}px ${fontFamily}`;
      const { width } = context.measureText(text);
      const centre = space.place(at, width, sizePx, style);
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
