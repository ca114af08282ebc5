import { cellText } from "../cells.ts";
import type { Cell, Row } from "../importer.ts";
import type { TableLayout } from "../layout.ts";

/** ChirpStack writes each decoded value as a measurement of its own, with one field called "value". */
const PAYLOAD_PREFIX = /^device_frmpayload_data_/i;
const BOOKKEEPING = /^(?:_.*|result|table|)$/;
const MAX_COLUMNS = 200;

const namesOf = ({ cells }: Row) => cells.map((cell) => cellText(cell).toLowerCase());
const isHeader = (row: Row) =>
  ["_time", "_value", "_field"].every((name) =>
    row.cells.some((cell) => cellText(cell).toLowerCase() === name),
  );

/** InfluxDB 2's annotated CSV, where ChirpStack's integration stores uplinks: a row for each value, in several tables. */
export const layout: TableLayout = {
  arrange({ rows }) {
    if (!rows.slice(0, 6).some(isHeader)) return undefined;
    const headings = new Set(["time"]);
    const points = new Map<string, { where: string; values: Map<string, Cell> }>();
    let names: string[] = [];
    for (const row of rows) {
      if (isHeader(row)) names = namesOf(row);
      if (isHeader(row) || cellText(row.cells[0]).startsWith("#")) continue;
      const at = (name: string) => row.cells[names.indexOf(name)] ?? null;
      if (at("_time") === null) continue;
      const tags = names.filter((name) => !BOOKKEEPING.test(name));
      // A device's tags differ between its measurements. Other points are told apart by all of theirs.
      const key = JSON.stringify([at("_time"), at("dev_eui") ?? tags.map(at)]);
      const point = points.get(key) ?? { where: row.where, values: new Map([["time", at("_time")]]) };
      points.set(key, point);
      const field = cellText(at("_field"));
      const heading = /^value$/i.test(field)
        ? cellText(at("_measurement")).replace(PAYLOAD_PREFIX, "")
        : field;
      for (const tag of tags) point.values.set(tag, at(tag));
      point.values.set(heading, at("_value"));
      for (const name of [...tags, heading]) headings.add(name);
      if (headings.size > MAX_COLUMNS)
        return { skip: `It holds over ${MAX_COLUMNS} fields of InfluxDB. Query only those you need.` };
    }
    return {
      statedKind: headings.has("f_cnt") ? "measurements" : undefined,
      headings: [...headings],
      rows: [...points.values()].map(({ where, values }) => ({
        where,
        cells: [...headings].map((name) => values.get(name) ?? null),
      })),
    };
  },
};
