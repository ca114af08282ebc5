import { Columns } from "../columns.ts";
import type { ColumnSpec, Importer, Records } from "../importer.ts";
import { fileStem, pointItems } from "../items.ts";
import { mastOf } from "../mast.ts";
import { AXES } from "../placement.ts";
import { POSITION_COLUMNS } from "../positions.ts";
import { mast, named, pointName } from "../usual-columns.ts";

const COLUMNS: ColumnSpec[] = [
  pointName,
  ...POSITION_COLUMNS,
  mast,
  { key: "serviced", label: "Has power and backhaul", names: named("serviced, has power") },
];

/** A pin in a folder of this name is a place for a mast, not a buried node. */
const STRUCTURES = /^(?:buildings|barns|sheds|silos|poles|gateway sites)$/i;

export const importer: Importer = {
  kind: "sites",
  label: "Possible gateway sites",
  order: 20,
  columns: COLUMNS,
  choices: [AXES],
  updates: "sites",

  claims(part, fileName) {
    if (part.type !== "records" || part.shape === "areas") return 0;
    return part.shape === "points" && STRUCTURES.test(part.layer ?? fileStem(fileName)) ? 3 : 1;
  },

  convert(part, context) {
    const records = part as Records;
    const columns = new Columns(records, COLUMNS, context);
    return pointItems("sites", "S", records, columns, context, (row, position) => ({
      ...position,
      mastM: mastOf(row, columns, context),
      serviced: columns.flag(row, "serviced"),
    }));
  },
};
