import type { Column, Content, ContentText } from "pdfmake/interfaces.js";
import { clamp } from "../../../sim/base/numbers.ts";
import {
  plainText,
  spansOf,
  type Block,
  type Item,
  type MapPicture,
  type Section,
  type Text,
} from "../content.ts";
import type { Fonts } from "../fonts.ts";
import type { Icon } from "../icons.ts";
import { createSheet, drawIcon } from "../map/pen.ts";
import { COLOURS } from "../theme.ts";
import { firstRowLines, isShort, setTable } from "./table.ts";

const LOOKS = {
  strong: { bold: true },
  muted: { color: COLOURS.muted },
  alert: { bold: true, color: COLOURS.alert },
};

export const MAP_GAP = 6;
const SHEET_HEIGHT = 640;
const ICON_PX = 32;
/** A heading moves to the next page unless this much of what it heads fits below it. */
const KEEP_WITH_NEXT = { min: 78, max: 250 };
const LINE_HEIGHT = 11;
/** Text of more letters than this may run over to the next page. */
const LONG_TEXT = 1200;
/** So many headings and short paragraphs stay on one page with what follows them. */
const MAX_HELD = 4;
const GAPS = { section: 20, paragraph: 7, table: 7, list: 4, subheading: 4, signatures: 0, sheet: 0 };

/** Turns the report's content into pdfmake's, for a text column `width` points wide. */
export class Typesetter {
  readonly width: number;
  readonly fonts: Fonts;
  readonly roomy: boolean;
  /** For the document: each icon is stored once, however many rows show it. */
  readonly images: Record<string, string> = {};
  readonly #imageNames = new Map<Icon, string>();
  /** Whether it met a script that runs from right to left, which pdfmake cannot put in order. */
  metRightToLeft = false;

  constructor(fonts: Fonts, width: number, roomy = false) {
    this.roomy = roomy;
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

  section({ title, blocks, ownPage }: Section, number: number): Content {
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
      const next = blocks.at(at + 1);
      // pdfmake starts a page for a bottom margin that does not fit, which a page break would then leave blank.
      const gap = next && next.kind !== "sheet" ? GAPS[block.kind] : 0;
      const set: Content = { stack: [this.#block(block)], margin: [0, 0, 0, gap] };
      const brief = block.kind === "paragraph" && !isLong(block.text);
      const leads =
        next &&
        (block.kind === "subheading" || (brief && next.kind !== "subheading" && held.length < MAX_HELD));
      const short = brief || block.kind === "signatures" || (block.kind === "table" && isShort(block));
      if (leads || short) held.push(set);
      if (leads) continue;
      if (short) content.push({ stack: held, unbreakable: true });
      else content.push(...keptWithNext(held, block), set);
      held = [];
    }
    const opensPage = ownPage || number === 1;
    return { stack: content, ...(opensPage ? { pageBreak: "before" } : { margin: [0, GAPS.section, 0, 0] }) };
  }

  #block(block: Block): Content {
    switch (block.kind) {
      case "subheading":
        return { text: block.text, bold: true, fontSize: 10.5, margin: [0, 8, 0, 0] };
      case "paragraph":
        return this.text(block.text);
      case "list":
        return block.items.map((item, at) => ({
          stack: [this.item(item, 9, this.width, 7)],
          unbreakable: !isLong(item.text),
          margin: [0, at > 0 ? 5 : 1, 0, 0],
        }));
      case "signatures":
        return [
          this.text(block.text),
          { columns: block.parties.map((party) => this.#signature(party)), columnGap: 36 },
        ];
      case "sheet":
        return {
          stack: [{ text: block.title, bold: true, fontSize: 10.5 }, ...this.map(block.map, SHEET_HEIGHT)],
          pageBreak: "before",
        };
      case "table":
        return setTable(block, this);
    }
  }

  #signature(party: Text): Column {
    const width = (this.width - 36) / 2;
    const line = (label: string, room: number): Content[] => [
      {
        canvas: [
          { type: "line", x1: 0, y1: room, x2: width, y2: room, lineWidth: 0.6, lineColor: COLOURS.muted },
        ],
      },
      { text: label, fontSize: 7.5, color: COLOURS.muted, margin: [0, 1.5, 0, 0] },
    ];
    return {
      width,
      margin: [0, 10, 0, 0],
      stack: [this.text(party), ...line("Signature", 30), ...line("Name and date", 20)],
    };
  }
}

function isLong(text: Text): boolean {
  const words = plainText(text);
  return words.length + 100 * words.split("\n").length > LONG_TEXT;
}

/** Claims room below the content and hands it back, so that both go to the next page if it is lacking. */
function keptWithNext(content: Content[], next: Block): Content[] {
  if (content.length === 0) return [];
  const firstRow = next.kind === "table" ? LINE_HEIGHT * (4 + firstRowLines(next)) : 0;
  const height = clamp(firstRow, KEEP_WITH_NEXT.min, KEEP_WITH_NEXT.max);
  const room: Content = {
    canvas: [{ type: "line", x1: 0, y1: 0, x2: 0, y2: height, lineWidth: 0.01, strokeOpacity: 0 }],
  };
  return [
    { stack: [...content, room], unbreakable: true },
    { canvas: [], margin: [0, -height, 0, 0] },
  ];
}
