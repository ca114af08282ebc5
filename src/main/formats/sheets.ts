import type { Dataset } from "./reader.ts";
import { isPriceSheet } from "./own-export/price-sheet.ts";

export const SAVE_AGAIN = "Open it in a spreadsheet program and save it as .xlsx or CSV.";

/** A table for each sheet of a workbook that holds anything. */
export function sheetTables(sheets: { name: string; rows: unknown[][] }[]): Dataset<"table">[] {
  const filled = sheets.filter((sheet) => sheet.rows.length > 0 && !isPriceSheet(sheet));
  return filled.map(({ name, rows }) => ({
    type: "table",
    layer: filled.length > 1 ? name : undefined,
    rows: rows as Dataset<"table">["rows"],
    notes: [],
  }));
}
