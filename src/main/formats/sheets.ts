import type { Dataset } from "./reader.ts";

export const SAVE_AGAIN = "Open it in a spreadsheet program and save it as .xlsx or CSV.";

/** A table for each sheet of a workbook that holds anything. */
export function sheetTables(sheets: { name: string; rows: unknown[][] }[]): Dataset<"table">[] {
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  return filled.map(({ name, rows }) => ({
    type: "table",
    layer: filled.length > 1 ? name : undefined,
    rows: rows as Dataset<"table">["rows"],
    notes: [],
  }));
}
