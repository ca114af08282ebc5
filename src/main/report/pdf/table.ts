import type { Content, CustomTableLayout, TableCell } from "pdfmake/interfaces.js";
import { sumOf } from "../../../sim/base/statistics.ts";
import {
  columnGroups,
  isItem,
  plainText,
  type Cell,
  type Column,
  type Table,
  type Text,
} from "../content.ts";
import { COLOURS } from "../theme.ts";
import type { Typesetter } from "./blocks.ts";

const CELL_PADDING = 4;
/** A table of up to this many lines is never split. One with totals may be longer, so that they stay with it. */
const SHORT_TABLE = 10;
const SHORT_ACCOUNT = 24;
/** A row of this many lines, such as a long note, may run over to the next page. */
const TALL_ROW = 30;
const LETTERS_ACROSS = 105;

const emptyCells = (count: number) => Array.from({ length: count }, () => ({}));

export function setTable({ columns, rows, looks = [] }: Table, type: Typesetter): Content {
  const [fontSize, rowPadding] = type.roomy ? [9, 3] : [8, 2.4];
  const total = sumOf(columns, ({ share }) => share);
  // Text that follows a column of figures needs more room, or the two read as one.
  const before = (at: number) => CELL_PADDING + (columns[at - 1]?.numeric && !columns[at].numeric ? 10 : 0);
  const padding = columns.reduce((sum, _, at) => sum + before(at) - CELL_PADDING, 0);
  const widths = columns.map(({ share }) => ((type.width - padding) * share) / total - 2 * CELL_PADDING);
  const cell = (content: Cell, at: number): TableCell =>
    isItem(content)
      ? type.item(content, fontSize, widths[at])
      : { ...type.text(content), ...(columns[at].numeric && { alignment: "right" }) };
  const setRow = (row: Cell[], at: number): TableCell[] =>
    looks[at] === "heading"
      ? [
          { ...type.text(row[0] as Text), bold: true, color: COLOURS.accent, colSpan: columns.length },
          ...emptyCells(columns.length - 1),
        ]
      : row.map(cell);

  const look = { bold: true, color: COLOURS.muted, fontSize: fontSize - 0.5, fillColor: COLOURS.band };
  const groups = columnGroups(columns).flatMap(({ heading, span }): TableCell[] => [
    { text: heading, colSpan: span, alignment: "right", ...look },
    ...emptyCells(span - 1),
  ]);
  const headings = columns.map(({ heading, numeric }): TableCell => ({
    ...type.text(heading),
    alignment: numeric ? "right" : "left",
    ...look,
  }));
  const header = columns.some(({ heading }) => heading)
    ? [groups, headings].filter((row) => row.length > 0)
    : [];
  const grouped = groups.length > 0;
  const lookAt = (row: number) => looks[row - header.length];
  const isSum = (row: number) => lookAt(row) === "sum" || lookAt(row) === "total";
  const layout: CustomTableLayout = {
    vLineWidth: () => 0,
    hLineWidth: (line) => (line < header.length ? 0 : isSum(line) ? 0.8 : 0.5),
    hLineColor: (line) => (isSum(line) ? COLOURS.muted : COLOURS.rule),
    fillColor: (row) => (lookAt(row) === "total" ? COLOURS.band : null),
    paddingLeft: before,
    paddingRight: () => CELL_PADDING,
    paddingTop: (row) =>
      grouped && row === 1 ? 0 : row < header.length ? 3.5 : lookAt(row) === "heading" ? 6 : rowPadding,
    paddingBottom: (row) => (grouped && row === 0 ? 0 : row < header.length ? 3.5 : rowPadding),
  };
  return {
    table: {
      widths,
      headerRows: header.length,
      ...(rows.every((row) => linesIn(row, columns) < TALL_ROW) && {
        dontBreakRows: true,
        keepWithHeaderRows: header.length > 0 ? 1 : 0,
      }),
      body: [...header, ...rows.map(setRow)],
    },
    layout,
    fontSize,
  };
}

/** A rough count, on the high side. pdfmake drops what overflows a page that it was told not to break. */
function linesIn(row: Cell[], columns: Column[]): number {
  const total = sumOf(columns, ({ share }) => share);
  const counts = row.map((cell, at) => {
    const letters = Math.max(8, (LETTERS_ACROSS * columns[at].share) / total);
    const lines = plainText(isItem(cell) ? cell.text : cell).split("\n");
    return sumOf(lines, (line) => Math.max(1, Math.ceil(line.length / letters)));
  });
  return Math.max(...counts);
}

export const firstRowLines = ({ columns, rows }: Table) => (rows.length > 0 ? linesIn(rows[0], columns) : 0);

export function isShort({ columns, rows, looks }: Table): boolean {
  const max = looks ? SHORT_ACCOUNT : SHORT_TABLE;
  return rows.length <= max && sumOf(rows, (row) => linesIn(row, columns)) <= max;
}
