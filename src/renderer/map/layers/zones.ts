import type { Plan } from "../../../sim/plan/plan.ts";
import { getPreference, usePreference } from "../../state/preferences.ts";
import type { Surface } from "../canvas/use-canvas.ts";
import { traceBoundary } from "../canvas/view.ts";

/** Hues this far apart stay distinct for the longest run of soils. */
const GOLDEN_ANGLE_DEG = 137.5;

export const useShowZones = () => usePreference("showZones", true);
export const areZonesShown = () => getPreference("showZones", true);

export const soilTints = (soils: Plan["soils"]) =>
  new Map(
    soils.map(({ name }, i) => [
      name,
      `hsl(${(35 + GOLDEN_ANGLE_DEG * i) % 360} 55% ${i % 2 ? 60 : 45}% / 34%)`,
    ]),
  );

/** Outlines the zones. `tinted` gives each soil a colour, for a map that has no coverage colours to confuse. */
export function paintZones(
  surface: Surface,
  { zones, soils }: Pick<Plan, "zones" | "soils">,
  tinted: boolean,
): void {
  const { context, view, colour } = surface;
  const tints = soilTints(soils);
  context.strokeStyle = colour("var(--map-zone)");
  context.lineWidth = 1;
  context.setLineDash([4, 3]);
  for (const { boundary, soil } of zones.toReversed()) {
    if (!traceBoundary(context, view, boundary)) continue;
    if (tinted && soil !== null) {
      context.fillStyle = tints.get(soil)!;
      context.fill("evenodd");
    }
    context.stroke();
  }
  context.setLineDash([]);
}
