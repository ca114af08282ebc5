// Finds what a row changes in its item, from three sides: the row, the plan when it was exported, and the plan now.
import { InputError } from "../../../sim/base/errors.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised } from "../../../sim/base/words.ts";
import { LISTS, type Gateway, type Item, type PlanNode } from "../../../sim/plan/plan.ts";
import { validate } from "../../../sim/plan/validate.ts";
import { doubtAbout, placeGateway, placeNode, surveyOf, type TruePlace } from "../../../sim/survey/record.ts";
import { ask } from "../../formats/choices.ts";
import { shapeDigest, storedColumns, storedValues, type Values } from "../../formats/own-export/baseline.ts";
import type { Value } from "../../formats/own-export/columns.ts";
import { boundaryReader } from "../boundaries.ts";
import { cellText, quoted, tidy } from "../cells.ts";
import type { ImportContext, Row } from "../importer.ts";
import type { Sheet } from "./sheet.ts";

type AnyItem = Item<Sheet["list"]>;

/** A move this long stops the import until it is confirmed. A shorter one that is in doubt gets a note. */
const MAX_UNASKED_MOVE_M = 2000;
const SIDES = [
  { value: "file", label: "Take the file's" },
  { value: "plan", label: "Keep the plan's" },
];
/** The columns that hold what was found, by the planned value that each replaces. */
const TRUE_KEYS: Record<string, string> = { depthM: "trueDepthM", mastM: "trueMastM" };

/** Programs round the last digits, trim text and change its line ends. */
export function isSame(a: Value | undefined, b: Value | undefined): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) < 1e-8;
  const plain = (value: Value | undefined) =>
    cellText(tidy(value)).replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ");
  return plain(a) === plain(b);
}

const isAt = (a: Values, b: Values) => isSame(a.lat, b.lat) && isSame(a.lon, b.lon);

/** The stored values that a row gives otherwise than `base`, with `shape` for a new outline. */
export function editsOf(
  sheet: Sheet,
  row: Row,
  base: Values,
  keys = storedColumns(sheet.list).map(({ key }) => key),
): Values {
  const edits: Values = {};
  for (const key of keys) {
    const from = sheet.cell(row, TRUE_KEYS[key]) === null ? key : TRUE_KEYS[key];
    // A cell that is as it was exported is not judged again.
    if (
      !sheet.has(from) ||
      (from === key && isSame(cellText(sheet.cell(row, key)), cellText(base[key] ?? null)))
    )
      continue;
    const value = sheet.value(row, from);
    if (from !== key || !isSame(value, base[key])) edits[key] = value;
  }
  const { geometry } = row;
  if (geometry?.type === "Point" && keys.includes("lat")) {
    const [lon, lat] = geometry.coordinates;
    if (!isAt({ lat, lon }, base)) Object.assign(edits, { lat, lon });
  } else if ((geometry?.type === "Polygon" || geometry?.type === "MultiPolygon") && base.shape) {
    const shape = shapeDigest(geometry);
    if (shape !== base.shape) edits.shape = shape;
  }
  if ("lat" in edits || "lon" in edits) Object.assign(edits, { lat: base.lat, lon: base.lon, ...edits });
  if (edits.name === null) delete edits.name;
  return edits;
}

/** Asks which side wins where the plan and the file have both changed something. */
export function fileWins(
  context: ImportContext,
  row: Row,
  key: string,
  what: string,
  plan: string,
  file: string,
): boolean {
  const assumed = ask(context, {
    key: "conflicts",
    label: "Where both have changed",
    options: SIDES,
    assumed: "file",
  });
  const options = [
    { value: "file", label: `${file}, from the file` },
    { value: "plan", label: `${plan}, from the plan` },
  ];
  const side = ask(context, { key: `conflict:${key}`, label: what, options, assumed });
  const outcome = side === "file" ? "Took the file's" : "Kept the plan's";
  context.note(
    row.where,
    `Conflict: ${what} has changed in the plan (${plan}) and in the file (${file}). ${outcome}.`,
  );
  return side === "file";
}

