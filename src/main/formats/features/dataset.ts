import type { Geometry, Position } from "geojson";
import { InputError } from "../../../sim/base/errors.ts";
import { sumOf } from "../../../sim/base/statistics.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { boundaryOf } from "../../../sim/geo/boundary.ts";
import { positionFault } from "../../../sim/geo/coordinates.ts";
import type { Crs } from "../crs.ts";
import { checkFeatureCount, checkPositionCount } from "../limits.ts";
import type { Dataset, Note, ReadContext } from "../reader.ts";
import { chooseCrs, type StatedCrs } from "./choose-crs.ts";
import { loopsOf } from "./loops.ts";
import { closeRing, nestRings } from "./rings.ts";
import { runsOf, UNREADABLE_SHAPE, whereIs, type SourceFeature } from "./source.ts";

/** The one reason for skipping a feature that is no error in the file. */
const NO_SHAPE = "it has no position or shape";

export interface SourceLayer {
  name?: string;
  features: SourceFeature[];
  crs: StatedCrs;
}

/** What holds for the whole file. */
export interface FileFacts {
  notes?: Note[];
  encoding?: string;
}

/**
 * What every geographic reader ends with: layers become two-dimensional features on WGS 84, each with its
 * number in the file as its `id`. What cannot be used is noted, and a file with nothing to use is refused.
 */
export async function toDatasets(
  layers: SourceLayer[],
  { notes = [], encoding }: FileFacts,
  context: ReadContext,
): Promise<Dataset<"features">[]> {
  checkFeatureCount(sumOf(layers, (layer) => layer.features.length));
  let positions = 0;
  for (const feature of layers.flatMap((layer) => layer.features)) {
    const runs = runsOf(feature);
    const count = sumOf(runs, (run) => run.length);
    checkPositionCount((positions += count));
    if (!runs.every((run) => run.every(isPosition))) feature.fault ??= UNREADABLE_SHAPE;
    if (count === 0) feature.fault ??= NO_SHAPE;
  }

  const all = [];
  for (const layer of layers) all.push(await toDataset(layer, context));
  const datasets = all.filter(({ features }) => features.length > 0);
  const loose = [
    ...notes,
    ...all.filter(({ features }) => features.length === 0).flatMap((empty) => empty.notes),
  ];
  if (datasets.length === 0) {
    const reasons = loose.slice(0, 3).map(({ where, text }) => (where ? ` ${where}: ${text}` : ` ${text}`));
    throw new InputError(`It holds no points, lines or polygons that can be used.${reasons.join("")}`);
  }
  datasets[0].notes = [...loose, ...datasets[0].notes];
  return datasets.map((dataset) => ({ ...dataset, encoding }));
}

const isPosition = (position: Position) => Number.isFinite(position[0]) && Number.isFinite(position[1]);

async function toDataset(layer: SourceLayer, context: ReadContext): Promise<Dataset<"features">> {
  const dataset: Dataset<"features"> = { type: "features", layer: layer.name, features: [], notes: [] };
  const usable = layer.features.filter((feature) => !feature.fault);
  if (usable.length > 0) {
    const { crs, notes } = await chooseCrs(usable, layer.crs, context.crs);
    const remarks = new Remarks();
    for (const [at, feature] of usable.entries()) {
      if (at % 500 === 0) context.progress(at / usable.length, "Placing features");
      const stated = runsOf(feature);
      if (!project(feature, crs)) feature.fault = explainMisplacement(stated, crs);
      else {
        const geometry = geometryOf(feature, remarks);
        dataset.features.push({
          type: "Feature",
          id: feature.number,
          properties: feature.properties,
          geometry,
          ...(feature.polygons.length === 0 &&
            /Polygon/.test(geometry.type) && {
              line: { type: "MultiLineString", coordinates: feature.lines },
            }),
        });
      }
    }
    Object.assign(dataset, { crs: crs.name, notes: [...notes, ...remarks.notes()] });
  }
  for (const feature of layer.features) {
    const { fault } = feature;
    if (fault)
      dataset.notes.push({
        where: whereIs(feature),
        text: `Skipped: ${fault}.`,
        ...(fault !== NO_SHAPE && { fault }),
      });
  }
  return dataset;
}

function explainMisplacement(runs: Position[][], crs: Crs): string {
  const [x, y] = runs.flat().find((position) => !isPosition(crs.toWgs84(position[0], position[1])))!;
  return (
    (crs.geographic && positionFault({ lat: y, lon: x })) || `${x}, ${y} is not a position in ${crs.name}`
  );
}

function project(feature: SourceFeature, crs: Crs): boolean {
  const convert = (run: Position[]) => run.map((position) => crs.toWgs84(position[0], position[1]));
  const filled = (runs: Position[][]) => runs.filter((run) => run.length > 0).map(convert);
  feature.points = convert(feature.points);
  feature.lines = filled(feature.lines);
  feature.polygons = feature.polygons.map(filled).filter((rings) => rings.length > 0);
  return runsOf(feature).every((run) => run.every(isPosition));
}

/** A feature of mixed parts is its largest kind: the point beside a polygon only carries its label. */
function geometryOf(feature: SourceFeature, remarks: Remarks): Geometry {
  const { points } = feature;
  let { lines } = feature;
  let polygons = feature.polygons.map((rings) => rings.map(closeRing));
  const loops = polygons.length === 0 && lines.length > 0 && loopsOf(lines, feature.walked ?? false);
  if (loops) {
    [polygons, lines] = [nestRings(loops.map(({ ring }) => ring)), []];
    const gapM = Math.round(loops.reduce((widest, loop) => Math.max(widest, loop.gapM), 0));
    const kind = feature.walked ? "track" : "line";
    remarks.add(
      feature,
      gapM > 0
        ? `A ${kind} that ends ${gapM} m from its start was closed and taken as a boundary.`
        : `A closed ${kind} was taken as a boundary.`,
    );
  }
  if ([points, lines, polygons].filter((parts) => parts.length > 0).length > 1)
    remarks.add(
      feature,
      `Of its mixed parts, only the ${polygons.length > 0 ? "polygons" : "lines"} were kept.`,
    );

  const boundary = boundaryOf(polygons);
  if (boundary) return boundary;
  if (lines.length > 1) return { type: "MultiLineString", coordinates: lines };
  if (lines.length > 0) return { type: "LineString", coordinates: lines[0] };
  return points.length > 1
    ? { type: "MultiPoint", coordinates: points }
    : { type: "Point", coordinates: points[0] };
}

/** Gathers what is said of many features into one note. */
class Remarks {
  #features = new Map<string, SourceFeature[]>();

  add(feature: SourceFeature, text: string): void {
    if (!this.#features.get(text)?.push(feature)) this.#features.set(text, [feature]);
  }

  notes(): Note[] {
    return [...this.#features].map(([text, features]) => ({
      where:
        features.length === 1
          ? whereIs(features[0])
          : `${counted(features.length, "feature")} (${listed(features.map(({ number }) => String(number)))})`,
      text,
    }));
  }
}
