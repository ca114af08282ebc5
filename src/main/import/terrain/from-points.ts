import { formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { ROUGH_NOISE_M } from "../../../sim/geo/surface/noise.ts";
import { surfaceFromPoints, type Surface } from "../../../sim/geo/surface/surface.ts";
import { overlap } from "../../../sim/geo/tiles.ts";
import { Terrain } from "../../../sim/link/path/terrain.ts";
import { baseName } from "../../formats/companions.ts";
import { WGS84 } from "../../formats/crs.ts";
import { boundsOfRaster } from "../../formats/raster/placement.ts";
import { missNotes, stageTerrain } from "../../formats/raster/terrain.ts";
import type { Dataset } from "../../formats/reader.ts";
import { addAsset } from "../assets.ts";
import type { Converted, ImportContext, Records } from "../importer.ts";
import { readPoints } from "./read-points.ts";

/** Smaller shifts are not worth a word. */
const MIN_NOTED_SHIFT_M = 0.03;

const metres = (lengthM: number) => `${formatNumber(lengthM, lengthM < 1 ? 2 : 1)} m`;

export async function terrainFromPoints(
  part: Records | Dataset<"pointCloud">,
  context: ImportContext,
): Promise<Converted> {
  const points = await (part.type === "records"
    ? readPoints(part, () => [part.rows], context)
    : readPoints(part.sample, part.batches, context));
  const surface = surfaceFromPoints(points, (share, text) => context.progress(0.5 + share / 2, text));
  const name = baseName(context.file.name) + (part.layer ? ` (${part.layer})` : "");
  const grid = { id: "", name, crs: WGS84.definition, ...surface.grid, noiseM: surface.noiseM };
  const bounds = boundsOfRaster(grid, WGS84);

  const terrain = new Terrain([grid]);
  const others = context.project.assets.filter(
    (asset) => asset.kind === "terrain" && asset.name !== name && overlap(asset.bounds, bounds),
  );
  const inGaps =
    others.length > 0 ? [] : context.plan.gateways.filter((gateway) => !terrain.rasterAt(gateway));
  const texts = [
    ...describe(surface),
    ...missNotes(bounds, context.siteBounds).map(({ text }) => text),
    inGaps.length > 0 &&
      `There is no terrain under ${listed(inGaps.map((gateway) => gateway.name))}, so links from there are not sure.`,
    others.length > 0 &&
      `It overlaps ${listed(others.map((asset) => asset.name))}. The one with the smaller cells counts, so remove the worse.`,
  ];
  for (const text of texts) if (text) context.note("", text);

  const converted = addAsset(stageTerrain({ grid, bounds, attribution: "" }, context.scratchDir), context);
  return {
    ...converted,
    summary: `terrain from ${counted(points.lon.length, "point")}, in cells of ${metres(surface.cellM)}`,
  };
}

function describe({
  spacingM,
  noiseM,
  passes,
  largestShiftM,
  lagM,
  spikes,
  strays,
}: Surface): (string | false)[] {
  return [
    `Its ${passes > 0 ? "passes" : "points"} lie about ${metres(spacingM)} apart. The terrain reaches twice that beyond them, and the rest is a gap.`,
    spikes > 0 && `Dropped ${counted(spikes, "spike")}.`,
    strays > 0 && `Dropped ${counted(strays, "point")} far from any other.`,
    Math.abs(lagM) > 1 &&
      `Moved the heights ${metres(Math.abs(lagM))} along their passes, to where the antenna seems to have been.`,
    largestShiftM > MIN_NOTED_SHIFT_M &&
      `Levelled the passes against each other, by up to ${metres(largestShiftM)}.`,
    `Its heights are good to about ${metres(noiseM)}${noiseM > ROUGH_NOISE_M ? ", which is too rough to plan on. Use an RTK log or lidar if there is one" : ""}.`,
  ];
}
