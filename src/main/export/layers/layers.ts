import type { Point } from "geojson";
import { conditionOf } from "../../../sim/display/status.ts";
import { areaM2, type Boundary } from "../../../sim/geo/boundary.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import type { Item, PlanNode } from "../../../sim/plan/plan.ts";
import { scatterNodes } from "../../../sim/plan/scatter.ts";
import type { Evaluation } from "../../../sim/results/evaluate.ts";
import { rightHanded } from "../../formats/features/rings.ts";
import {
  shapeDigest,
  storedValues,
  valueOf,
  writeBaseline,
  type Values,
} from "../../formats/own-export/baseline.ts";
import {
  BASELINE,
  columnsOf,
  KIND,
  LAYERS,
  type Column,
  type LayerName,
} from "../../formats/own-export/columns.ts";
import { evaluateForExport, type ExportContext } from "../../report/context.ts";

export type Kind = (typeof LAYERS)[LayerName]["kind"];

export interface ExportItem {
  name: string;
  geometry: Point | Boundary;
  /** By the layer's column keys, in their order. */
  values: Values;
}

export interface ExportLayer {
  kind: Kind;
  title: string;
  columns: Column[];
  items: ExportItem[];
}

export interface ExportLayers extends Evaluation {
  nodes: ExportLayer;
  gateways: ExportLayer;
  /** The nodes, and every other layer that has something in it. */
  all: ExportLayer[];
}

/**
 * The plan as layers, with results computed now. A plan that cannot be simulated is exported without them.
 * A `pack` has the columns for the field too.
 */
export function exportLayers(context: ExportContext, { pack = false } = {}): ExportLayers {
  const { plan } = context.site;
  const { result, problems } = evaluateForExport(context);
  const { fields, zones } = new SiteSoils(plan);
  const readings = pack ? context.project.measurements.length : null;

  const scattered = (result ? scatterNodes(plan) : []) as PlanNode[];
  const nodes = layerOf("nodes", [...plan.nodes, ...scattered], readings, (node, at) => ({
    ...result?.nodes[at],
    sfUsed: result?.nodes[at].sf,
    txUsedDbm: result?.nodes[at].txDbm,
    soilUsed: result?.nodes[at].soil,
    simulatedIn: result && conditionOf(plan),
    inField: fields.at(node)?.name,
    inZone: zones.at(node)?.name,
    mounting: mountingOf(node),
  }));
  const gateways = layerOf("gateways", plan.gateways, readings, (_, at) => ({
    nodesServed: result?.gateways[at].nodes,
  }));
  const others = [
    gateways,
    layerOf("sites", plan.sites, readings),
    layerOf("fields", plan.fields, readings, ({ boundary }) => ({ areaHa: areaM2(boundary) / 1e4 })),
    layerOf("zones", plan.zones, readings),
    layerOf("obstacles", plan.obstacles, readings),
    layerOf("noGoAreas", plan.noGoAreas, readings),
  ];
  const all = [nodes, ...others.filter(({ items }) => items.length > 0)];
  return { nodes, gateways, all, result, problems };
}

/** `readings` is null unless the layer is for a field pack. */
function layerOf<Each extends Item<LayerName>>(
  list: LayerName,
  records: readonly Each[],
  readings: number | null,
  derive: (record: Each, index: number) => Record<string, unknown> = () => ({}),
): ExportLayer {
  const { kind, title } = LAYERS[list];
  const columns = [...columnsOf(list), BASELINE, KIND].filter(
    ({ packOnly }) => readings !== null || !packOnly,
  );
  const items = records.map((record: Item<LayerName>, index): ExportItem => {
    const stored = storedValues(list, record);
    const all: Record<string, unknown> = { ...derive(record as Each, index), ...stored, kind };
    if (readings !== null) {
      const shape = "boundary" in record ? shapeDigest(record.boundary) : null;
      all[BASELINE.key] = writeBaseline({ ...stored, shape }, { rows: records.length, readings });
    }
    const values = Object.fromEntries(
      columns.map((column) => [column.key, valueOf(all[column.key], column)]),
    );
    const geometry: ExportItem["geometry"] =
      "boundary" in record
        ? rightHanded(record.boundary)
        : { type: "Point", coordinates: [record.lon, record.lat] };
    return { name: record.name, geometry, values };
  });
  return { kind, title, columns, items };
}
