import type { Column, Content, ContentText, CustomTableLayout, TableCell } from "pdfmake/interfaces.js";
import { sumOf } from "../../../sim/base/statistics.ts";
import {
  columnGroups,
  isItem,
  spansOf,
  type Block,
  type Cell,
  type Item,
  type MapPicture,
  type Section,
  type Table,
  type Text,
} from "../content.ts";
import type { Fonts } from "../fonts.ts";
import type { Icon } from "../icons.ts";
import { createSheet, drawIcon } from "../map/pen.ts";
import { COLOURS } from "../theme.ts";

const LOOKS = {
  strong: { bold: true },
  muted: { color: COLOURS.muted },
  alert: { bold: true, color: COLOURS.alert },
};

export const MAP_GAP = 6;
const SHEET_HEIGHT = 640;
const ICON_PX = 32;
const TABLE_SIZE = 8;
const CELL_PADDING = 4;
/** A heading moves to the next page unless this much of what it heads fits below it. */
const KEEP_WITH_NEXT = 78;
/** A table of up to this many lines is never split. */
const SHORT_TABLE = 10;
/** A row of this many lines, such as a long note, may run over to the next page. */
const TALL_ROW = 30;

/** Turns the report's content into pdfmake's, for a text column `width` points wide. */
export class Typesetter {
  readonly width: number;
  readonly fonts: Fonts;
  /** For the document: each icon is stored once, however many rows show it. */
  readonly images: Record<string, string> = {};
  readonly #imageNames = new Map<Icon, string>();
  /** Whether it met a script that runs from right to left, which pdfmake cannot put in order. */
  metRightToLeft = false;

  constructor(fonts: Fonts, width: number) {
    this.fonts = fonts;
    this.width = width;
  }

  text(text: Text): ContentText {
    const runs = spansOf(text).flatMap(({ text: words, look }) => {
      this.metRightToLeft ||= /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u.test(words);
      return (words ? this.fonts.runs(words) : []).map((run) => ({
        text: run.text,
        ...(look && LOOKS[look]),
        ...(run.face && { font: run.face.family }),
      }));
    });
    return runs.length === 1 ? runs[0] : { text: runs };
  }

  /** `width` is given because a column that sizes itself grows to fit its longest word. */
  item({ icon, text }: Item, size: number, width: number | "auto", gap = 4): Content {
    return {
      columns: [
        { image: this.#imageOf(icon), width: size, height: size, margin: [0, 0.2 * size, 0, 0] },
        {
          ...this.text(text),
          ...(width === "auto" ? { width, noWrap: true } : { width: width - size - gap }),
        },
      ],
      columnGap: gap,
    };
  }

  #imageOf(icon: Icon): string {
    let name = this.#imageNames.get(icon);
    if (!name) {
      const { canvas, pen } = createSheet(ICON_PX, ICON_PX);
      drawIcon(pen, icon, { x: ICON_PX / 2, y: ICON_PX / 2 }, ICON_PX / 2);
      this.#imageNames.set(icon, (name = `icon${this.#imageNames.size}`));
      this.images[name] = canvas.toDataURL("image/png");
    }
    return name;
  }

  /** A map, no taller than `height`, with its legend and caption. */
  map(map: MapPicture, height: number): Content[] {
    const image = `data:image/jpeg;base64,${map.jpeg.toString("base64")}`;
    return [{ image, fit: [this.width, height], margin: [0, MAP_GAP, 0, MAP_GAP] }, ...this.mapKey(map)];
  }

  mapKey({ legend, caption }: MapPicture): Content[] {
    return [
      ...legend.map(({ title, items }): Content => ({
        columns: [
          { text: title, bold: true, width: 42 },
          ...items.map((item): Column => ({ stack: [this.item(item, 7.5, "auto", 3)], width: "auto" })),
        ],
        columnGap: 8,
        fontSize: 7.2,
        margin: [0, 0, 0, 2.5],
      })),
      { ...this.text(caption), fontSize: 7, color: COLOURS.muted, margin: [0, 1, 0, 0] },
    ];
  }

  section({ title, blocks, ownPage }: Section, number: number, last: boolean): Content[] {
    const heading: Content = {
      text: [{ text: `${number}   `, color: COLOURS.accent }, title],
      fontSize: 14,
      bold: true,
      margin: [0, 0, 0, 5],
      outline: true,
      outlineText: title,
    };
    const content: Content[] = [];
    let held: Content[] = [heading];
    for (const [at, block] of blocks.entries()) {
      const set = this.#block(block);
      const leads =
        block.kind === "subheading" ||
        (block.kind === "paragraph" && at < blocks.length - 1 && blocks[at + 1].kind !== "subheading");
      const short = block.kind === "paragraph" || (block.kind === "table" && isShort(block));
      if (leads || short) held.push(set);
      if (leads) continue;
      if (short) content.push({ stack: held, unbreakable: true });
      else content.push(...keptWithNext(held), set);
      held = [];
    }
    return [{ stack: content, margin: [0, 0, 0, last ? 0 : 16], ...(ownPage && { pageBreak: "before" }) }];
  }

