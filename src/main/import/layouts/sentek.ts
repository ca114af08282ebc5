import { cellText } from "../cells.ts";
import type { TableLayout } from "../layout.ts";

/** A letter for what is measured, the sensor's number, and its depth in centimetres. */
const CHANNEL = /^([ast])\d+ ?\((\d+)\)$/i;
const MEASURES: Record<string, string> = { a: "Water content", s: "Salinity", t: "Temperature" };

/** Sentek's IrriMAX. Its water is in millimetres for each 10 cm of soil, which is percent by volume. */
export const layout: TableLayout = {
  arrange({ rows }) {
    const at = rows
      .slice(0, 5)
      .findIndex(({ cells }) =>
        cells.some((cell) => /^a/i.test(cellText(cell)) && CHANNEL.test(cellText(cell))),
      );
    if (at < 0) return undefined;
    const headings = rows[at].cells.map((cell) =>
      cellText(cell).replace(
        CHANNEL,
        (_, letter: string, depthCm: string) =>
          `${MEASURES[letter.toLowerCase()]} ${depthCm} cm${/a/i.test(letter) ? " (%)" : ""}`,
      ),
    );
    const notes = [{ where: "", text: 'Read as a Sentek probe, where "A1(5)" is water in % at 5 cm.' }];
    return { headings, rows: rows.slice(at + 1), notes };
  },
};
