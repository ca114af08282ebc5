import { useCallback } from "react";
import { formatLength, type UnitSystem } from "../../../sim/base/units.ts";
import type { Boundary } from "../../../sim/geo/boundary.ts";
import { course, type LatLon } from "../../../sim/geo/geodesy.ts";
import { useSelection } from "../../state/selection.ts";
import { useUnits } from "../../ui/index.ts";
import { createLabeller } from "../canvas/labels.ts";
import { drawDot, strokeCased, traceLine } from "../canvas/symbols.ts";
import { useCanvas, type Surface } from "../canvas/use-canvas.ts";
import { pixelsApart, toPixel, traceBoundary } from "../canvas/view.ts";
import { mapSelection, selectedArea, useShownPlan } from "../editing.ts";
import { handlesInView, positionOf, type Handle } from "../tools/corners.ts";
import { useSketchPoints, useTool } from "../tools/tool.ts";

const ACCENT = "var(--map-selected)";
const PAPER = "var(--map-paper)";

/** What the user is in the middle of: an outline, a ruler, a selection box, or a boundary's handles. */
export function Sketch() {
  const { tool, box, reshaped, handle, points: placed } = useTool();
  const points = useSketchPoints();
  const units = useUnits();
  const selection = useSelection((state) => mapSelection(state.selection));
  const plan = useShownPlan();
  const boundary = tool ? null : (reshaped?.boundary ?? selectedArea(plan, selection)?.boundary);
  const paint = useCallback(
    (surface: Surface) => {
      if (reshaped?.faulty && traceBoundary(surface.context, surface.view, reshaped.boundary))
        strokeCased(surface, "var(--danger)", 2.5);
      if (boundary) paintHandles(surface, boundary, handle);
      if (box) paintBox(surface, box);
      if (points.length > 0) paintPoints(surface, points, placed.length, tool?.sketch === "outline", units);
    },
    [tool, box, reshaped, handle, boundary, points, placed, units],
  );
  useCanvas("overlayPane", boundary || box || points.length > 0 ? paint : null);
  return null;
}

function paintHandles(surface: Surface, boundary: Boundary, active: Handle | null): void {
  for (const { handle, pixel } of handlesInView(surface.view, boundary))
    drawDot(surface, pixel, handle.midpoint ? 3 : 5, PAPER, ACCENT);
  const at = active && positionOf(boundary, active);
  if (at) drawDot(surface, toPixel(surface.view, at), 7, ACCENT, PAPER);
}

function tint({ context, colour }: Surface): void {
  context.fillStyle = colour("var(--map-selected-fill)");
  context.fill("evenodd");
}

function paintBox(surface: Surface, box: [LatLon, LatLon]): void {
  const [from, to] = box.map((corner) => toPixel(surface.view, corner));
  surface.context.beginPath();
  surface.context.rect(from.x, from.y, to.x - from.x, to.y - from.y);
  tint(surface);
  strokeCased(surface, ACCENT, 1);
}

function paintPoints(
  surface: Surface,
  points: LatLon[],
  placed: number,
  closed: boolean,
  units: UnitSystem,
): void {
  const pixels = points.map((point) => toPixel(surface.view, point));
  if (closed && pixels.length > 2) {
    traceLine(surface, pixels);
    tint(surface);
    traceLine(surface, [pixels.at(-1)!, pixels[0]]);
    strokeCased(surface, ACCENT, 1, [4, 4]);
  }
  traceLine(surface, pixels);
  strokeCased(surface, ACCENT, 2);
  for (const [i, pixel] of pixels.slice(0, placed).entries())
    drawDot(surface, pixel, closed && i === 0 && placed > 2 ? 7 : 4, PAPER, ACCENT);
  const labels = createLabeller(surface);
  for (let i = 1; i < pixels.length; i++) {
    const [from, to] = [pixels[i - 1], pixels[i]];
    const length = formatLength(course(points[i - 1], points[i]).distanceM, "distance", units);
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    labels.write(length, middle, { weight: 600, plated: true, widestPx: pixelsApart(from, to) - 16 });
  }
}
