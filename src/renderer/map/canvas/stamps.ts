import type { NodeClass } from "../colouring.ts";
import { SHAPE_PATHS } from "./symbols.ts";
import type { Surface } from "./use-canvas.ts";
import { boxAround, type Pixel } from "./view.ts";

/** From about here, writing the pixels ourselves beats one `drawImage` for each node. */
const CROWD = 1500;

const MAX_SPRITES = 200;
const sprites = new Map<string, { image: ImageData; bitmap: ImageBitmap }>();

function spriteOf(shape: NodeClass["shape"], colour: string, radiusPx: number, ratio: number) {
  const key = `${shape} ${colour} ${radiusPx} ${ratio}`;
  const known = sprites.get(key);
  if (known) return known;
  const half = Math.ceil((1.25 * radiusPx + 1.5) * ratio);
  const pen = new OffscreenCanvas(2 * half, 2 * half).getContext("2d", { willReadFrequently: true })!;
  const path = new Path2D(SHAPE_PATHS[shape]);
  pen.setTransform(radiusPx * ratio, 0, 0, radiusPx * ratio, half, half);
  pen.lineJoin = "round";
  // A cross has thin arms and lies on red ground, so it takes a wider rim.
  pen.lineWidth = shape === "cross" ? 0.65 : shape === "barred" || shape === "post" ? 0.15 : 0.45;
  pen.strokeStyle = "white";
  pen.stroke(path);
  pen.fillStyle = colour;
  pen.fill(path);
  const sprite = {
    image: pen.getImageData(0, 0, 2 * half, 2 * half),
    bitmap: pen.canvas.transferToImageBitmap(),
  };
  if (sprites.size >= MAX_SPRITES) sprites.clear();
  sprites.set(key, sprite);
  return sprite;
}

/** Draws a node's symbol at each of `pixels`. */
export function stampNodes(
  surface: Surface,
  look: Omit<NodeClass, "label">,
  radiusPx: number,
  pixels: Pixel[],
): void {
  if (pixels.length === 0) return;
  const ratio = window.devicePixelRatio;
  const { image, bitmap } = spriteOf(look.shape, surface.colour(look.colour), radiusPx, ratio);
  const half = image.width / 2;
  const { context } = surface;
  const corners = pixels.map(({ x, y }) => ({
    x: Math.round(x * ratio) - half,
    y: Math.round(y * ratio) - half,
  }));
  context.save();
  context.resetTransform();
  if (corners.length >= CROWD) stampCrowd(context, image, corners);
  else for (const { x, y } of corners) context.drawImage(bitmap, x, y);
  context.restore();
}

/** Where symbols overlap, the more opaque pixel wins, which at this size looks the same as blending. */
function stampCrowd(context: CanvasRenderingContext2D, sprite: ImageData, corners: Pixel[]): void {
  const { left, top, right, bottom } = boxAround(corners);
  const sheet = new ImageData(right - left + sprite.width, bottom - top + sprite.height);
  const { width } = sheet;
  const target = new Uint32Array(sheet.data.buffer);
  const source = new Uint32Array(sprite.data.buffer);
  const inked = [...source.keys()].filter((i) => source[i] >>> 24 > 0);
  const colours = Uint32Array.from(inked, (i) => source[i]);
  const offsets = Int32Array.from(inked, (i) => Math.floor(i / sprite.width) * width + (i % sprite.width));
  for (const { x, y } of corners) {
    const start = (y - top) * width + x - left;
    for (let i = 0; i < offsets.length; i++)
      if (colours[i] >>> 24 >= target[start + offsets[i]] >>> 24) target[start + offsets[i]] = colours[i];
  }
  const canvas = new OffscreenCanvas(width, sheet.height);
  canvas.getContext("2d")!.putImageData(sheet, 0, 0);
  context.drawImage(canvas, left, top);
}
