import { InputError } from "../../sim/base/errors.ts";
import { counted } from "../../sim/base/words.ts";
import type { Boundary } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import { LISTS, type ListName, type Plan } from "../../sim/plan/plan.ts";
import { boundaryReader } from "./boundaries.ts";
import { cellText, looksNumeric } from "./cells.ts";
import type { Columns } from "./columns.ts";
import { checkNotALog } from "./crowds.ts";
import type { ImportContext, Part, Records, Row } from "./importer.ts";
import { nameKey, placeOf } from "./match.ts";
import { incoming, merge, type Incoming, type Merged } from "./merge.ts";
import { lacksPositions, locator } from "./positions.ts";
import { wordsOf } from "./quantities.ts";
import { mapRows } from "./rows.ts";
import { pointName } from "./usual-columns.ts";

/** The items that were made, with the row that each came from. */
export type Made = Merged & { rows: Row[] };

const NOT_IN_PLAN = "Skipped: it has no position, and the plan has nothing of its name.";

/** One item for each row that has a position, or that names an item which the user is updating. */
export async function pointItems<List extends "nodes" | "gateways" | "sites">(
  list: List,
  prefix: string,
  records: Records,
  columns: Columns,
  context: ImportContext,
  valuesOf: (row: Row, position: LatLon) => Incoming<List>["values"],
): Promise<Made> {
  const locate = await locator(records, columns, context);
  if (records.headless) nameHeadless(records, columns, context);
  const stored = storedItems(list, records, !locate, columns, context);
  if (!locate && !stored) throw lacksPositions(records);
  const made = readItems(list, records, columns, context, (row) => {
    const position = locate?.(row) ?? (stored?.(row) && placeOf(stored(row)!));
    if (!position) context.note(row.where, locate ? "Skipped: no position." : NOT_IN_PLAN);
    return position ? valuesOf(row, position as LatLon) : null;
  });
  if (list === "nodes" && !context.options.kind && !records.statedKind)
    checkNotALog(
      made.map(({ item }) => ({ name: item.name, place: placeOf(item.values) as LatLon })),
      records.headings,
    );
  return mergeItems(list, prefix, made, context);
}

/** One item for each polygon, or each row that names one in an update. Nameless ones are named after their file. */
export function areaItems<List extends "fields" | "zones" | "obstacles" | "noGoAreas">(
  list: List,
  records: Records,
  columns: Columns,
  context: ImportContext,
  valuesOf: (row: Row, boundary: Boundary) => Incoming<List>["values"],
): Made {
  const stored = records.shape ? undefined : storedItems(list, records, true, columns, context);
  if (!records.shape && !stored)
    throw new InputError("It has no shapes, and none of its rows names a field of the plan.");
  const boundaryOf = stored ? (row: Row) => stored(row)?.boundary : boundaryReader(records, context);
  // GIS programs fill a new layer's id column with zeros.
  if (records.rows.every((row) => columns.cell(row, "name") === 0)) columns.release("name");
  const prefix = `${(records.layer ?? fileStem(context.file.name)).slice(0, 100).trim() || "Area"} `;
  const made = readItems(list, records, columns, context, (row) => {
    const boundary = boundaryOf(row);
    if (!boundary) context.note(row.where, NOT_IN_PLAN);
    return boundary ? valuesOf(row, boundary) : null;
  });
  return mergeItems(list, prefix, made, context);
}

/**
 * In an update, gives a function that finds the plan's item that a row names. `isPlaceless` records can be nothing
 * but an update, so the user is asked for one.
 */
function storedItems<List extends ListName>(
  list: List,
  records: Records,
  isPlaceless: boolean,
  columns: Columns,
  context: ImportContext,
): ((row: Row) => Plan[List][number] | undefined) | undefined {
  if (!context.update && !isPlaceless) return undefined;
  const items: readonly Plan[List][number][] = context.plan[list];
  const byName = new Map(items.map((item) => [item.name, item]));
  const byKey = lazily(() => Map.groupBy(items, ({ name }) => nameKey(name)));
  const named = (name = "") =>
    byName.get(name) ??
    (byKey().get(nameKey(name))?.length === 1 ? byKey().get(nameKey(name))![0] : undefined);
  const find = (row: Row) => named(columns.text(row, "name"));
  if (!isPlaceless) return find;

  if (!columns.has("name") && records.rows.some(({ cells }) => named(cellText(cells[0]))))
    columns.assign(pointName, 0);
  const found = records.rows.flatMap((row) => {
    const item = find(row);
    return item ? [{ item, row }] : [];
  });
  if (found.length === 0) return undefined;
  const { noun } = LISTS[list];
  if (!context.update) {
    context.findings.existing += found.length;
    context.findings.repeated = true;
    throw new InputError(
      `It has no positions, but names ${counted(found.length, noun)} of the plan. To give them its values, update by name (--update).`,
    );
  }
  const twice = [...Map.groupBy(found, ({ item }) => item).values()].find((same) => same.length > 1);
  if (twice)
    throw new InputError(
      `Both ${twice[0].row.where} and ${twice[1].row.where} name the ${noun} "${twice[0].item.name}". Keep one of them.`,
    );
  return find;
}

function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function readItems<List extends ListName>(
  list: List,
  records: Records,
  columns: Columns,
  context: ImportContext,
  valuesOf: (row: Row) => Incoming<List>["values"] | null,
) {
  return mapRows(records.rows, context, (row) => {
    const values = valuesOf(row);
    return values && { row, item: incoming(list, row.where, columns.text(row, "name"), values) };
  });
}

function mergeItems<List extends ListName>(
  list: List,
  prefix: string,
  made: { row: Row; item: Incoming<List> }[],
  context: ImportContext,
): Made {
  const items = made.map(({ item }) => item);
  return { ...merge(list, items, prefix, context), rows: made.map(({ row }) => row) };
}

function nameHeadless(records: Records, columns: Columns, context: ImportContext): void {
  const used = () => Object.values(context.findings.columns).map(({ heading }) => heading);
  const index = records.headings.findIndex(
    (heading, at) => !used().includes(heading) && (at === 0 || !looksNumeric(records.rows[0].cells[at])),
  );
  if (index >= 0 && !columns.has("name") && context.options.columns?.name !== "")
    columns.assign(pointName, index);
  for (const heading of records.headings.filter((each) => !used().includes(each)).slice(0, 5))
    context.note("", `${heading} has no heading and was not read (--column KEY="${heading}").`);
}

/** Notes a default for the new items whose rows have no value under `key`. */
export function noteDefault(
  made: Made,
  columns: Columns,
  key: string,
  text: string,
  context: ImportContext,
): void {
  for (const [index, row] of made.rows.entries())
    if (made.added.has(made.names[index]) && columns.cell(row, key) === undefined)
      context.note(columns.has(key) ? row.where : "", text);
}

export const fileStem = (fileName: string) => fileName.replace(/^.*[/\\]/, "").replace(/\.\w+$/, "");

/** Whether the part's layer, or else its file, has a word in its name that says what it holds. */
export function isCalled(part: Part, fileName: string, word: RegExp): boolean {
  return wordsOf(part.layer ?? fileStem(fileName)).some((each) => word.test(each));
}
