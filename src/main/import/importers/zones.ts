import { LAYERS } from "../../formats/own-export/columns.ts";
import { Columns } from "../columns.ts";
import type { Importer, Records } from "../importer.ts";
import { areaItems } from "../items.ts";
import { AXES } from "../placement.ts";
import { areaName, soilName } from "../usual-columns.ts";

const COLUMNS = [areaName, soilName];

/** Outlines of soil zones that name their soils, as Loamlink exports them. A soil map brings its own zones. */
export const importer: Importer = {
  kind: "zones",
  label: "Soil zones",
  order: 35,
  columns: COLUMNS,
  choices: [AXES],

  claims(part) {
    if (part.type !== "records" || part.shape !== "areas") return 0;
    const at = part.headings.indexOf("kind");
    return part.rows.every(({ cells }) => cells[at] === LAYERS.zones.kind) ? 6 : 1;
  },

  convert(part, context) {
    const records = part as Records;
    const columns = new Columns(records, COLUMNS, context);
    const soils = new Set(context.plan.soils.map(({ name }) => name));
    return areaItems("zones", records, columns, context, (row, boundary) => {
      const soil = columns.text(row, "soil");
      if (soil === undefined || soils.has(soil)) return { boundary, soil };
      context.note(
        row.where,
        "The plan has no soil of that name, so the zone takes its field's until it gets one.",
      );
      return { boundary };
    });
  },
};
