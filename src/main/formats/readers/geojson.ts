import type { Position } from "geojson";
import { InputError, messageOf } from "../../../sim/base/errors.ts";
import type { StatedCrs } from "../features/choose-crs.ts";
import { toDatasets } from "../features/dataset.ts";
import { decimal, sourceFeature, UNREADABLE_SHAPE, type SourceFeature } from "../features/source.ts";
import { isObject, type Json } from "../json.ts";
import { checkFeatureCount, checkNesting, checkPositionCount, checkValueCount } from "../limits.ts";
import type { Reader } from "../reader.ts";
import { headText, readText } from "../text.ts";

const RECORD_SEPARATOR = "\x1e";
const GEOJSON_TYPE =
  /"type"\s*:\s*"(?:Feature(?:Collection)?|GeometryCollection|Topology)"|"geometryType"\s*:\s*"esri/;
const BARE_GEOMETRY =
  /^\{\s*"(?:type"\s*:\s*"(?:Multi)?(?:Point|LineString|Polygon)"|coordinates"|features")/;

/** RFC 7946, the `crs` member of the 2008 specification, and sequences of one feature a line (RFC 8142). */
export const reader: Reader = {
  formatName: "GeoJSON",
  recognises(fileName, head) {
    if (/\.geojson[ls]?$/i.test(fileName)) return 2;
    const text = headText(head).replace(RECORD_SEPARATOR, "").trimStart();
    return /^[[{]/.test(text) && (GEOJSON_TYPE.test(text) || BARE_GEOMETRY.test(text)) ? 2 : 0;
  },
  async read(file, context) {
    const { text, ...facts } = await readText(file, context.encoding);
    const roots = topLevelValues(text).flatMap(parseJson).filter(isObject);
    if (roots.some((root) => root.type === "Topology" || "geometryType" in root))
      throw new InputError(
        "This is TopoJSON or Esri JSON, not GeoJSON. Export it as GeoJSON or as a shapefile.",
      );
    const items = roots.flatMap((root) =>
      Array.isArray(root.features) ? (root.features as unknown[]) : [root],
    );
    checkFeatureCount(items.length);
    const features = items.map((item, at) => featureOf(isObject(item) ? item : {}, at + 1));
    return toDatasets([{ features, crs: statedCrs([roots[0], items[0]]) }], facts, context);
  },
};

/** Splits a sequence of values, and applies the limits before any of it is built in memory. */
function topLevelValues(text: string): string[] {
  const values: string[] = [];
  let [depth, start, brackets, commas, features] = [0, 0, 0, 0, 0];
  const first = text.replace(RECORD_SEPARATOR, " ").search(/\S/);
  if (text[first] !== "{" && text[first] !== "[")
    throw new InputError("This is not GeoJSON: it does not start as JSON does. Download or export it again.");
  for (let at = first; at < text.length; at++) {
    const letter = text[at];
    if (letter === '"') {
      if (text.startsWith('"Feature"', at)) checkFeatureCount(++features);
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
    } else if (letter === "[" || letter === "{") {
      if (depth === 0) start = at;
      checkNesting(++depth);
      // Each position has a bracket, and each feature a few more.
      checkPositionCount(++brackets - 6 * features);
    } else if (letter === ",") checkValueCount(++commas);
    else if ((letter === "]" || letter === "}") && --depth <= 0) {
      if (depth < 0)
        throw new InputError(
          "The JSON is damaged: it closes a bracket that was never opened. Export it again.",
        );
      checkFeatureCount(values.push(text.slice(start, at + 1)));
    }
  }
  if (depth > 0)
    throw new InputError(
      "The file is cut off before its end, as by a broken download. Download or export it again.",
    );
  return values;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      // Python writes NaN for a missing value, and hands leave a comma before a closing bracket.
      const repair = /"[^"\\]*(?:\\.[^"\\]*)*"|-?Infinity|NaN|,(?=\s*[\]}])/g;
      return JSON.parse(
        text.replace(repair, (found) => (found[0] === '"' ? found : found === "," ? "" : "null")),
      );
    } catch {
      throw new InputError(
        `The JSON is damaged (${messageOf(error).replace(/\s+/g, " ")}). Export it again.`,
      );
    }
  }
}

function statedCrs([root, first]: unknown[]): StatedCrs {
  const holders = [root, first, isObject(first) && first.geometry];
  const crs = holders.filter(isObject).find((holder) => holder.crs)?.crs;
  const { name, code, urn, href } = isObject(crs) && isObject(crs.properties) ? crs.properties : ({} as Json);
  // A linked definition is never fetched, but its address often ends in the code.
  const linked = typeof href === "string" ? /epsg\D{1,3}(?:0\/)?(\d{4,6})/i.exec(href)?.[1] : undefined;
  const declared = [crs, name, code, urn, linked].find(
    (each) => typeof each === "string" || typeof each === "number",
  );
  return declared ? { declared } : { missing: "It names no coordinate system", meansWgs84: true };
}

function featureOf(item: Json, number: number): SourceFeature {
  const properties = isObject(item.properties) ? item.properties : {};
  if (typeof item.id === "string") properties.id ??= item.id;
  const feature = sourceFeature(number, properties);
  addGeometry(feature, "geometry" in item || item.type === "Feature" ? item.geometry : item);
  return feature;
}

function addGeometry(feature: SourceFeature, geometry: unknown): void {
  if (!isObject(geometry)) return;
  const list = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    feature.fault = UNREADABLE_SHAPE;
    return [];
  };
  const number = (value: unknown) =>
    typeof value === "number" ? value : typeof value === "string" ? decimal(value) : NaN;
  const position = (value: unknown): Position => [number(list(value)[0]), number(list(value)[1])];
  const line = (value: unknown) => list(value).map(position);

  const type = typeof geometry.type === "string" ? geometry.type.toLowerCase() : "";
  if (type === "geometrycollection")
    return list(geometry.geometries).forEach((part) => addGeometry(feature, part));
  for (const part of type.startsWith("multi") ? list(geometry.coordinates) : [geometry.coordinates]) {
    if (type.endsWith("point")) feature.points.push(position(part));
    else if (type.endsWith("linestring")) feature.lines.push(line(part));
    else if (type.endsWith("polygon")) feature.polygons.push(list(part).map(line));
    else feature.fault = "its geometry is of no kind that GeoJSON has";
  }
}
