import type { UnitSystem } from "../../../sim/base/units.ts";
import { polygonsOf } from "../../../sim/geo/boundary.ts";
import { degrees, element, escapeXml, XML_DECLARATION } from "../../base/markup.ts";
import type { ExportItem, ExportLayer } from "./layers.ts";
import { AREA_OPACITY, describeItem, lookNameOf, LOOKS, type Look } from "./looks.ts";

/** Google Earth's own white icons, which take any colour. */
const ICONS = {
  circle: "shaded_dot",
  triangle: "triangle",
  cross: "cross-hairs",
  star: "star",
  square: "square",
};

/** `extras` are further elements of the document, such as an overlay. */
export function writeKml(
  name: string,
  layers: readonly ExportLayer[],
  units: UnitSystem,
  extras: string[] = [],
): string {
  const folders = layers.flatMap(({ title, items }) => [
    `<Folder>${element("name", title)}`,
    ...items.map((item) => placemark(item, units)),
    "</Folder>",
  ]);
  return [
    XML_DECLARATION,
    '<kml xmlns="http://www.opengis.net/kml/2.2">',
    `<Document>${element("name", name)}`,
    ...Object.entries(LOOKS).map(([lookName, look]) => style(lookName, look)),
    ...folders,
    ...extras,
    "</Document>",
    "</kml>\n",
  ].join("\n");
}

const styleId = (lookName: string) => lookName.replaceAll(" ", "-");

function style(name: string, { colour, shape }: Look): string {
  const abgr = (opacity: number) =>
    element(
      "color",
      Math.round(255 * opacity).toString(16) + colour.slice(5, 7) + colour.slice(3, 5) + colour.slice(1, 3),
    );
  const drawing = shape
    ? `<IconStyle>${abgr(1)}<Icon><href>http://maps.google.com/mapfiles/kml/shapes/${ICONS[shape]}.png</href></Icon></IconStyle><LabelStyle><scale>0.8</scale></LabelStyle>`
    : `<LineStyle>${abgr(1)}<width>2</width></LineStyle><PolyStyle>${abgr(AREA_OPACITY)}</PolyStyle>`;
  // The usual balloon would show the name and the data as HTML. This one shows only the escaped description.
  return `<Style id="${styleId(name)}">${drawing}<BalloonStyle><text>$[description]</text></BalloonStyle></Style>`;
}

function placemark(item: ExportItem, units: UnitSystem): string {
  const html = [`<b>${escapeXml(item.name)}</b>`, ...describeItem(item, units).map(escapeXml)].join("<br/>");
  const data = Object.entries(item.values)
    .filter(([key, value]) => value !== null && key !== "name")
    .map(([key, value]) => `<Data name="${key}">${element("value", value)}</Data>`);
  return [
    `<Placemark>${element("name", item.name)}<Snippet maxLines="0"/>${element("description", html)}`,
    `<styleUrl>#${styleId(lookNameOf(item))}</styleUrl><ExtendedData>${data.join("")}</ExtendedData>`,
    `${geometryOf(item)}</Placemark>`,
  ].join("");
}

function geometryOf({ geometry }: ExportItem): string {
  const coordinates = (run: number[][]) =>
    element("coordinates", run.map((position) => position.map(degrees).join(",")).join(" "));
  if (geometry.type === "Point") return `<Point>${coordinates([geometry.coordinates])}</Point>`;
  const polygons = polygonsOf(geometry).map((rings) => {
    const sides = rings.map((ring, at) => {
      const side = at === 0 ? "outerBoundaryIs" : "innerBoundaryIs";
      return `<${side}><LinearRing>${coordinates(ring)}</LinearRing></${side}>`;
    });
    return `<Polygon><tessellate>1</tessellate>${sides.join("")}</Polygon>`;
  });
  return polygons.length > 1 ? `<MultiGeometry>${polygons.join("")}</MultiGeometry>` : polygons[0];
}
