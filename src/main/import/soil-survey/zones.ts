import { InputError } from "../../../sim/base/errors.ts";
import { sumOf } from "../../../sim/base/statistics.ts";
import { formatArea, formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { areaM2, boundsOf, type Boundary, type Bounds } from "../../../sim/geo/boundary.ts";
import { overlap } from "../../../sim/geo/tiles.ts";
import { ask } from "../../formats/choices.ts";
import { boundsOfRaster } from "../../formats/raster/placement.ts";
import { missNotes } from "../../formats/raster/terrain.ts";
import type { Dataset } from "../../formats/reader.ts";
import type { MappedArea } from "../../formats/soil-survey/survey.ts";
import type { Converted, ImportContext } from "../importer.ts";
import { merge } from "../merge.ts";
import { pointAreas, rasterAreas } from "./grid-areas.ts";
import { boxOf, boxPolygon, clipToLand, joinByUnit, landOf } from "./land.ts";
import { hasTexture, layersOf } from "./layers.ts";

/** With no fields, a survey is taken whole only up to this size. */
const MAX_WHOLE_M2 = 200e6;
/** Bedrock and other layers with no texture matter down to the depth of the deepest nodes. */
const MAX_NOTABLE_DEPTH_CM = 150;

export async function zonesOfMap(
  { bounds, areasNear }: Dataset<"soilMap">,
  context: ImportContext,
): Promise<Converted> {
  return zonesWithin(bounds, areasNear, context);
}

export function zonesOfRasters(rasters: Dataset<"soilRaster">[], context: ImportContext): Promise<Converted> {
  return zonesWithin(
    boundsOfRaster(rasters[0].placement, rasters[0].system),
    (boxes) => rasterAreas(rasters, boxes),
    context,
  );
}

export function zonesOfPoints(points: Dataset<"soilPoint">[], context: ImportContext): Converted {
  const { fields } = context.plan;
  const areas = pointAreas(points, fields);
  const { lat, lon } = points[0].position;
  if (areas.length === 0) throw missError({ west: lon, east: lon, south: lat, north: lat }, context);
  if (fields.length === 0)
    context.note("", "The plan has no fields yet, so it covers only the 250 m around its place.");
  return storeZones(
    areas,
    fields.map(({ boundary }) => boundary),
    context,
  );
}

async function zonesWithin(
  bounds: Bounds,
  areasNear: (boxes: Bounds[]) => MappedArea[] | Promise<MappedArea[]>,
  context: ImportContext,
): Promise<Converted> {
  const land = landOf(context.plan);
  if (land.length === 0) {
    askForArea(bounds, context);
    return storeZones(await areasNear([bounds]), [], context);
  }
  const areas = clipToLand(await areasNear(land.map(boxOf)), land, context.progress);
  if (areas.length === 0) throw missError(bounds, context);
  return storeZones(areas, land, context);
}

function askForArea(bounds: Bounds, context: ImportContext): void {
  const why =
    "A soil survey is cut to the fields, and the plan has none. Draw or import the fields first, or with it.";
  const wholeM2 = areaM2(boxPolygon(bounds));
  if (wholeM2 > MAX_WHOLE_M2) throw new InputError(`${why} Its whole area is too large to keep.`);
  ask(context, {
    key: "area",
    label: "Area to keep",
    options: [{ value: "all", label: "All of it" }],
    why: `${why} Or keep its whole area.`,
  });
}

function missError(bounds: Bounds, { siteBounds }: ImportContext): InputError {
  return new InputError(
    missNotes(bounds, siteBounds)[0]?.text ??
      "It misses the fields. Check that it is the survey of this area.",
  );
}

/** Adds a zone for each map unit, and a soil for each that has one. */
function storeZones(areas: MappedArea[], land: Boundary[], context: ImportContext): Converted {
  const units = joinByUnit(areas).map((area) => ({
    ...area,
    ...area.unit,
    layers: layersOf(area.unit.horizons),
  }));
  const withSoil = units.filter(({ layers }) => layers.length > 0);
  const names = (some: typeof units) =>
    listed(
      some.map(({ name }) => name),
      5,
    );
  if (withSoil.length === 0)
    throw new InputError(
      `It gives no sand or clay for this place (${names(units)}). Surveys leave out water, towns and bare rock.`,
    );

  const soils = merge(
    "soils",
    withSoil.map(({ name, layers, source }) => ({
      where: "",
      name,
      values: { layers, origin: "survey" as const, source },
    })),
    "Soil ",
    context,
  );
  const soilNames = new Map(withSoil.map((unit, at) => [unit, soils.names[at]]));
  const zones = merge(
    "zones",
    units.map((unit) => ({
      where: "",
      name: unit.name,
      values: { soil: soilNames.get(unit) ?? null, boundary: unit.boundary },
    })),
    "Zone ",
    context,
  );

  const note = (some: typeof units, text: string) =>
    some.length > 0 && context.note("", `${text}: ${names(some)}.`);
  const bare = units.filter(({ layers }) => layers.length === 0);
  note(
    bare,
    `It describes no soil on ${formatArea(sumOf(bare, (unit) => unit.areaM2))}, where a node would take its field's`,
  );
  for (const { name, horizons } of withSoil)
    for (const horizon of horizons.filter((each) => !hasTexture(each) && each.topCm < MAX_NOTABLE_DEPTH_CM))
      context.note(
        name,
        /^\d*(?:R|Cr)/.test(horizon.name ?? "")
          ? `Bedrock from ${horizon.topCm} cm. The soil above it is used for all depths.`
          : `No texture from ${horizon.topCm} to ${horizon.bottomCm} cm, so the next layer stands in.`,
      );
  note(
    withSoil.filter(({ sharePct = 100 }) => sharePct < 50),
    "The soil that was taken makes up less than half of",
  );
  const isEstimated = (key: "sandPct" | "clayPct") =>
    withSoil.filter(({ layers }) => layers.some(({ estimated }) => estimated.includes(key)));
  note(isEstimated("clayPct"), "It gives no clay, which matters most, so that is estimated for");
  note(isEstimated("sandPct"), "It gives no sand, so that is estimated for");

  const own = new Set(zones.names);
  const box = boundsOf(units)!;
  const earlier = context.plan.zones.filter(
    ({ name, soil, boundary }) => soil && !own.has(name) && overlap(boxOf(boundary), box),
  );
  if (earlier.length > 0)
    context.note(
      "",
      `The plan has ${counted(earlier.length, "zone")} here already. Where zones overlap the earlier counts, so remove any that this should replace.`,
    );

  const coveredM2 = sumOf(units, (unit) => unit.areaM2);
  const missingShare = 1 - coveredM2 / sumOf(land, areaM2);
  if (missingShare > 0.005)
    context.note("", `It leaves out ${formatNumber(100 * missingShare)}% of the fields' area.`);
  return {
    summary: `${zones.summary} with ${counted(withSoil.length, "soil")}`,
    areaM2: coveredM2,
    changes: [...soils.changes, ...zones.changes],
    places: units.map(({ boundary }) => boundary),
  };
}
