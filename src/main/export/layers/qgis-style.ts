import { STATUS_LABELS } from "../../../sim/display/status.ts";
import { NODE_STATUSES } from "../../../sim/link/status.ts";
import { escapeXml } from "../../base/markup.ts";
import type { ExportLayer } from "./layers.ts";
import { AREA_OPACITY, LOOKS, type Look } from "./looks.ts";
import { qgisForm } from "./qgis-form.ts";

const QGIS_SHAPES = {
  circle: "circle",
  triangle: "triangle",
  cross: "cross_fill",
  star: "star",
  square: "square",
};
const NODE_CLASSES = [
  ...NODE_STATUSES.map((status) => [status, STATUS_LABELS[status], LOOKS[status]] as const),
  ["", "No result", LOOKS.node],
] as const;

const NODE_CLASS = `if("tested" = 'notHeard', 'failing', "status")`;

const LABELS = `<labeling type="simple"><settings><text-style fieldName="name" isExpression="0" fontSize="9" textColor="30,30,30,255"><text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/></text-style><placement placement="0" dist="2"/></settings></labeling>`;

/** A layer's default style, as the QML that QGIS keeps in a GeoPackage's `layer_styles` table. */
export function qgisStyle(layer: ExportLayer, gateways: readonly string[]): string {
  const { kind } = layer;
  const categories = NODE_CLASSES.map(
    ([value, label], at) => `<category value="${value}" label="${label}" symbol="${at}" render="true"/>`,
  );
  const symbols = NODE_CLASSES.map(([, , look], at) => symbol(look, at));
  const renderer =
    kind === "node"
      ? `<renderer-v2 type="categorizedSymbol" attr="${escapeXml(NODE_CLASS)}"><categories>${categories.join("")}</categories><symbols>${symbols.join("")}</symbols></renderer-v2>`
      : `<renderer-v2 type="singleSymbol"><symbols>${symbol(LOOKS[kind], 0)}</symbols></renderer-v2>`;
  return `<qgis version="3.22" labelsEnabled="1">${renderer}${LABELS}${qgisForm(layer, gateways)}</qgis>`;
}

function symbol({ colour, shape }: Look, index: number): string {
  const rgb = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)).join(",");
  const options = shape
    ? {
        name: QGIS_SHAPES[shape],
        color: `${rgb},255`,
        outline_color: "255,255,255,255",
        size: shape === "star" ? 6 : 3.4,
        angle: shape === "cross" ? 45 : 0,
      }
    : {
        style: "solid",
        color: `${rgb},${Math.round(255 * AREA_OPACITY)}`,
        outline_color: `${rgb},255`,
        outline_width: 0.5,
      };
  const map = Object.entries(options).map(
    ([name, value]) => `<Option type="QString" name="${name}" value="${value}"/>`,
  );
  const [type, layerClass] = shape ? ["marker", "SimpleMarker"] : ["fill", "SimpleFill"];
  return `<symbol type="${type}" name="${index}" alpha="1"><layer class="${layerClass}" enabled="1"><Option type="Map">${map.join("")}</Option></layer></symbol>`;
}
