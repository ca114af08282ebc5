import { InputError } from "../../../sim/base/errors.ts";
import { sumOf } from "../../../sim/base/statistics.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { areaM2, boundsOf, type Boundary } from "../../../sim/geo/boundary.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { ItemInput, Plan } from "../../../sim/plan/plan.ts";
import { askMany } from "../../formats/choices.ts";
import { Columns } from "../columns.ts";
import type { ColumnSpec, ImportContext, Importer, Records, Row } from "../importer.ts";
import { areaItems, type Made } from "../items.ts";
import { distinctNames } from "../merge.ts";
import { AXES } from "../placement.ts";
import { findTexture, hasTexture, LAYER_COLUMNS, readLayer, saysNothing } from "../soil-columns.ts";
import { layerOf } from "../soil-layers.ts";
import { linkNamedSoils } from "../soil-links.ts";
import { areaName, depth, named, soilName } from "../usual-columns.ts";

const COLUMNS: ColumnSpec[] = [
  areaName,
  soilName,
  {
    key: "cropHeight",
    label: "Crop height",
    names: named("crop height, canopy height"),
    quantity: "length",
    unstated: { units: ["m", "cm"], largest: [0.2, 15] },
  },
  {
    ...depth,
    key: "tillageDepth",
    label: "Tillage depth",
    names: named("tillage depth, plough depth, plow depth, tillage"),
  },
  { key: "postsAllowed", label: "Posts allowed", names: named("posts allowed, allow posts") },
  ...LAYER_COLUMNS,
];

/** A file with fewer fields offers no list to pick from. */
const MIN_TO_PICK = 4;

type Layers = ItemInput<"soils">["layers"];

export const importer: Importer = {
  kind: "fields",
  label: "Fields",
  order: 10,
  columns: COLUMNS,
  choices: [AXES],
  updates: "fields",
  claims: (part) => (part.type === "records" && part.shape === "areas" ? 2 : 0),

  convert(part, context) {
    const records = part as Records;
    const columns = new Columns(records, COLUMNS, context);
    // Beside no texture, "moisture" and the like are more often the crop's than the soil's.
    const namesTexture = records.rows.some((row) => findTexture(columns.text(row, "texture") ?? "", true));
    if (!namesTexture && !columns.has("sand") && !columns.has("clay")) {
      if (columns.has("texture"))
        context.note("", `"${columns.heading("texture")}" holds no USDA classes, and was not used.`);
      columns.release(...LAYER_COLUMNS.map(({ key }) => key));
    }
    const soils = new Map<Row, Layers>();
    const areasM2 = new Map<Row, number>();
    const made = areaItems(
      "fields",
      pickFields(records, columns, context),
      columns,
      context,
      (row, boundary) => {
        const reading = readLayer(row, columns, context);
        if (hasTexture(reading)) soils.set(row, [layerOf(reading, context)]);
        else if (!saysNothing(reading))
          context.note(
            row.where,
            "Its soil values were not used: they need sand and clay, or a texture class.",
          );
        areasM2.set(row, areaM2(boundary));
        return {
          boundary,
          cropHeightM: columns.number(row, "cropHeight"),
          tillageDepthM: columns.number(row, "tillageDepth"),
          postsAllowed: columns.flag(row, "postsAllowed"),
        };
      },
    );
    const only = (described: boolean) => ({
      rows: made.rows.filter((row) => soils.has(row) === described),
      names: made.names.filter((_, index) => soils.has(made.rows[index]) === described),
    });
    return {
      summary: made.summary,
      areaM2: sumOf(made.rows, (row) => areasM2.get(row)!),
      changes: [...made.changes, ...addDescribedSoils(only(true), soils, columns, context)],
      finish: (plan: Plan) => linkNamedSoils("fields", only(false), columns, plan, context),
    };
  },
};

/** Of a file with many fields, such as a land registry's, those that the user wants. */
function pickFields(records: Records, columns: Columns, context: ImportContext): Records {
  const isAsked = context.questions.answers.fields !== undefined;
  if (!records.shape || (records.rows.length < MIN_TO_PICK && !isAsked)) return records;
  const names = records.rows.map((row) => columns.text(row, "name"));
  const byName = new Set(names).size === names.length && names.every((name) => name && !name.includes(","));
  const options = records.rows.map(({ where, geometry }, at) => ({
    value: byName ? names[at]! : where.replace(/^\D+/, ""),
    label: byName ? names[at]! : [capitalised(where), names[at]].filter(Boolean).join(": "),
    bounds: boundsOf([{ boundary: geometry as Boundary }]) ?? undefined,
  }));
  const picked = new Set(askMany(context, { key: "fields", label: "Fields to take", options }));
  if (picked.size === 0) throw new InputError("No field is picked. Pick some, or leave the file out.");
  return { ...records, rows: records.rows.filter((_, at) => picked.has(options[at].value)) };
}

/** The soils that polygons describe themselves. Fields that agree in the soil's name and values share one. */
function addDescribedSoils(
  fields: Pick<Made, "rows" | "names">,
  layersOf: Map<Row, Layers>,
  columns: Columns,
  context: ImportContext,
): PlanChange[] {
  if (fields.rows.length === 0) return [];
  const present = context.plan.soils;
  const distinct = distinctNames(present.map(({ name }) => name));
  const names = new Map(present.map(({ name, layers }) => [name + JSON.stringify(layers), name]));
  const added: ItemInput<"soils">[] = [];
  const items = fields.rows.map((row, index) => {
    const layers = layersOf.get(row)!;
    const wanted = (columns.text(row, "soil") ?? columns.text(row, "texture") ?? fields.names[index])
      .slice(0, 190)
      .trim();
    const key = wanted + JSON.stringify(layers);
    if (!names.has(key)) {
      names.set(key, distinct(wanted));
      const origin = layers[0].estimated?.includes("clayPct") ? null : "sample";
      added.push({ name: names.get(key)!, layers, origin, source: context.file.name });
    }
    return { name: fields.names[index], soil: names.get(key)! };
  });
  if (added.length > 0)
    context.note("", `Made ${counted(added.length, "soil")} from the fields' own values.`);
  return [
    { kind: "add", list: "soils", items: added },
    { kind: "updateEach", list: "fields", items },
  ];
}
