// What a report says, free of any format. The PDF and the HTML each lay it out.
import type { Icon } from "./icons.ts";
import type { Tone } from "./theme.ts";

export interface Span {
  text: string;
  look?: "strong" | "muted" | "alert";
}

/** Plain text, never markup. A line feed starts a new line. */
export type Text = string | (string | Span)[];

/** Text with an icon before it. */
export interface Item {
  icon: Icon;
  text: Text;
}

export type Cell = Text | Item;

export interface Column {
  heading: string;
  /** Its part of the table's width, against the other columns'. */
  share: number;
  numeric?: boolean;
  /** A heading over the neighbouring columns that have the same one. */
  group?: string;
}

export interface Table {
  kind: "table";
  /** With no headings at all, the table has no header. */
  columns: Column[];
  rows: Cell[][];
  /** By row. A heading's first cell spans the table; a sum is set off by a rule, and a total by a band too. */
  looks?: (RowLook | undefined)[];
}

export type RowLook = "heading" | "sum" | "total";

export type Block =
  | Table
  | { kind: "subheading"; text: string }
  | { kind: "paragraph"; text: Text }
  | { kind: "list"; items: Item[] }
  /** Lines on which each party signs, under what they agree to. */
  | { kind: "signatures"; text: Text; parties: Text[] }
  /** A map that takes a page of its own. */
  | { kind: "sheet"; title: string; map: MapPicture };

export interface Section {
  title: string;
  blocks: Block[];
  /** Starts a page, so that it can be handed to someone else. */
  ownPage?: boolean;
}

export interface Verdict {
  tone: Tone;
  headline: string;
  summary: Text;
  figures: { value: string; label: string }[];
  /** What the prediction rests on, the gravest first. */
  caveats: { grave: boolean; lead: string; text: string }[];
}

export interface Letterhead {
  name: string;
  details: string;
  /** A PNG. */
  logo: Buffer | null;
}

export interface MapPicture {
  jpeg: Buffer;
  /** Rows of the legend. */
  legend: { title: string; items: { icon: Icon; text: string }[] }[];
  /** What the map shows, and its credits. */
  caption: string;
}

/** What one kind of document says. */
export interface Body {
  /** "Install pack". */
  name: string;
  subtitle: string;
  /** Who it is for, its reference and its dates, side by side under the title. */
  particulars: { label: string; text: Text }[];
  verdict: Verdict;
  /** A warning at the head of every page. */
  stamp?: string;
  /** Larger type and more space, for a document with little in it. */
  roomy?: boolean;
  /** Draws the map at the height, as a share of its width, that the page has left. */
  map(aspect: number): Promise<MapPicture>;
  sections: Section[];
}

export interface Report extends Body {
  title: string;
  letterhead: Letterhead | null;
  /** The start of the day on which it was made. */
  date: Date;
  /** The program and its version. */
  maker: string;
}

export const strong = (text: string): Span => ({ text, look: "strong" });
export const muted = (text: string): Span => ({ text, look: "muted" });
export const alert = (text: string): Span => ({ text, look: "alert" });
export const paragraph = (text: Text): Block => ({ kind: "paragraph", text });
export const subheading = (text: string): Block => ({ kind: "subheading", text });
export const list = (items: Item[]): Block => ({ kind: "list", items });

/** The sentences that are not `false` or empty, as one text. */
export const sentences = (...parts: (string | false | null | undefined)[]) => parts.filter(Boolean).join(" ");

export const isItem = (cell: Cell): cell is Item => typeof cell === "object" && "icon" in cell;

export const spansOf = (text: Text): Span[] =>
  [text].flat().map((part) => (typeof part === "string" ? { text: part } : part));

export const plainText = (text: Text) =>
  spansOf(text)
    .map((span) => span.text)
    .join("");

export type ColumnOf<Row> = Column & { cell(row: Row): Cell };

/** A table with a row for each item. A column that is `false` is left out. */
export function table<Row>(items: readonly Row[], wanted: (ColumnOf<Row> | false)[]): Table {
  const columns = wanted.filter((column) => column !== false);
  return { kind: "table", columns, rows: items.map((item) => columns.map(({ cell }) => cell(item))) };
}

/** The share, of about 100, that a column needs to hold each of these names on one line, within limits. */
export function shareFor(names: readonly string[], min: number, max: number): number {
  return Math.min(
    max,
    names.reduce((share, name) => Math.max(share, 2 + 0.95 * name.length), min),
  );
}

/** The upper row of a table's header, or nothing if no column is in a group. */
export function columnGroups(columns: readonly Column[]): { heading: string; span: number }[] {
  const groups: { heading: string; span: number }[] = [];
  for (const { group = "" } of columns) {
    if (groups.at(-1)?.heading === group) groups.at(-1)!.span++;
    else groups.push({ heading: group, span: 1 });
  }
  return groups.some(({ heading }) => heading) ? groups : [];
}
