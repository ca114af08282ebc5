import type { Geometry } from "geojson";
import type { Dataset, Note, ReadContext } from "../formats/reader.ts";
import { cellText, tidy } from "./cells.ts";
import { tableRecords, type TableOrigin } from "./header.ts";
import { recogniseColumns } from "./headings.ts";
import type { Part, Records, Row } from "./importer.ts";
import { ALL_COLUMNS } from "./kinds.ts";
import { squashed } from "./quantities.ts";
import { pointName } from "./usual-columns.ts";
import { wktFeatures } from "./wkt-column.ts";

const MAX_PROPERTIES = 500;
const KIND_HEADINGS = ["kind", "role", "type"];
const POINT_KINDS: [RegExp, string][] = [
  [/^nodes?$/, "nodes"],
  [/^gateways?$/, "gateways"],
  [/^(?:marked)?sites?$/, "sites"],
];
const AREA_KINDS: [RegExp, string][] = [
  [/^fields?$/, "fields"],
  [/^(?:obstacle|tree|building)s?$/, "obstacles"],
  [/^nogo(?:areas?)?$/, "no-go"],
];
const GATEWAY_NAME = /^(?:gateway|gw)(?:[\W_]*\d+)?$/i;

/** Cuts a dataset into parts of one kind each. `byName` lets a row called "gateway-01" stand apart. */
export async function partsOf(
  dataset: Dataset,
  origin: TableOrigin,
  byName: boolean,
  context: ReadContext,
): Promise<Part[]> {
  if (dataset.type !== "table" && dataset.type !== "features") return [dataset];
  const table = dataset.type === "table" ? tableRecords(dataset, origin, ALL_COLUMNS) : undefined;
  const features = dataset.type === "features" ? dataset : await wktFeatures(table!, context);
  const whole = features ? featureRecords(features, table ? "row" : "feature") : table!;
  const headings = whole.headings.map(squashed);
  const kindAt = KIND_HEADINGS.map((heading) => headings.indexOf(heading)).find((index) => index >= 0);
  // Beside a signal strength, a gateway's name says who heard the row, not what the row is.
  const mayNameGateways = byName && !headings.some((heading) => heading.includes("rssi"));
  const nameAt = mayNameGateways
    ? recogniseColumns(whole.headings, [pointName]).get("name")?.index
    : undefined;

  const parts = new Map<string, Records>();
  for (const row of whole.rows) {
    const shape = !row.geometry ? null : row.geometry.type === "Point" ? "points" : "areas";
    const kindText = kindAt === undefined ? "" : squashed(cellText(row.cells[kindAt]));
    const namedGateway =
      shape !== "areas" && nameAt !== undefined && GATEWAY_NAME.test(cellText(row.cells[nameAt]));
    const statedKind =
      (shape === "areas" ? AREA_KINDS : POINT_KINDS).find(([pattern]) => pattern.test(kindText))?.[1] ??
      whole.statedKind ??
      (namedGateway ? "gateways" : undefined);
    const key = `${shape} ${statedKind}`;
    if (!parts.has(key))
      parts.set(key, { ...whole, shape, statedKind, rows: [], notes: parts.size === 0 ? whole.notes : [] });
    parts.get(key)!.rows.push(row);
  }
  return parts.size > 0 ? [...parts.values()] : [whole];
}

function featureRecords({ features, ...dataset }: Dataset<"features">, noun: string): Records {
  const notes: Note[] = [...dataset.notes];
  const keys = new Set<string>();
  for (const { properties } of features)
    for (const key in properties) if (keys.size < MAX_PROPERTIES) keys.add(key);
  const headings = [...keys];

  const rows = features.flatMap(({ id, properties, geometry }, index): Row[] => {
    const where = `${noun} ${id ?? index + 1}`;
    const cells = headings.map((key) => tidy(properties[key]));
    const pieces = piecesOf(geometry);
    if (pieces.length === 0)
      notes.push({ where, text: "Skipped: a line that does not come back to its start is not a boundary." });
    return pieces.map((piece) => ({ where, cells, geometry: piece }));
  });
  return { ...dataset, type: "records", notes, headings, rows, shape: null };
}

function piecesOf(geometry: Geometry): Geometry[] {
  if (geometry.type === "MultiPoint")
    return geometry.coordinates.map((coordinates) => ({ type: "Point", coordinates }));
  return ["Point", "Polygon", "MultiPolygon"].includes(geometry.type) ? [geometry] : [];
}
