import { createCanvas, Path2D } from "@napi-rs/canvas";
import type { Progress } from "../../../sim/base/errors.ts";
import { clamp } from "../../../sim/base/numbers.ts";
import { computeCoverage, type Coverage } from "../../../sim/coverage/coverage.ts";
import { coverageGrid, DRAFT_CELLS, MAP_CELLS, MAX_RADIUS_M } from "../../../sim/coverage/grid.ts";
import { usualProbe } from "../../../sim/coverage/probe.ts";
import { layerClasses } from "../../../sim/display/coverage-layers.ts";
import { coveragePicture } from "../../../sim/display/coverage-picture.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import { widened } from "../../../sim/geo/tiles.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { rightHanded } from "../../formats/features/rings.ts";
import type { Findings } from "../findings.ts";
import { DENSITY, extentOf, type Frame } from "./frame.ts";
import { canvasOf, outlineOf, type Pen } from "./pen.ts";

/** Cells × gateways. */
const MAX_LINKS = 1e6;
/** Rows of latitude are not evenly spaced on the map, so the picture is laid down in strips. */
const STRIPS = 16;

/** The link margin over the fields, or without any, around the plan. Null if it would mean nothing. */
export function coverageOf(
  { site, plan, problems }: Pick<Findings, "site" | "plan" | "problems">,
  progress: Progress,
): Coverage | null {
  if (problems.some(({ severity, code }) => severity === "error" && code !== "noNode")) return null;
  const maxCells = clamp(MAX_LINKS / plan.gateways.length, DRAFT_CELLS, MAP_CELLS);
  const extent = extentOf(plan);
  const { distanceM } = course(
    { lat: extent.south, lon: extent.west },
    { lat: extent.north, lon: extent.east },
  );
  const reachM = Math.min(MAX_RADIUS_M, distanceM);
  const around = { radiusM: Math.min(MAX_RADIUS_M, 3 * reachM), within: widened(extent, 0.75 * reachM) };
  const grid = coverageGrid(plan, { maxCells, ...(plan.fields.length === 0 && around) });
  const query = { grid, layer: "margin" as const, probe: usualProbe(plan) };
  return computeCoverage(site, query, (fraction) => progress(fraction, "Mapping the coverage"));
}

/** Colours the coverage once, and gives a function that lays it on a map. */
export function coveragePainter(coverage: Coverage, plan: Plan) {
  const { bounds, width, height, rgba } = coveragePicture(coverage, layerClasses("margin", plan), 2e6);
  const cells = canvasOf(rgba, width, height);
  // Cells step along a field's edge. Spread by one cell and cut at the outline, they meet it cleanly.
  const spread = createCanvas(width, height);
  const spreader = spread.getContext("2d");
  const step = width / coverage.grid.width;
  for (const across of [-step, step])
    for (const down of [-step, step]) spreader.drawImage(cells, across, down);
  spreader.drawImage(cells, 0, 0);

  return (pen: Pen, frame: Frame, opacity: number): void => {
    pen.save();
    if (plan.fields.length > 0) {
      const land = new Path2D();
      for (const { boundary } of plan.fields) land.addPath(outlineOf(frame, rightHanded(boundary)));
      pen.clip(land);
    }
    pen.globalAlpha = opacity;
    const [left, right] = [bounds.west, bounds.east].map((lon) => frame.toPixel({ lat: 0, lon }).x);
    const yAt = (share: number) => {
      const { y } = frame.toPixel({ lat: bounds.north - share * (bounds.north - bounds.south), lon: 0 });
      return Math.round(y * DENSITY) / DENSITY;
    };
    const rows = height / STRIPS;
    for (let strip = 0; strip < STRIPS; strip++) {
      const [top, bottom] = [yAt(strip / STRIPS), yAt((strip + 1) / STRIPS)];
      pen.drawImage(spread, 0, strip * rows, width, rows, left, top, right - left, bottom - top);
    }
    pen.restore();
  };
}