/** Leaves out the edits that the plan already has, and those that lose a conflict. */
export function resolveEdits(
  sheet: Sheet,
  row: Row,
  base: Values,
  item: AnyItem,
  edits: Values,
  context: ImportContext,
): Values {
  const now: Values = {
    ...storedValues(sheet.list, item),
    shape: "boundary" in item ? shapeDigest(item.boundary) : null,
  };
  const kept: Values = {};
  for (const key of Object.keys(edits).filter((each) => each !== "lon")) {
    const keys = key === "lat" ? ["lat", "lon"] : [key];
    const agrees = (values: Values) => keys.every((each) => isSame(now[each], values[each]));
    if (agrees(edits)) continue;
    const column = storedColumns(sheet.list).find((each) => each.key === key);
    const show = (values: Values, outline: string) => {
      const value = values[key];
      if (key === "lat") return keys.map((each) => Number(values[each]).toFixed(6)).join(", ");
      if (!column || value === null) return column ? "none" : outline;
      return column.length
        ? `${formatNumber(Number(value), 3)} m`
        : typeof value === "string"
          ? quoted(value)
          : String(value);
    };
    const label =
      key === "lat"
        ? "position"
        : (column?.heading.replace(/^[A-Z](?=[a-z]+\b)/, (letter) => letter.toLowerCase()) ?? "outline");
    const id = `${item.name}:${key === "lat" ? "position" : key}`;
    if (
      agrees(base) ||
      fileWins(context, row, id, `${item.name}'s ${label}`, show(now, "its outline"), show(edits, "another"))
    )
      for (const each of keys) kept[each] = edits[each];
  }
  return kept;
}

/** The item with its edits but a new name, and the true place among them. */
export function applyEdits(
  sheet: Sheet,
  row: Row,
  item: AnyItem,
  edits: Values,
  context: ImportContext,
): { item: AnyItem; place?: TruePlace } {
  const { name: _name, shape, state, note, pilot, obstacleKind, ...plain } = edits;
  if (typeof plain.soil === "string" && !context.plan.soils.some(({ name }) => name === plain.soil))
    throw new InputError(`The plan has no soil named ${quoted(plain.soil)}.`);
  if (/^\d+$/.test(String(plain.sf))) plain.sf = Number(plain.sf);
  const { schema, noun } = LISTS[sheet.list];
  // An emptied cell takes its key's default.
  const values = Object.fromEntries(Object.entries(plain).map(([key, value]) => [key, value ?? undefined]));
  const noted = {
    ...("state" in edits && { state: state ?? undefined }),
    ...("note" in edits && { note: note ?? "" }),
    ...("pilot" in edits && { pilot: Boolean(pilot) }),
  };
  const edited: AnyItem = validate(
    schema,
    {
      ...item,
      ...values,
      ...(obstacleKind && { kind: obstacleKind }),
      ...(shape && { boundary: boundaryReader({ ...sheet.records, rows: [row] }, context)(row) }),
      ...(Object.keys(noted).length > 0 && { survey: { ...(item as PlanNode).survey, ...noted } }),
    },
    `${capitalised(noun)} "${item.name}"`,
  );
  if (!("survey" in edited)) return { item: edited };

  // A move is the true position once somebody has been there. Before that, it is a change of plan.
  const found = Object.keys(TRUE_KEYS).filter(
    (key) => key in edits && sheet.cell(row, TRUE_KEYS[key]) !== null,
  );
  const visited =
    found.length > 0 ||
    surveyOf(edited).state !== "planned" ||
    sheet.cell(row, "rssi") !== null ||
    sheet.cell(row, "heard") !== null;
  const keys = [...found, ...(visited && "lat" in edits ? ["lat", "lon"] : [])];
  const before = item as PlanNode | Gateway;
  const place: TruePlace = Object.fromEntries(keys.map((key) => [key, edits[key]]));
  checkPlace(before, { lat: edited.lat, lon: edited.lon }, row, context);
  if (place.depthM !== undefined) checkPlace(before, { depthM: place.depthM }, row, context);
  if (keys.length === 0) return { item: edited };
  const { planned } = surveyOf("depthM" in before ? placeNode(before, place) : placeGateway(before, place));
  return { item: { ...edited, survey: { ...surveyOf(edited), planned } } as AnyItem, place };
}

function checkPlace(item: PlanNode | Gateway, place: TruePlace, row: Row, context: ImportContext): void {
  const doubt = doubtAbout(item, place);
  if (!doubt) return;
  const moved = "movedM" in doubt;
  const what = moved
    ? `${item.name} is ${formatLength(doubt.movedM, "distance", "metric")} from where the plan has it.`
    : `${item.name} is ${formatLength(doubt.depthM, "depth", "metric")} deep, far deeper than planned.`;
  if (moved && doubt.movedM <= MAX_UNASKED_MOVE_M) return context.note(row.where, what);
  const options = [{ value: "yes", label: "Yes, it is right" }];
  const key = `confirm:${item.name}:${moved ? "position" : "depth"}`;
  ask(context, {
    key,
    label: `${what} Is that right`,
    why: `${what} If that is wrong, correct the file.`,
    options,
  });
}
