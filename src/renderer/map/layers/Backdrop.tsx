import { useCallback, useEffect, useState } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { createLabeller } from "../canvas/labels.ts";
import { useCanvas, type Surface } from "../canvas/use-canvas.ts";
import { boxInView, toLatLon, toPixel, traceBoundary } from "../canvas/view.ts";
import { useLeafletMap, useZoom } from "../context.ts";
import { PANES } from "../panes.ts";
import type { Landmass } from "./world.ts";

/** Closer than this the outlines are kilometres out, and would put a coastal farm in the sea. */
const WORLD_MAX_ZOOM = 9;
const GRID_GAP_PX = 130;

/** What shows where there is no base map: the countries from afar, and a grid of latitude and longitude. */
export function Backdrop() {
  const map = useLeafletMap();
  const far = useZoom() <= WORLD_MAX_ZOOM;
  const [world, setWorld] = useState<Landmass[] | null>(null);
  useEffect(() => {
    // A new map starts on the whole world, and has moved to its plan by now.
    if (far && !world && map.getZoom() <= WORLD_MAX_ZOOM)
      void import("./world.ts").then(({ loadWorld }) => loadWorld()).then(setWorld, reportError);
  }, [map, far, world]);
  const paint = useCallback(
    (surface: Surface) => {
      if (world && surface.view.zoom <= WORLD_MAX_ZOOM) paintWorld(surface, world);
      paintGrid(surface);
    },
    [world],
  );
  useCanvas(PANES.world, paint);
  return null;
}

function paintWorld(surface: Surface, world: Landmass[]): void {
  const { context, view, colour } = surface;
  context.fillStyle = colour("var(--map-sea)");
  context.fillRect(0, 0, view.width, view.height);
  context.fillStyle = colour("var(--map-land)");
  context.strokeStyle = colour("var(--map-border)");
  context.lineWidth = 0.75;
  for (const { boundary } of world)
    if (traceBoundary(context, view, boundary)) {
      context.fill("evenodd");
      context.stroke();
    }
  const labels = createLabeller(surface);
  for (const { name, boundary } of world) {
    const box = name && boxInView(view, boundary);
    if (!box) continue;
    const centre = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
    labels.write(name, centre, { colour: "var(--map-muted)", widestPx: box.right - box.left });
  }
}

function paintGrid({ context, view, visible, colour, fontFamily }: Surface): void {
  const first = toLatLon(view, { x: 0, y: 0 });
  const last = toLatLon(view, { x: view.width, y: view.height });
  const minDeg = (GRID_GAP_PX * 360) / view.worldPx;
  const decade = 10 ** Math.floor(Math.log10(minDeg));
  const stepDeg = minDeg > 10 ? 30 : decade * ([1, 2, 5].find((factor) => factor * decade >= minDeg) ?? 10);
  const decimals = Math.max(0, Math.ceil(-Math.log10(stepDeg) - 1e-9));
  const text = (deg: number, sides: string) =>
    `${formatNumber(Math.abs(deg), decimals, true)}°${deg === 0 ? "" : sides[deg > 0 ? 0 : 1]}`;

  context.font = `10px ${fontFamily}`;
  const line = (x: number, y: number, width: number, height: number) => {
    context.fillStyle = colour("var(--map-grid)");
    context.fillRect(x, y, width, height);
    context.fillStyle = colour("var(--map-muted)");
  };
  context.textAlign = "left";
  context.textBaseline = "top";
  for (let i = Math.ceil(first.lon / stepDeg); i * stepDeg <= last.lon; i++) {
    const x = Math.round(toPixel(view, { lat: 0, lon: i * stepDeg }).x);
    line(x, 0, 1, view.height);
    context.fillText(text(i * stepDeg, "EW"), x + 4, visible.top - view.top + 2);
  }
  context.textAlign = "right";
  for (let i = Math.ceil(last.lat / stepDeg); i * stepDeg <= first.lat; i++) {
    const y = Math.round(toPixel(view, { lat: i * stepDeg, lon: 0 }).y);
    line(0, y, view.width, 1);
    // The top row belongs to the longitudes.
    if (y < visible.top - view.top + 12) continue;
    context.fillText(text(i * stepDeg, "NS"), visible.left - view.left + visible.width - 4, y + 3);
  }
}
