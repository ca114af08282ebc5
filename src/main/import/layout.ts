import type { Note } from "../formats/reader.ts";
import type { Row } from "./importer.ts";

/** A table as it stands in its file, before a header was looked for. */
export interface RawTable {
  /** With tidied cells, and without the empty rows. */
  rows: Row[];
  /** The sheet's name, when the workbook has several. */
  layer?: string;
  /** The names of all the workbook's sheets. */
  sheets: string[];
  fileName: string;
}

export interface ArrangedTable {
  /** One for each column. An empty one becomes "Column C". */
  headings: string[];
  /** The rows of data. */
  rows: Row[];
  notes?: Note[];
  /** What such a table holds, as an importer's `kind`. */
  statedKind?: string;
}

/** One maker's way of laying out a table. Each file in `import/layouts/` exports one of these as `layout`. */
export interface TableLayout {
  /** Undefined if the table is not in this layout. `skip` says why a sheet is left out. */
  arrange(table: RawTable): ArrangedTable | { skip: string } | undefined;
}

const LAYOUTS = Object.values(
  import.meta.glob<TableLayout>("./layouts/*.ts", { eager: true, import: "layout" }),
);

/** The table as the first layout that knows it arranges it. */
export function arrangeByLayout(table: RawTable): ReturnType<TableLayout["arrange"]> {
  for (const layout of LAYOUTS) {
    const arranged = layout.arrange(table);
    if (arranged) return arranged;
  }
  return undefined;
}
