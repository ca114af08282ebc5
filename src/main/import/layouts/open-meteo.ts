import { cellText } from "../cells.ts";
import type { TableLayout } from "../layout.ts";

/** Open-Meteo's download: a small table about the place, then one for each time step that was asked for. */
export const layout: TableLayout = {
  arrange({ rows }) {
    const isPlace = rows
      .slice(0, 3)
      .some(({ cells }) => cells.some((cell) => /^utc_offset_seconds$/i.test(cellText(cell))));
    if (!isPlace) return undefined;
    const starts = rows.flatMap(({ cells }, at) =>
      cells.slice(0, 2).some((cell) => /^time$/i.test(cellText(cell))) ? [at] : [],
    );
    const at = starts.find((each) => rows[each].cells.some((cell) => /^soil_moisture/i.test(cellText(cell))));
    if (at === undefined) return { skip: "It is a weather record from Open-Meteo, with no soil moisture." };
    const end = starts.find((each) => each > at);
    return { headings: rows[at].cells.map(cellText), rows: rows.slice(at + 1, end) };
  },
};
