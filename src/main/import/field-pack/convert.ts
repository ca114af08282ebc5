// Takes one of our own exports back: what was edited in it since, and the readings that were entered.
import { InputError } from "../../../sim/base/errors.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import { LISTS, type Item, type Measurement, type Plan, type PlanNode } from "../../../sim/plan/plan.ts";
import { currentPlan } from "../../../sim/plan/project.ts";
import { applyProjectChanges, type Change } from "../../../sim/plan/project-changes.ts";
import { correctMeasurements, surveyOf, type TruePlace } from "../../../sim/survey/record.ts";
import { storedColumns, storedValues, type Values } from "../../formats/own-export/baseline.ts";
import { LAYERS, type Column, type LayerName } from "../../formats/own-export/columns.ts";
import { cellText } from "../cells.ts";
import type { Converted, ImportContext, Importer, Part, Row } from "../importer.ts";
import type { Made } from "../items.ts";
import { IMPORTERS } from "../kinds.ts";
import { mapRows } from "../rows.ts";
import { applyEdits, editsOf, resolveEdits } from "./edits.ts";
import { askAboutMissing, isRestored, matchRows } from "./match.ts";
import { readingOf, storeReadings } from "./readings.ts";
import { Sheet } from "./sheet.ts";

type AnyItem = Item<LayerName>;

/** Stored columns that the ordinary importers do not read, or not in all the forms that they take in the field. */
const OWN_KEYS: Partial<Record<LayerName, string[]>> = {
  nodes: ["devEui", "state", "note", "pilot"],
  gateways: ["state", "note", "power"],
};

/** A row with the item that it stands for. `base` is null if the row has no baseline of its own. */
interface Entry {
  where: string;
  row: Row;
  item: AnyItem;
  base: Values | null;
}

interface Outcome {
  before: AnyItem;
  item: AnyItem;
  newName?: string;
  place?: TruePlace;
  reading: Measurement | null;
}

/** Converts a part with its importer, or as a field pack if it is one of our own exports. `asked` is the user's kind. */
export async function convertPart(
  importer: Importer,
  part: Part,
  context: ImportContext,
  asked?: string,
): Promise<Converted> {
  const sheet = Sheet.of(part);
  const readingsOnly = asked === "measurements";
  if (!sheet || (asked && !readingsOnly && asked !== LAYERS[sheet.list].importer))
    return importer.convert(part, context);
  const converted = await (readingsOnly ? convertReadings(sheet, context) : convertSheet(sheet, context));
  // So that the report lists none of our own columns as unused.
  const { columns } = context.findings;
  columns[readingsOnly ? "node" : "name"] = { heading: sheet.heading("name") ?? "", beside: sheet.headings };
  return converted;
}

function convertReadings(sheet: Sheet, context: ImportContext): Converted {
  if (sheet.list !== "nodes") return { summary: "no readings", changes: [] };
  const { matched } = matchRows(sheet, context.plan);
  const byName = new Map(context.plan.nodes.map((node) => [node.name, node]));
  const readings = mapRows(sheet.records.rows, context, (row) => {
    const name = cellText(sheet.cell(row, "name"));
    const match = matched.get(row);
    const node = (match?.item as PlanNode | undefined) ?? byName.get(name);
    if (!node) return (context.note(row.where, "The plan has no node of this name."), null);
    // The reading was taken where the row has the node.
    const base = match?.base ?? storedValues("nodes", node);
    const { item } = applyEdits(
      sheet,
      row,
      node,
      editsOf(sheet, row, base, ["lat", "lon", "depthM"]),
      context,
    );
    return readingOf(sheet, row, match !== undefined, item as PlanNode, context);
  });
  return {
    summary: counted(readings.length, "test reading"),
    changes: storeReadings(context.project.measurements, readings, context),
  };
}

async function convertSheet(sheet: Sheet, context: ImportContext): Promise<Converted> {
  const { list } = sheet;
  const { matched, known, removed, missing } = matchRows(
    sheet,
    context.update === false ? null : context.plan,
  );
  const entries: Entry[] = [...matched].map(([row, match]) => ({ where: row.where, row, ...match }));
  for (const [row, item] of known) entries.push({ where: row.where, row, item, base: null });
  const others = sheet.records.rows.filter((row) => {
    const base = removed.get(row);
    return base ? isRestored(sheet, row, base, context) : !matched.has(row) && !known.has(row);
  });

  // The ordinary importer adds the rows that are new to the plan, and those of an export with no baseline.
  // In this plan's own pack they replace nothing, though a copy of a row has the original's name.
  const update = matched.size > 0 ? false : context.update;
  const made = others.length > 0 ? await importPlainly(sheet, others, { ...context, update }) : null;
  const project = applyProjectChanges(context.project, made?.changes ?? []);
  const plan = currentPlan(project);
  const items = new Map<string, AnyItem>(plan[list].map((item) => [item.name, item]));
  for (const [index, row] of made?.rows.entries() ?? [])
    entries.push({ where: row.where, row, item: items.get(made!.names[index])!, base: null });

  const allKeys = storedColumns(list).flatMap(({ key }) => (key === "name" ? [] : key));
  const outcomes = mapRows(entries, context, (entry) =>
    outcomeOf(sheet, entry, known.has(entry.row) ? allKeys : (OWN_KEYS[list] ?? []), { ...context, plan }),
  );
  const edited = outcomes.filter(({ item, before }) => item !== before);
  if (matched.size > 0) checkEuis(list, plan[list], edited);
  const places = new Map(outcomes.flatMap(({ item, place }) => (place ? [[item.name, place]] : [])));
  const corrections =
    list === "nodes" || list === "gateways"
      ? correctMeasurements(plan, project.measurements, list, places)
      : [];
  const readings = outcomes.flatMap(({ reading }) => reading ?? []);
  const renames = outcomes.flatMap(({ item, newName }) =>
    newName ? [{ kind: "update", list, names: [item.name], values: { name: newName } } as PlanChange] : [],
  );
  const dropped = askAboutMissing(list, missing, context);
  const changes: Change[] = [
    ...(made?.changes ?? []),
    ...(edited.length > 0
      ? [{ kind: "updateEach", list, items: edited.map(({ item }) => item) } as PlanChange]
      : []),
    ...corrections,
    ...storeReadings(applyProjectChanges(project, corrections).measurements, readings, context),
    ...(dropped.length > 0 ? [{ kind: "remove", list, names: dropped } as PlanChange] : []),
    ...renames,
  ];

  const finish = (last: Plan) => [
    ...(made?.finish?.(last) ?? []),
    ...(made ? restoreNames(sheet, made) : []),
  ];

  const { noun } = LISTS[list];
  const inPlan = new Set<AnyItem>(context.plan[list]);
  const changed = outcomes
    .filter(({ before }) => inPlan.has(before))
    .filter(({ item, before, newName }) => item !== before || newName).length;
  const summary = [
    (matched.size > 0 || !made) &&
      `${counted(matched.size + known.size, noun)} (${changed || "none"} changed)`,
    made && (matched.size > 0 ? `${made.summary} more` : made.summary),
    readings.length > 0 && counted(readings.length, "test reading"),
  ];
  const drawn = outcomes.map(({ item }) =>
    "boundary" in item ? item.boundary : { lat: item.lat, lon: item.lon },
  );
  return { ...made, summary: summary.filter(Boolean).join(", "), changes, places: drawn, finish };
}

