import L from "leaflet";
import { useEffect, useMemo } from "react";
import type { Bounds } from "../../sim/geo/boundary.ts";
import { canvasOverlay } from "./canvas/use-canvas.ts";
import { useLeafletLayer } from "./context.ts";
import { leafletBounds } from "./map-state.ts";
import type { PaneName } from "./panes.ts";

/** Cells evenly spaced in longitude and latitude, the northern row first. `bounds` are their outer edges. */
export interface ImageGrid {
  bounds: Bounds;
  width: number;
  height: number;
  rgba: Uint8ClampedArray;
}

interface Props {
  grid: ImageGrid;
  pane: PaneName;
  opacity?: number;
  /** False shows each cell as a crisp square. */
  smooth?: boolean;
  className?: string;
}

/** A coloured grid on the map. A new `grid` replaces the last in one frame, with no flicker. */
export function GridImage({ grid, pane, opacity = 1, smooth = true, className = "" }: Props) {
  const { canvas, overlay } = useMemo(() => canvasOverlay(pane), [pane]);
  useLeafletLayer(overlay);
  useEffect(() => paint(canvas, overlay, grid), [canvas, overlay, grid]);
  useEffect(() => {
    overlay.setOpacity(opacity);
    canvas.style.setProperty("image-rendering", smooth ? "auto" : "pixelated");
    const classes = className.split(" ").filter(Boolean);
    canvas.classList.add(...classes);
    return () => canvas.classList.remove(...classes);
  }, [canvas, overlay, opacity, smooth, className]);
  return null;
}

function paint(canvas: HTMLCanvasElement, overlay: L.SVGOverlay, grid: ImageGrid): void {
  const { width, height } = grid;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  if (width > 0 && height > 0)
    canvas.getContext("2d")!.putImageData(new ImageData(mercatorRows(grid), width), 0, 0);
  overlay.setBounds(leafletBounds(grid.bounds));
}

/** The map stretches toward the poles, so over a large area each row is taken from its true latitude. */
function mercatorRows({ bounds, width, height, rgba }: ImageGrid): Uint8ClampedArray<ArrayBuffer> {
  const projection = L.Projection.SphericalMercator;
  const [top, bottom] = [bounds.north, bounds.south].map((lat) => projection.project(L.latLng(lat, 0)).y);
  const rowBytes = width * 4;
  const rows = new Uint8ClampedArray(height * rowBytes);
  for (let row = 0; row < height; row++) {
    const { lat } = projection.unproject(L.point(0, top + ((row + 0.5) / height) * (bottom - top)));
    const source = Math.floor(((bounds.north - lat) / (bounds.north - bounds.south)) * height);
    rows.set(rgba.subarray(source * rowBytes, (source + 1) * rowBytes), row * rowBytes);
  }
  return rows;
}
