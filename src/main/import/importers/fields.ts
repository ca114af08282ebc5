import { sumOf } from "../../../sim/base/statistics.ts";
import { counted } from "../../../sim/base/words.ts";
import { areaM2 } from "../../../sim/geo/boundary.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { ItemInput, Plan } from "../../../sim/plan/plan.ts";
import { layerSchema } from "../../../sim/plan/schema/ground.ts";
import { validate } from "../../../sim/plan/validate.ts";
import { Columns } from "../columns.ts";
import type { ColumnSpec, ImportContext, Importer, Records, Row } from "../importer.ts";
import { areaItems, type Made } from "../items.ts";
import { distinctNames } from "../merge.ts";
import { AXES } from "../placement.ts";
import { findTexture, hasTexture, layerFacts, layerOf, LAYER_COLUMNS } from "../soil-columns.ts";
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
  ...LAYER_COLUMNS,
];

type Layers = ItemInput<"soils">["layers"];

export const importer: Importer = {
  kind: "fields",
  label: "Fields",
  order: 10,
  columns: COLUMNS,
  choices: [AXES],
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
    const made = areaItems("fields", records, columns, context, (row, boundary) => {
      const facts = layerFacts(row, columns, context);
      if (hasTexture(facts)) soils.set(row, [validate(layerSchema, layerOf(facts, context), "Its soil")]);
      else if (Object.values(facts).some((value) => value !== undefined))
        context.note(
          row.where,
          "Its soil values were not used: they need sand and clay, or a texture class.",
        );
      areasM2.set(row, areaM2(boundary));
      return {
        boundary,
        cropHeightM: columns.number(row, "cropHeight"),
        tillageDepthM: columns.number(row, "tillageDepth"),
      };
    });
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
      added.push({ name: names.get(key)!, layers });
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
