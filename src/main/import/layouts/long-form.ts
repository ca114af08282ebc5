import { cellText } from "../cells.ts";
import type { Cell, Row } from "../importer.ts";
import type { TableLayout } from "../layout.ts";
import { squashed } from "../quantities.ts";
import { isWaterHeading } from "../season/water.ts";

const MEASURE = /^(?:measurement|variable|parameter|metric|element)(?:name|type)?$/;
const MAX_CHANNELS = 50;

/** A portal's or a database's export with a row for each value, and a column that says what was measured. */
export const layout: TableLayout = {
  arrange({ rows }) {
    const indexIn = ({ cells }: Row, name: RegExp) =>
      cells.findIndex((cell) => name.test(squashed(cellText(cell))));
    const at = rows
      .slice(0, 10)
      .findIndex((row) => [MEASURE, /^value$/, /date|time/].every((name) => indexIn(row, name) >= 0));
    if (at < 0) return undefined;
    const [measureAt, valueAt, unitAt] = [MEASURE, /^value$/, /^units?$/].map((name) =>
      indexIn(rows[at], name),
    );
    const channelOf = ({ cells }: Row) =>
      cellText(cells[measureAt]) + (cells[unitAt] ? ` (${cellText(cells[unitAt])})` : "");
    const body = rows.slice(at + 1);
    const channels = [...new Set(body.map(channelOf))].filter(isWaterHeading);
    if (channels.length === 0 || channels.length > MAX_CHANNELS) return undefined;
    const keptAt = [...rows[at].cells.keys()].filter((i) => ![measureAt, valueAt, unitAt].includes(i));
    const keep = (cells: Cell[]) => keptAt.map((i) => cells[i] ?? null);
    return {
      headings: [...keep(rows[at].cells).map(cellText), ...channels],
      rows: body.flatMap((row) => {
        const own = channelOf(row);
        const values = channels.map((each) => (each === own ? (row.cells[valueAt] ?? null) : null));
        return channels.includes(own) ? [{ ...row, cells: [...keep(row.cells), ...values] }] : [];
      }),
    };
  },
};
