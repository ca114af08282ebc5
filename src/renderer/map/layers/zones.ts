import { boundsOf, contains } from "../../../sim/geo/boundary.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { getPreference, usePreference } from "../../state/preferences.ts";
import type { Labeller } from "../canvas/labels.ts";
import type { Surface } from "../canvas/use-canvas.ts";
import { boxInView, toPixel, traceBoundary } from "../canvas/view.ts";

const MAX_LABELS = 200;
/** Hues this far apart stay distinct for the longest run of soils. */
const GOLDEN_ANGLE_DEG = 137.5;

export const useShowZones = () => usePreference("showZones", true);
export const areZonesShown = () => getPreference("showZones", true);

/** Outlines the zones. `tinted` gives each soil a colour, for a map that has no coverage colours to confuse. */
export function paintZones(
  surface: Surface,
  { zones, soils }: Pick<Plan, "zones" | "soils">,
  tinted: boolean,
): void {
  const { context, view, colour } = surface;
  const hues = new Map(soils.map(({ name }, i) => [name, (35 + GOLDEN_ANGLE_DEG * i) % 360]));
  context.strokeStyle = colour("var(--map-zone)");
  context.lineWidth = 1;
  context.setLineDash([4, 3]);
  for (const { boundary, soil } of zones.toReversed()) {
    if (!traceBoundary(context, view, boundary)) continue;
    if (tinted && soil !== null) {
      context.fillStyle = `hsl(${hues.get(soil)} 45% 55% / 26%)`;
      context.fill("evenodd");
    }
    context.stroke();
  }
  context.setLineDash([]);
}

/** Writes each zone's soil at its middle, where that lies inside it and there is room. */
export function labelZones({ view }: Surface, labels: Labeller, { zones }: Plan): void {
  let tried = 0;
  for (const zone of zones) {
    const box = boxInView(view, zone.boundary);
    if (!box || box.right - box.left < 60) continue;
    if (++tried > MAX_LABELS) return;
    const { west, south, east, north } = boundsOf([zone])!;
    const middle = { lat: (south + north) / 2, lon: (west + east) / 2 };
    if (contains(zone.boundary, middle))
      labels.write(zone.soil ?? "No soil", toPixel(view, middle), {
        colour: "var(--map-zone)",
        widestPx: box.right - box.left,
      });
  }
}
