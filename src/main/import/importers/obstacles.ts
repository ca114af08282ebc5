import { BELT_WIDTH, BELT_WORD, widenLines } from "../belts.ts";
import { Columns } from "../columns.ts";
import type { ColumnSpec, Importer, Records } from "../importer.ts";
import { areaItems, fileStem, isCalled, noteDefault } from "../items.ts";
import { NOT_ABOVE_GROUND } from "../other-measures.ts";
import { AXES } from "../placement.ts";
import { areaName, named } from "../usual-columns.ts";

const COLUMNS: ColumnSpec[] = [
  areaName,
  {
    key: "obstacleKind",
    label: "Trees or building",
    names: named("obstacle kind, obstacle, kind, type, class"),
  },
  {
    key: "height",
    label: "Height",
    names: named("height, tree height, building height, höhe, hauteur, altura, altezza, hoogte"),
    quantity: "length",
    unstated: { units: ["m", "ft"], largest: [12, 60] },
    otherMeasures: NOT_ABOVE_GROUND,
  },
  BELT_WIDTH,
];

/** No tree or farm building is higher. */
const MAX_HEIGHT_M = 120;

const BUILDING = /building|barn|shed|house|silo|gebäude|bâtiment|edificio/i;
const TREES = /tree|wood|forest|hedge|windbreak|shelterbelt|orchard|wald|bois|bosque/i;

const OBSTACLE_WORD = /^(?:obstacles?|trees|buildings|hedges|hedgerows|windbreaks|shelterbelts)$/;
/** The whole name, since many a farm is called "Woods Farm". */
const ONLY_WOODS = /^(?:woods|woodlands?|forests?|barns|sheds)$/i;

export const importer: Importer = {
  kind: "obstacles",
  label: "Trees and buildings",
  order: 10,
  columns: COLUMNS,
  choices: [AXES],
  takesLines: true,

  claims(part, fileName) {
    if (part.type !== "records" || (part.shape !== "areas" && part.shape !== "lines")) return 0;
    if (part.shape === "lines" && isCalled(part, fileName, BELT_WORD)) return 3;
    const ofObstacles =
      isCalled(part, fileName, OBSTACLE_WORD) || ONLY_WOODS.test(part.layer ?? fileStem(fileName));
    return ofObstacles ? 3 : 1;
  },

  async convert(part, context) {
    const columns = new Columns(part as Records, COLUMNS, context);
    const ofBelts = columns.has("width") || isCalled(part, context.file.name, BELT_WORD);
    const records = await widenLines(part as Records, ofBelts, columns, context);
    const made = areaItems("obstacles", records, columns, context, (row, boundary) => {
      const hints = [
        columns.text(row, "obstacleKind"),
        columns.text(row, "name"),
        records.layer,
        context.file.name,
      ];
      const hint = hints.find((text) => text && (BUILDING.test(text) || TREES.test(text)));
      if (!hint) context.note(row.where, "Not said to be trees or a building; taken for trees.");
      const kind = !hint ? undefined : BUILDING.test(hint) ? ("building" as const) : ("trees" as const);
      const heightM = columns.number(row, "height");
      if (heightM! > MAX_HEIGHT_M && !context.options.columns?.height && !columns.areOurOwn)
        columns.refuse(row, "height", "a height above the ground, not above the sea");
      return { boundary, kind, heightM };
    });
    noteDefault(made, columns, "height", "No height given; assumed 10 m.", context);
    return made;
  },
};
