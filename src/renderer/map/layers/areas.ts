import { destination } from "../../../sim/geo/geodesy.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { strokeCased, traceCircle } from "../canvas/symbols.ts";
import type { Surface } from "../canvas/use-canvas.ts";
import { pixelsApart, toPixel, traceBoundary } from "../canvas/view.ts";
import type { Boundary } from "../../../sim/geo/boundary.ts";

/** Past this many fields, outlines are hairlines: they are faster to draw, and leave room for what they hold. */
const MANY_FIELDS = 200;

export type Areas = Pick<Plan, "fields" | "obstacles" | "noGoAreas" | "scatter">;

export function paintAreas(surface: Surface, { fields, obstacles, noGoAreas, scatter }: Areas): void {
  const { context, view, colour } = surface;
  const fill = (boundary: Boundary, style: string | CanvasPattern) => {
    if (!traceBoundary(context, view, boundary)) return false;
    context.fillStyle = style;
    context.fill("evenodd");
    return true;
  };

  const outline = fields.length > MANY_FIELDS ? hairline : strokeCased;
  for (const { boundary } of fields)
    if (fill(boundary, colour("var(--map-field-fill)"))) outline(surface, "var(--map-field)", 1.5);
  for (const { boundary, kind } of obstacles)
    if (fill(boundary, colour(`var(--map-${kind}-fill)`))) hairline(surface, `var(--map-${kind})`);
  const hatch = createHatch(surface);
  for (const { boundary } of noGoAreas)
    if (fill(boundary, hatch)) strokeCased(surface, "var(--map-no-go)", 1.5);
  for (const disc of scatter) {
    const centre = toPixel(view, disc);
    traceCircle(surface, centre, pixelsApart(centre, toPixel(view, destination(disc, 90, disc.radiusM))));
    hairline(surface, "var(--map-muted)");
  }
}

function hairline({ context, colour }: Surface, cssColour: string): void {
  context.strokeStyle = colour(cssColour);
  context.lineWidth = 1;
  context.stroke();
}

function createHatch({ context, colour }: Surface): CanvasPattern {
  const tile = new OffscreenCanvas(8, 8);
  const pen = tile.getContext("2d")!;
  pen.strokeStyle = colour("var(--map-no-go)");
  pen.stroke(new Path2D("M0 8L8 0"));
  return context.createPattern(tile, "repeat")!;
}
