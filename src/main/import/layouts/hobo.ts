import { cellText } from "../cells.ts";
import type { Cell } from "../importer.ts";
import type { TableLayout } from "../layout.ts";

/** HOBOware writes "(LGR S/N: 1, SEN S/N: 2, LBL: 10 cm)" after a channel, and HOBOlink "(S-SMD 1:2-1)". */
const SERIALS = /\((?:(?:lgr|sen) s\/n:[^)]*?(?:lbl: ?([^)]*))?|[a-z]+-[\w-]+ \d+:[\d-]+)\)/i;

const textOf = (cell: Cell) => cellText(cell).slice(0, 300).normalize("NFKC");

/** Onset's HOBO loggers: a title, then channel names that carry serial numbers and the user's labels. */
export const layout: TableLayout = {
  arrange({ rows }) {
    const at = rows.slice(0, 5).findIndex(({ cells }) => cells.some((cell) => SERIALS.test(textOf(cell))));
    if (at < 0) return undefined;
    const headings = rows[at].cells.map((cell) =>
      textOf(cell)
        .replace(SERIALS, (_, label?: string) => (label ? `(${label.trim()})` : ""))
        .replace(/ +(?=,|$)/g, ""),
    );
    return { headings, rows: rows.slice(at + 1) };
  },
};
