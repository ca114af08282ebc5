import type { Position } from "geojson";
import { toDatasets } from "../formats/features/dataset.ts";
import { sourceFeature, UNREADABLE_SHAPE, type SourceFeature } from "../formats/features/source.ts";
import type { Dataset, ReadContext } from "../formats/reader.ts";
import { cellText } from "./cells.ts";
import type { Records } from "./importer.ts";

const WKT = /^(?:srid=(\d+);\s*)?(multi)?(point|linestring|polygon)\s*(?:z?m?\s*)\(/i;
const NESTING: Record<string, number> = { point: 1, linestring: 1, polygon: 2 };

/** The features of a table with shapes in well-known text, as GIS programs and databases export them. */
export async function wktFeatures(
  table: Records,
  context: ReadContext,
): Promise<Dataset<"features"> | undefined> {
  const firstRows = table.rows.slice(0, 20);
  const at = table.headings.findIndex((_, index) =>
    firstRows.some(({ cells }) => WKT.test(cellText(cells[index]))),
  );
  if (at < 0) return undefined;

  const features = table.rows.map(({ where, cells }) => {
    const properties = table.headings.flatMap((heading, index) =>
      index === at ? [] : [[heading, cells[index]]],
    );
    const feature = sourceFeature(Number(where.replace("row ", "")), Object.fromEntries(properties));
    const text = cellText(cells[at]);
    if (text && !/empty$/i.test(text) && !addShape(feature, text)) feature.fault = UNREADABLE_SHAPE;
    return feature;
  });
  const srid = firstRows.map(({ cells }) => WKT.exec(cellText(cells[at]))?.[1]).find(Boolean);
  const crs = srid ? { declared: srid } : { missing: "It names no coordinate system" };
  const [dataset] = await toDatasets([{ name: table.layer, features, crs }], table, context);
  return {
    ...dataset,
    notes: dataset.notes.map((note) => ({ ...note, where: note.where.replace("feature", "row") })),
  };
}

function addShape(feature: SourceFeature, text: string): boolean {
  const match = WKT.exec(text);
  if (!match) return false;
  const type = match[3].toLowerCase();
  let body = text.slice(match[0].length - 1);
  if (type === "point" && body.endsWith(")")) body = `(${body.replace(/[()]/g, "")})`;
  const isMulti = Boolean(match[2]) && type !== "point";
  const shape = parseNested(body, NESTING[type] + Number(isMulti));
  if (!shape) return false;
  const parts = isMulti ? shape : [shape];
  if (type === "point") feature.points = shape as Position[];
  else if (type === "linestring") feature.lines = parts as Position[][];
  else feature.polygons = parts as Position[][][];
  return true;
}

/** Lists in brackets, `depth` deep, with positions innermost. */
function parseNested(text: string, depth: number): unknown[] | undefined {
  const trimmed = text.trim();
  if (!trimmed.startsWith("(") || !trimmed.endsWith(")")) return undefined;
  const inner = trimmed.slice(1, -1);
  if (depth === 1) return inner.split(",").map((position) => position.trim().split(/\s+/).map(Number));
  const items = inner.replace(/\s+/g, " ").split(new RegExp(`(?<=(?:\\) ?){${depth - 1}}),`));
  const lists = items.map((item) => parseNested(item, depth - 1));
  return lists.includes(undefined) ? undefined : lists;
}
