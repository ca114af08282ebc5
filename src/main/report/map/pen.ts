import {
  createCanvas,
  GlobalFonts,
  ImageData,
  Path2D,
  type Canvas,
  type SKRSContext2D,
} from "@napi-rs/canvas";
import type { Pixel } from "../../../sim/display/labels.ts";
import { polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import { OWN_FONT, type Face, type Fonts } from "../fonts.ts";
import type { Icon } from "../icons.ts";
import { DENSITY, type Frame } from "./frame.ts";

export type Pen = SKRSContext2D;

/** A canvas to draw on in the layout's pixels. */
export function createSheet(width: number, height: number): { canvas: Canvas; pen: Pen } {
  const canvas = createCanvas(Math.round(width * DENSITY), Math.round(height * DENSITY));
  const pen = canvas.getContext("2d");
  pen.scale(DENSITY, DENSITY);
  pen.lineJoin = "round";
  pen.textBaseline = "middle";
  return { canvas, pen };
}

export function canvasOf(rgba: Uint8ClampedArray, width: number, height: number): Canvas {
  const canvas = createCanvas(width, height);
  canvas.getContext("2d").putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas;
}

const registered = new Set<string>();

function register({ family, path }: Face): string {
  if (!registered.has(family)) GlobalFonts.registerFromPath(path, family);
  registered.add(family);
  return family;
}

/** The name by which a canvas knows the report's own font. */
export const ownFamily = (bold = false) =>
  register(
    bold
      ? { family: `${OWN_FONT.family} Bold`, path: OWN_FONT.bold }
      : { family: OWN_FONT.family, path: OWN_FONT.regular },
  );

/** Sets the pen to fonts that have the text's letters, and gives the text as it will print, on one line. */
export function setType(pen: Pen, fonts: Fonts, text: string, sizePx: number, bold = false): string {
  const runs = fonts.runs(text.replace(/\s+/g, " "));
  const families = new Set([ownFamily(bold), ...runs.flatMap(({ face }) => (face ? register(face) : []))]);
  pen.font = `${sizePx}px ${[...families].map((family) => `"${family}"`).join(", ")}`;
  return runs.map((run) => run.text).join("");
}

export function drawIcon(pen: Pen, icon: Icon, { x, y }: Pixel, radiusPx: number): void {
  pen.save();
  pen.translate(x, y);
  pen.scale(radiusPx / icon.radius, radiusPx / icon.radius);
  for (const { path, fill, stroke, width = 1 } of icon.layers) {
    const shape = new Path2D(path);
    if (fill) {
      pen.fillStyle = fill;
      pen.fill(shape);
    }
    if (stroke) {
      pen.strokeStyle = stroke;
      pen.lineWidth = width;
      pen.stroke(shape);
    }
  }
  pen.restore();
}

export function outlineOf(frame: Frame, boundary: Boundary): Path2D {
  const path = new Path2D();
  for (const ring of polygonsOf(boundary).flat()) {
    for (const [at, [lon, lat]] of ring.entries()) {
      const { x, y } = frame.toPixel({ lat, lon });
      if (at === 0) path.moveTo(x, y);
      else path.lineTo(x, y);
    }
    path.closePath();
  }
  return path;
}
