import type { Geometry } from "geojson";
import type { Dataset, ReadContext } from "../formats/reader.ts";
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
  [/^(?:obstacle|tree|building|hedge|hedgerow|windbreak|shelterbelt|treebelt)s?$/, "obstacles"],
  [/^nogo(?:areas?)?$/, "no-go"],
];
const SHAPES: Partial<Record<Geometry["type"], Records["shape"]>> = {
  Point: "points",
  LineString: "lines",
  MultiLineString: "lines",
  Polygon: "areas",
  MultiPolygon: "areas",
};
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
    const shape = !row.geometry ? null : SHAPES[row.geometry.type]!;
    const kindText = kindAt === undefined ? "" : squashed(cellText(row.cells[kindAt]));
    const namedGateway =
      shape !== "areas" &&
      shape !== "lines" &&
      nameAt !== undefined &&
      GATEWAY_NAME.test(cellText(row.cells[nameAt]));
    const statedKind =
      (shape === "areas" || shape === "lines" ? AREA_KINDS : POINT_KINDS).find(([pattern]) =>
        pattern.test(kindText),
      )?.[1] ??
      whole.statedKind ??
      (namedGateway ? "gateways" : undefined);
    const key = `${shape} ${statedKind}`;
    if (!parts.has(key)) parts.set(key, { ...whole, shape, statedKind, rows: [], notes: [] });
    parts.get(key)!.rows.push(row);
  }
  // Lines are mostly left out, so they come last and the file's notes go with something else.
  const [first = whole, ...others] = [...parts.values()].sort(
    (a, b) => Number(a.shape === "lines") - Number(b.shape === "lines"),
  );
  return [{ ...first, notes: whole.notes }, ...others];
}

function featureRecords({ features, ...dataset }: Dataset<"features">, noun: string): Records {
  const keys = new Set<string>();
  for (const { properties } of features)
    for (const key in properties) if (keys.size < MAX_PROPERTIES) keys.add(key);
  const headings = [...keys];

  const rows = features.flatMap(({ id, properties, geometry, line }, index): Row[] => {
    const where = `${noun} ${id ?? index + 1}`;
    const cells = headings.map((key) => tidy(properties[key]));
    return piecesOf(geometry).map((piece) => ({ where, cells, geometry: piece, line }));
  });
  return { ...dataset, type: "records", headings, rows, shape: null };
}

function piecesOf(geometry: Geometry): Geometry[] {
  if (geometry.type === "MultiPoint")
    return geometry.coordinates.map((coordinates) => ({ type: "Point", coordinates }));
  return SHAPES[geometry.type] ? [geometry] : [];
}