async function importPlainly(sheet: Sheet, rows: Row[], context: ImportContext): Promise<Made> {
  const own = OWN_KEYS[sheet.list] ?? [];
  const records = sheet.plainRecords(rows, ({ key, derived, packOnly }: Column) =>
    Boolean(derived || packOnly || own.includes(key)),
  );
  const importer = IMPORTERS.find(({ kind }) => kind === LAYERS[sheet.list].importer)!;
  const made = (await importer.convert(records, context)) as Made;
  const originals = new Map(records.rows.map((row, index) => [row, rows[index]]));
  return { ...made, rows: (made.rows ?? []).map((row) => originals.get(row)!).filter(Boolean) };
}

/** The ordinary importers compose accents, and an export's names must come back letter for letter. */
function restoreNames(sheet: Sheet, { rows, names, added }: Made): PlanChange[] {
  return rows.flatMap((row, index) => {
    const [name, given] = [cellText(sheet.cell(row, "name")), names[index]];
    const isRespelt = name !== given && name.normalize() === given && added.has(given);
    return isRespelt
      ? [{ kind: "update", list: sheet.list, names: [given], values: { name } } as PlanChange]
      : [];
  });
}

/** `keys` are those to take from a row that has no baseline. */
function outcomeOf(
  sheet: Sheet,
  { row, item: before, base }: Entry,
  keys: string[],
  context: ImportContext,
): Outcome {
  let edits: Values;
  if (base) edits = resolveEdits(sheet, row, base, before, editsOf(sheet, row, base), context);
  else {
    const found = ["depthM", "mastM"].filter(
      (key) => sheet.cell(row, key === "depthM" ? "trueDepthM" : "trueMastM") !== null,
    );
    // Without a baseline, an empty cell may never have been filled, so it changes nothing.
    const given = keys.filter((key) => sheet.cell(row, key) !== null);
    edits = editsOf(sheet, row, storedValues(sheet.list, before), [...given, ...found]);
  }
  const { name: newName, ...values } = edits;
  const applied =
    Object.keys(values).length > 0 ? applyEdits(sheet, row, before, values, context) : { item: before };
  const outcome: Outcome = {
    before,
    ...applied,
    newName: newName ? String(newName) : undefined,
    reading: null,
  };
  if (sheet.list !== "nodes") return outcome;

  // The reading is of the node as it was in the field, whatever the plan has made of it since.
  const node = outcome.item as PlanNode;
  const asExported = base && Object.fromEntries(RADIO_KEYS.map((key) => [key, base[key] ?? null]));
  const tested = base ? { ...node, ...asExported, ...editsOf(sheet, row, base, RADIO_KEYS) } : node;
  const reading = readingOf(sheet, row, base !== null, tested, context);
  const isFirstTest = reading && surveyOf(node).state === "planned";
  return {
    ...outcome,
    reading,
    item: isFirstTest ? { ...node, survey: { ...surveyOf(node), state: "tested" } } : node,
  };
}

const RADIO_KEYS = ["lat", "lon", "depthM", "antenna", "bearingDeg", "antennaHeightM", "gainDbi", "txDbm"];

function checkEuis(list: LayerName, all: readonly AnyItem[], edited: readonly Outcome[]): void {
  const euiOf = (item: AnyItem) => ("devEui" in item ? item.devEui : "eui" in item ? item.eui : null);
  const latest = new Map(edited.map(({ item }) => [item.name, item]));
  const owners = Map.groupBy(all, (item) => euiOf(latest.get(item.name) ?? item));
  for (const { item, before } of edited) {
    const sharing = owners.get(euiOf(item))!;
    if (euiOf(item) !== null && euiOf(item) !== euiOf(before) && sharing.length > 1)
      throw new InputError(
        `${listed(sharing.map(({ name }) => name))} would have the same ${list === "nodes" ? "DevEUI" : "EUI"}, ${euiOf(item)}. Correct the file.`,
      );
  }
}
