import { cellText } from "../cells.ts";
import type { TableLayout } from "../layout.ts";

/** Campbell Scientific's TOA5: a line about the logger, then names, units and statistics. */
export const layout: TableLayout = {
  arrange({ rows }) {
    const at = rows.slice(0, 5).findIndex(({ cells }) => /^toa5$/i.test(cellText(cells[0])));
    if (at < 0 || rows.length < at + 3) return undefined;
    const body = rows.slice(at + 2);
    // The lines of units and statistics are blank where the logger's program gave none.
    const isData = ({ cells }: (typeof rows)[number]) => /\d/.test(cellText(cells[0]));
    const units =
      isData(body[0]) || body[0].cells.some((cell) => /^(?:avg|smp)$/i.test(cellText(cell)))
        ? []
        : body[0].cells;
    const headings = rows[at + 1].cells.map((name, i) => {
      const unit = cellText(units[i] ?? null);
      return unit && !/^(?:ts|rn)$/i.test(unit) ? `${cellText(name)} (${unit})` : cellText(name);
    });
    // Downloads that were joined repeat all four lines.
    return { headings, rows: body.filter((row) => isData(row) && !/^toa5$/i.test(cellText(row.cells[0]))) };
  },
};
