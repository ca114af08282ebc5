import { cellText } from "../cells.ts";
import type { TableLayout } from "../layout.ts";

/** "SMS.I-1:-8 (pct) (loam)" in a station's download; "… Soil Moisture Percent -8in (pct) …" in a report. */
const CHANNEL = /^sms\.[a-z]-\d:-?(\d+) ?\(pct\)|soil moisture percent -(\d+)in \(pct\)/i;
/** A report begins with some sixty lines of notices. */
const SEARCHED_ROWS = 200;

/** The USDA's SCAN and SNOTEL stations, whose depths are in inches. */
export const layout: TableLayout = {
  arrange({ rows }) {
    const at = rows
      .slice(0, SEARCHED_ROWS)
      .findIndex(
        ({ cells }) =>
          !cellText(cells[0]).startsWith("#") && cells.some((cell) => CHANNEL.test(cellText(cell))),
      );
    if (at < 0) return undefined;
    const headings = rows[at].cells.map((cell) => {
      const match = CHANNEL.exec(cellText(cell));
      return match ? `Soil moisture ${match[1] ?? match[2]} inches (%)` : cellText(cell);
    });
    return { headings, rows: rows.slice(at + 1) };
  },
};
