import type { Note } from "../../formats/reader.ts";
import { cellText } from "../cells.ts";
import type { Row } from "../importer.ts";
import type { TableLayout } from "../layout.ts";
import { squashed } from "../quantities.ts";

const HEADINGS = ["time", "latitude", "longitude", "rssi", "dr"];

/**
 * The log on a RAK signal meter's card. `Gw` counts gateways, a lost packet is a row of zeros, and the `RX`
 * columns are the downlink's.
 */
export const layout: TableLayout = {
  arrange({ rows }) {
    const keysOf = ({ cells }: Row) => cells.map((cell) => squashed(cellText(cell)));
    const at = rows
      .slice(0, 20)
      .findIndex((row) => ["mode", "rxrssi"].every((key) => keysOf(row).includes(key)));
    if (at < 0) return undefined;
    const keys = keysOf(rows[at]);
    if (!keys.includes("minrssi"))
      return {
        skip: "It holds only what the tester heard, not what a gateway did. Walk again in FieldTester mode, or import the network server's log.",
      };
    const notes: Note[] = [
      {
        where: "",
        text: "A RAK field tester's log: \"Gw\" is a count, and the RX columns, which are the downlink's, were not used.",
      },
    ];
    const arranged = rows.slice(at + 1).flatMap((row): Row[] => {
      const { where } = row;
      const cell = (key: string) => row.cells[keys.indexOf(key)] ?? null;
      const isZero = (key: string) => /^0(?:[.,]0+)?$/.test(cellText(cell(key)));
      if (keysOf(row).includes("rxrssi")) return [];
      if (isZero("lat") && isZero("lng")) {
        notes.push({ where, text: "Skipped: the tester had no position." });
        return [];
      }
      if (cellText(cell("minrssi")) !== cellText(cell("maxrssi")))
        notes.push({
          where,
          text: "Several gateways heard it; took the weakest, since the others may be strangers'.",
        });
      const rssi = isZero("gw") ? "not heard" : cell("minrssi");
      return [{ where, cells: [cell("time"), cell("lat"), cell("lng"), rssi, cell("txdr")] }];
    });
    return { headings: HEADINGS, rows: arranged, notes, statedKind: "measurements" };
  },
};
