import type { Position } from "geojson";
import { decimal, sourceFeature, type SourceFeature } from "../features/source.ts";
import { childNamed, childrenNamed, leavesOf, textOf, unescapeXml, type XmlElement } from "../xml.ts";

export function placemarkFeature(placemark: XmlElement, number: number): SourceFeature {
  const feature = sourceFeature(number, propertiesOf(placemark));
  addGeometries(feature, placemark);
  return feature;
}

function addGeometries(feature: SourceFeature, parent: XmlElement): void {
  for (const element of parent.children) {
    switch (element.name) {
      case "Point":
        feature.points.push(...positionsIn(element).slice(0, 1));
        break;
      case "LineString":
        feature.lines.push(positionsIn(element));
        break;
      case "LinearRing":
        feature.polygons.push([positionsIn(element)]);
        break;
      case "Polygon": {
        const [outlines, holes] = ["outerBoundaryIs", "innerBoundaryIs"].map((side) =>
          childrenNamed(element, side).flatMap((each) => childrenNamed(each, "LinearRing").map(positionsIn)),
        );
        if (outlines[0]?.length) feature.polygons.push([outlines[0], ...holes]);
        break;
      }
      case "Track":
        feature.walked = true;
        feature.lines.push(
          childrenNamed(element, "coord")
            .filter(({ text }) => text.trim())
            .map(({ text }) =>
              text
                .trim()
                .split(/[\s,]+/, 2)
                .map(decimal),
            ),
        );
        break;
      case "MultiGeometry":
      case "MultiTrack":
        addGeometries(feature, element);
    }
  }
}

/** KML wants "lon,lat,height" with spaces only between positions. Google Earth takes them anywhere, or nowhere. */
function positionsIn(geometry: XmlElement): Position[] {
  const text = textOf(geometry, "coordinates");
  if (!text) return [];
  const tuples = text.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").replace(/,$/, "").split(" ");
  return tuples.flatMap((tuple) => {
    const numbers = tuple.split(",").map(decimal);
    return numbers.length <= 3 || hasExtraNumbers(tuple, numbers)
      ? [numbers.slice(0, 3)]
      : runTogether(numbers);
  });
}

/** Some programs add a time or an accuracy. Decimal commas also give four numbers, but without any point. */
function hasExtraNumbers(tuple: string, numbers: number[]): boolean {
  const areTwoPositions = [0, 1].every((axis) => Math.abs(numbers[axis] - numbers[axis + 2]) < 0.5);
  return numbers.length < 6 && /^[^,]*\.[^,]*,|^[^,]*,[^,]*\./.test(tuple) && !areTwoPositions;
}

/** Positions with only commas between them. Decimal commas look much the same, but do not stay in one place. */
function runTogether(numbers: number[]): Position[] {
  const stride = [3, 2].find(
    (each) =>
      numbers.length % each === 0 &&
      numbers.every(
        (value, at) => at < each || at % each === 2 || Math.abs(value - numbers[at - each]) < 0.5,
      ),
  );
  if (!stride) return [[NaN, NaN]];
  return Array.from({ length: numbers.length / stride }, (_, at) =>
    numbers.slice(at * stride, at * stride + 2),
  );
}

function propertiesOf(placemark: XmlElement): Record<string, unknown> {
  const data = childNamed(placemark, "ExtendedData")?.children ?? [];
  const extended = data.flatMap((element): [string, string][] => {
    if (element.name === "Data") return [[element.attributes.name ?? "", textOf(element, "value") ?? ""]];
    const leaves = element.children.length > 0 ? leavesOf(element) : [element];
    return leaves.map((leaf) => [leaf.attributes.name ?? leaf.name, leaf.text.trim()]);
  });
  const html = textOf(placemark, "description") ?? "";
  const table = extended.length > 0 ? [] : tableIn(html);
  const description = table.length > 0 ? "" : plainText(html);
  const name = textOf(placemark, "name") ?? "";
  const entries = [["name", name], ...table, ...extended, ["description", description], ["name", name]];
  return Object.fromEntries(entries.filter(([key, value]) => key && value));
}

/** ArcGIS and farm programs put a feature's attributes in its description, as a table of two columns. */
function tableIn(html: string): string[][] {
  return html
    .split(/<tr\b/i)
    .map((row) => row.split(/<t[dh]\b[^<>]*>/i).slice(1))
    .filter((cells) => cells.length === 2)
    .map((cells) => cells.map((cell) => plainText(cell).replace(/^<Null>$/, "")));
}

function plainText(html: string): string {
  return unescapeXml(
    html.replace(/<(?:br|\/p|\/div)\b[^<>]*>/gi, "\n").replace(/<\/?[a-z][^<>]*>/gi, ""),
  ).trim();
}
