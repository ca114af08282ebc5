import type { Point } from "geojson";
import { conditionOf } from "../../../sim/display/status.ts";
import { areaM2, type Boundary } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import type { SimulationResult } from "../../../sim/network/result.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { scatterNodes } from "../../../sim/plan/scatter.ts";
import { rightHanded } from "../../formats/features/rings.ts";
import { evaluateForExport, type ExportContext } from "../../report/context.ts";
import {
  FIELD_COLUMNS,
  GATEWAY_COLUMNS,
  KIND,
  NO_GO_COLUMNS,
  NODE_COLUMNS,
  OBSTACLE_COLUMNS,
  SITE_COLUMNS,
  type Column,
} from "./columns.ts";

export type Value = string | number | boolean | null;
export type Kind = "node" | "gateway" | "site" | "field" | "obstacle" | "no-go area";

export interface ExportItem {
  name: string;
  geometry: Point | Boundary;
  /** By the layer's column keys, in their order. */
  values: Record<string, Value>;
}

export interface ExportLayer {
  kind: Kind;
  title: string;
  columns: Column[];
  items: ExportItem[];
}

export interface ExportLayers {
  nodes: ExportLayer;
  gateways: ExportLayer;
  /** The nodes, and every other layer that has something in it. */
  all: ExportLayer[];
  result: SimulationResult | null;
}

/** The plan as layers, with results computed now. A plan that cannot be simulated is exported without them. */
export function exportLayers(context: ExportContext): ExportLayers {
  const { plan } = context.site;
  const { result } = evaluateForExport(context);
  const nodes = layerOf("node", "Nodes", NODE_COLUMNS, nodeRecords(plan, result));
  const gateways = layerOf(
    "gateway",
    "Gateways",
    GATEWAY_COLUMNS,
    plan.gateways.map((gateway, at) => ({ ...gateway, nodesServed: result?.gateways[at].nodes })),
  );
  const others = [
    gateways,
    layerOf("site", "Sites", SITE_COLUMNS, plan.sites),
    layerOf(
      "field",
      "Fields",
      FIELD_COLUMNS,
      plan.fields.map((field) => ({ ...field, areaHa: areaM2(field.boundary) / 1e4 })),
    ),
    layerOf(
      "obstacle",
      "Obstacles",
      OBSTACLE_COLUMNS,
      plan.obstacles.map((each) => ({ ...each, obstacleKind: each.kind })),
    ),
    layerOf("no-go area", "No-go areas", NO_GO_COLUMNS, plan.noGoAreas),
  ];
  return { nodes, gateways, all: [nodes, ...others.filter(({ items }) => items.length > 0)], result };
}

function nodeRecords(plan: Plan, result: SimulationResult | null) {
  const { fields } = new SiteSoils(plan);
  return [...plan.nodes, ...(result ? scatterNodes(plan) : [])].map((node, at) => ({
    ...result?.nodes[at],
    ...node,
    sfUsed: result?.nodes[at].sf,
    txUsedDbm: result?.nodes[at].txDbm,
    simulatedIn: result && conditionOf(plan),
    inField: fields.at(node)?.name,
  }));
}

type Located = { name: string } & (LatLon | { boundary: Boundary });

function layerOf(kind: Kind, title: string, own: Column[], records: Located[]): ExportLayer {
  const items = records.map((record): ExportItem => {
    const values = Object.fromEntries(
      own.map((column) => [column.key, valueOf(Reflect.get(record, column.key), column)]),
    );
    const geometry: ExportItem["geometry"] =
      "boundary" in record
        ? rightHanded(record.boundary)
        : { type: "Point", coordinates: [record.lon, record.lat] };
    return { name: record.name, geometry, values: { ...values, kind } };
  });
  return { kind, title, columns: [...own, KIND], items };
}

function valueOf(value: Value | undefined, { type }: Column): Value {
  if (value == null || (typeof value === "number" && !Number.isFinite(value))) return null;
  return type === "text" ? String(value) : value;
}
