import { cellText } from "../cells.ts";
import type { TableLayout } from "../layout.ts";

const PORT = /^port ?\d+$/i;
const RAW = /(?<![a-z])(?:raw|unprocessed)(?![a-z])/i;
const PROCESSED = /(?<![a-z])processed/i;

/** METER's ZENTRA and ECH2O exports: ports, sensors, then names that begin with their unit. */
export const layout: TableLayout = {
  arrange({ rows, layer, sheets }) {
    if (layer && RAW.test(layer) && sheets.some((sheet) => PROCESSED.test(sheet)))
      return { skip: "Skipped: it holds the raw counts behind the processed sheet." };
    const at = rows.slice(0, 5).findIndex(({ cells }) => cells.some((cell) => PORT.test(cellText(cell))));
    if (at < 0 || rows.length < at + 3 || !/records/i.test(cellText(rows[at + 1].cells[0]))) return undefined;
    const headings = rows[at + 2].cells.map((cell, i) => {
      const port = cellText(rows[at].cells[i] ?? null);
      return PORT.test(port) ? `${cellText(cell)} (${port})` : cellText(cell);
    });
    return { headings, rows: rows.slice(at + 3) };
  },
};
