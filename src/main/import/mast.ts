import { InputError } from "../../sim/base/errors.ts";
import { quoted } from "./cells.ts";
import type { Columns } from "./columns.ts";
import type { ImportContext, Row } from "./importer.ts";

/** In metres. A mast on a farm is lower than the first; only a broadcast tower is higher than the second. */
const MAX_MAST_M = { usual: 60, credible: 150 };

/** A height may be the ground's elevation, which would make a tower of a pole. The vaguer its heading, the likelier. */
export function mastOf(row: Row, columns: Columns, context: ImportContext): number | undefined {
  const mastM = columns.number(row, "mast");
  const heading = columns.heading("mast") ?? "";
  if (mastM === undefined || context.options.columns?.mast) return mastM;
  const namesMast = /mast|mât|pole|tower|antenn|agl/i.test(heading);
  const limitM = /mast|mât|agl/i.test(heading) ? Infinity : MAX_MAST_M[namesMast ? "credible" : "usual"];
  if (mastM > limitM)
    throw new InputError(
      `${quoted(columns.cell(row, "mast")!)} under "${heading}" must be a height above the ground, not above the sea. If it is, say so (--column mast="${heading}"). If not, leave it unused (--column mast=).`,
    );
  if (!namesMast) context.note("", `Took "${heading}" for the antenna's height above the ground.`);
  else if (mastM > MAX_MAST_M.usual)
    context.note(
      row.where,
      `Its mast is over ${MAX_MAST_M.usual} m. Check that this is not a height above the sea.`,
    );
  return mastM;
}
