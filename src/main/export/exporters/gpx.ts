import type { UnitSystem } from "../../../sim/base/units.ts";
import { polygonsOf } from "../../../sim/geo/boundary.ts";
import { degrees, element, XML_DECLARATION } from "../../base/markup.ts";
import type { Exporter } from "../exporter.ts";
import { exportLayers, type ExportItem } from "../layers/layers.ts";
import { describeItem, lookNameOf, type LookName } from "../layers/looks.ts";

/** Garmin's names, which most other programs know too. */
const SYMBOLS: Partial<Record<LookName, string>> = {
  reliable: "Flag, Blue",
  marginal: "Pin, Red",
  failing: "Flag, Red",
  gateway: "Tall Tower",
};

export const exporter: Exporter = {
  label: "GPS waypoints (GPX)",
  description: "Nodes and gateways to stake out with a handheld, and the field edges",
  order: 50,
  async render(context) {
    const layers = exportLayers(context).all.filter(({ kind }) =>
      ["node", "gateway", "field"].includes(kind),
    );
    return [
      XML_DECLARATION,
      '<gpx version="1.1" creator="Loamlink" xmlns="http://www.topografix.com/GPX/1/1" xmlns:loamlink="urn:loamlink:gpx:1">',
      `<metadata>${element("name", context.site.plan.name)}</metadata>`,
      ...layers.flatMap(({ items }) => items.map((item) => waypointOrTrack(item, context.units))),
      "</gpx>\n",
    ].join("\n");
  },
};

const at = ([lon, lat]: number[]) => `lat="${degrees(lat)}" lon="${degrees(lon)}"`;

function waypointOrTrack(item: ExportItem, units: UnitSystem): string {
  const { geometry, values } = item;
  const lines = describeItem(item, units);
  const extensions = Object.entries(values)
    .filter(([key]) => !["name", "lat", "lon"].includes(key))
    .map(([key, value]) => element(`loamlink:${key}`, value));
  const content = [
    element("name", item.name),
    element("cmt", lines[0] ?? null),
    element("desc", lines.join(". ")),
    geometry.type === "Point" ? element("sym", SYMBOLS[lookNameOf(item)] ?? "Waypoint") : "",
    element("type", values.kind),
    `<extensions>${extensions.join("")}</extensions>`,
  ].join("");
  if (geometry.type === "Point") return `<wpt ${at(geometry.coordinates)}>${content}</wpt>`;
  const segments = polygonsOf(geometry)
    .flat()
    .map((ring) => `<trkseg>${ring.map((position) => `<trkpt ${at(position)}/>`).join("")}</trkseg>`);
  return `<trk>${content}${segments.join("")}</trk>`;
}