  #block(block: Block): Content {
    switch (block.kind) {
      case "subheading":
        return { text: block.text, bold: true, fontSize: 10.5, margin: [0, 8, 0, 4] };
      case "paragraph":
        return { ...this.text(block.text), margin: [0, 0, 0, 7] };
      case "list":
        return block.items.map((item) => ({
          stack: [this.item(item, 9, this.width, 7)],
          unbreakable: true,
          margin: [0, 1, 0, 4],
        }));
      case "sheet":
        return {
          stack: [{ text: block.title, bold: true, fontSize: 10.5 }, ...this.map(block.map, SHEET_HEIGHT)],
          pageBreak: "before",
        };
      case "table":
        return this.#table(block);
    }
  }

  #table({ columns, rows }: Table): Content {
    const total = columns.reduce((sum, { share }) => sum + share, 0);
    // Text that follows a column of figures needs more room, or the two read as one.
    const before = (at: number) => CELL_PADDING + (columns[at - 1]?.numeric && !columns[at].numeric ? 10 : 0);
    const padding = columns.reduce((sum, _, at) => sum + before(at) - CELL_PADDING, 0);
    const widths = columns.map(({ share }) => ((this.width - padding) * share) / total - 2 * CELL_PADDING);
    const cell = (content: Cell, at: number): TableCell =>
      isItem(content)
        ? this.item(content, TABLE_SIZE, widths[at])
        : { ...this.text(content), ...(columns[at].numeric && { alignment: "right" }) };

    const look = { bold: true, color: COLOURS.muted, fontSize: 7.5, fillColor: COLOURS.band };
    const groups = columnGroups(columns).flatMap(({ heading, span }): TableCell[] => [
      { text: heading, colSpan: span, alignment: "right", ...look },
      ...Array.from({ length: span - 1 }, () => ({})),
    ]);
    const headings = columns.map(({ heading, numeric }): TableCell => ({
      text: heading,
      alignment: numeric ? "right" : "left",
      ...look,
    }));
    const header = columns.some(({ heading }) => heading)
      ? [groups, headings].filter((row) => row.length > 0)
      : [];
    const grouped = groups.length > 0;
    const layout: CustomTableLayout = {
      vLineWidth: () => 0,
      hLineWidth: (line) => (line < header.length ? 0 : 0.5),
      hLineColor: () => COLOURS.rule,
      paddingLeft: before,
      paddingRight: () => CELL_PADDING,
      paddingTop: (row) => (grouped && row === 1 ? 0 : row < header.length ? 3.5 : 2.4),
      paddingBottom: (row) => (grouped && row === 0 ? 0 : row < header.length ? 3.5 : 2.4),
    };
    return {
      table: {
        widths,
        headerRows: header.length,
        ...(rows.every((row) => linesIn(row) < TALL_ROW) && {
          dontBreakRows: true,
          keepWithHeaderRows: header.length > 0 ? 1 : 0,
        }),
        body: [...header, ...rows.map((row) => row.map(cell))],
      },
      layout,
      fontSize: TABLE_SIZE,
      margin: [0, 0, 0, 6],
    };
  }
}

/** A rough count: those that the text breaks itself, and more for long text. */
function linesIn(row: Cell[]): number {
  const texts = row.map((cell) =>
    spansOf(isItem(cell) ? cell.text : cell)
      .map(({ text }) => text)
      .join(""),
  );
  return Math.max(...texts.map((text) => text.split("\n").length + Math.floor(text.length / 90)));
}

function isShort({ rows }: Table): boolean {
  return rows.length <= SHORT_TABLE && sumOf(rows, linesIn) <= SHORT_TABLE;
}

/** Claims room below the content and hands it back, so that both go to the next page if it is lacking. */
function keptWithNext(content: Content[]): Content[] {
  if (content.length === 0) return [];
  const room: Content = {
    canvas: [{ type: "line", x1: 0, y1: 0, x2: 0, y2: KEEP_WITH_NEXT, lineWidth: 0.01, strokeOpacity: 0 }],
  };
  return [
    { stack: [...content, room], unbreakable: true },
    { canvas: [], margin: [0, -KEEP_WITH_NEXT, 0, 0] },
  ];
}
