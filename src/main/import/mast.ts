import type { Columns } from "./columns.ts";
import type { ImportContext, Row } from "./importer.ts";

const MAX_USUAL_MAST_M = 60;

/** A column headed only "Height" may be the ground's elevation, which would make a tower of a pole. */
export function mastOf(row: Row, columns: Columns, context: ImportContext): number | undefined {
  const mastM = columns.number(row, "mast");
  const heading = columns.heading("mast") ?? "";
  if (mastM === undefined || context.options.columns?.mast || /mast|mât|pole|tower|antenn|agl/i.test(heading))
    return mastM;
  if (mastM > MAX_USUAL_MAST_M) columns.refuse(row, "mast", "a height above the ground, not above the sea");
  context.note("", `Took "${heading}" for the antenna's height above the ground.`);
  return mastM;
}
