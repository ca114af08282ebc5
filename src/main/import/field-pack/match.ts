// Finds the item of the plan that each row of a field pack was exported from.
import { listed } from "../../../sim/base/words.ts";
import { polygonsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import { course, type LatLon } from "../../../sim/geo/geodesy.ts";
import type { Item, Plan } from "../../../sim/plan/plan.ts";
import { ask } from "../../formats/choices.ts";
import { shapeDigest, type Values } from "../../formats/own-export/baseline.ts";
import type { LayerName } from "../../formats/own-export/columns.ts";
import { cellText } from "../cells.ts";
import type { Row, ImportContext } from "../importer.ts";
import { editsOf, fileWins, isSame } from "./edits.ts";
import type { Sheet } from "./sheet.ts";

type AnyItem = Item<LayerName>;

/** A pack whose items all lie further than this from their namesakes is another farm's. */
const MAX_SAME_FARM_M = 1000;

export interface Matches {
  matched: Map<Row, { item: AnyItem; base: Values }>;
  /** Rows with no baseline of their own whose item is in the plan, as after an earlier import of the same file. */
  known: Map<Row, AnyItem>;
  /** Rows whose item has left the plan. */
  removed: Map<Row, Values>;
  /** The items with no row, if rows were deleted from the file. */
  missing: string[];
}

const cornerOf = (boundary: Boundary): LatLon => {
  const [lon, lat] = polygonsOf(boundary)[0][0][0];
  return { lat, lon };
};
const placeKey = (values: Values) =>
  String(values.shape ?? [values.lat, values.lon].map((each) => Number(each).toFixed(7)));

function rowPlaceKey(sheet: Sheet, row: Row): string {
  const { geometry } = row;
  if (geometry?.type === "Polygon" || geometry?.type === "MultiPolygon") return shapeDigest(geometry);
  const [lon, lat] =
    geometry?.type === "Point"
      ? geometry.coordinates
      : ["lon", "lat"].map((key) => Number(sheet.cell(row, key)));
  return placeKey({ lat, lon });
}

/** By its name when exported, or else, where the plan has renamed it, by its place. With no plan, nothing matches. */
export function matchRows(sheet: Sheet, plan: Plan | null): Matches {
  const none: Matches = { matched: new Map(), known: new Map(), removed: new Map(), missing: [] };
  const items: readonly AnyItem[] = plan?.[sheet.list] ?? [];
  const exported = sheet.records.rows.flatMap((row) => {
    const baseline = sheet.baseline(row);
    return baseline ? [{ row, base: baseline.values, rows: baseline.rows }] : [];
  });
  if (items.length === 0 || exported.length === 0) return none;

  // Of a row and its copies, the one that kept the name is the original.
  const originals = [...Map.groupBy(exported, ({ base }) => base.name).values()].map(
    (copies) => copies.find(({ row, base }) => isSame(sheet.value(row, "name"), base.name)) ?? copies[0],
  );
  const names = new Set(originals.map(({ base }) => base.name));
  const byName = new Map(items.map((item) => [item.name, item]));
  const renamed = new Map(
    items
      .filter(({ name }) => !names.has(name))
      .map((item) => [
        "boundary" in item ? shapeDigest(item.boundary) : placeKey({ lat: item.lat, lon: item.lon }),
        item,
      ]),
  );
  const { matched, removed }: Matches = { ...none, matched: new Map(), removed: new Map() };
  for (const { row, base } of originals) {
    const item = byName.get(String(base.name)) ?? renamed.get(placeKey(base));
    if (item && item.name !== base.name) renamed.delete(placeKey(base));
    if (item) matched.set(row, { item, base });
    else removed.set(row, base);
  }
  const isNear = ([{ geometry }, { item, base }]: [Row, { item: AnyItem; base: Values }]) => {
    if (!("boundary" in item)) return course(item, base as unknown as LatLon).distanceM < MAX_SAME_FARM_M;
    const isArea = geometry?.type === "Polygon" || geometry?.type === "MultiPolygon";
    return isArea && course(cornerOf(item.boundary), cornerOf(geometry)).distanceM < 5 * MAX_SAME_FARM_M;
  };
  if (![...matched].some(isNear)) return none;

  const present = new Set([...matched.values()].map(({ item }) => item));
  const known = new Map<Row, AnyItem>();
  for (const row of sheet.records.rows.filter((each) => !matched.has(each) && !removed.has(each))) {
    const item = [byName.get(cellText(sheet.cell(row, "name"))), renamed.get(rowPlaceKey(sheet, row))].find(
      (each) => each && !present.has(each),
    );
    if (!item) continue;
    known.set(row, item);
    present.add(item);
  }
  const missing = originals.length < originals[0].rows ? items.filter((item) => !present.has(item)) : [];
  return { matched, known, removed, missing: missing.map(({ name }) => name) };
}

/** A row whose item was deleted from the plan comes back only if it was edited, and wins the conflict. */
export function isRestored(sheet: Sheet, row: Row, base: Values, context: ImportContext): boolean {
  const hasReading = ["rssi", "heard"].some((key) => sheet.cell(row, key) !== null);
  if (hasReading || Object.keys(editsOf(sheet, row, base)).length > 0)
    return fileWins(context, row, String(base.name), String(base.name), "deleted", "edited");
  context.note(row.where, "It is no longer in the plan, and was left out.");
  return false;
}

/** The names to remove. A filtered copy of a pack lacks rows too, so none goes unasked. */
export function askAboutMissing(list: LayerName, missing: string[], context: ImportContext): string[] {
  if (missing.length === 0) return [];
  const options = [
    { value: "keep", label: "Keep in the plan" },
    { value: "remove", label: "Remove from the plan" },
  ];
  const label = `Not in the file: ${listed(missing, 5)}`;
  return ask(context, { key: `missing:${list}`, label, options, assumed: "keep" }) === "remove"
    ? missing
    : [];
}
