import { Parser } from "saxen";
import { InputError } from "../../sim/base/errors.ts";
import { checkFeatureCount, checkNesting, checkValueCount, LIMITS, readBytes, tooMany } from "./limits.ts";
import type { InputFile, Note } from "./reader.ts";
import { decodeText, headText } from "./text.ts";

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own text, not that of its children. */
  text: string;
}

export interface XmlDocument {
  root: XmlElement;
  encoding: string;
  notes: Note[];
}

const PREDEFINED = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" }),
);
const NO_CHILDREN: XmlElement[] = [];
const NO_ATTRIBUTES: XmlElement["attributes"] = {};
const MAX_SHARED_NAMES = 1000;

/** The name of the outermost element, from the start of a file. */
export function rootName(head: Uint8Array): string | undefined {
  const text = headText(head).trimStart();
  return text.startsWith("<")
    ? /^<(?:[\w.-]+:)?([\w.-]+)/.exec(text.slice(rootOffset(text), 70_000))?.[1]
    : undefined;
}

/**
 * A document as a tree. Its DOCTYPE is passed over, so no entity is expanded and nothing is fetched.
 * The elements named in `featureNames` count against the limit on features.
 */
export async function readXml(
  file: InputFile,
  featureNames: string[],
  encoding?: string,
): Promise<XmlDocument> {
  const bytes = await readBytes(file);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  const { text, ...decoded } = decodeText(bytes, encoding, declared);
  for (const name of featureNames)
    checkFeatureCount(occurrences(text, `</${name}>`) + occurrences(text, `<${name}/>`));
  if (occurrences(text, "<") > LIMITS.xmlTags) throw tooMany(LIMITS.xmlTags, "XML tags");
  checkValueCount(occurrences(text, "=") + occurrences(text, ","));
  const start = rootOffset(text);
  const prolog = text.slice(0, start);
  if (prolog.includes("<!ENTITY"))
    decoded.notes.push({
      where: "",
      text: "It defines XML entities. They were left as written, not expanded.",
    });
  return { root: parse(text.slice(start), occurrences(prolog, "\n")), ...decoded };
}

export const childNamed = (parent: XmlElement | undefined, name: string) =>
  parent?.children.find((each) => each.name === name);

export const childrenNamed = (parent: XmlElement | undefined, name: string) =>
  parent?.children.filter((each) => each.name === name) ?? [];

/** A child's trimmed text, or undefined when it has none. */
export const textOf = (parent: XmlElement | undefined, name: string) =>
  childNamed(parent, name)?.text.trim() || undefined;

/** The innermost elements under one, such as the values in an extension. */
export function leavesOf(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.flatMap((each) => (each.children.length > 0 ? leavesOf(each) : each)) ?? [];
}

/** Resolves character references and XML's own five entities. Any other stays as it is written. */
export function unescapeXml(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#(x[\da-f]{1,6}|\d{1,7})|(\w{2,4}));/gi,
    (whole, digits?: string, name?: string) => {
      const code = Number(`0${digits}`);
      return code > 0 && code <= 0x10ffff
        ? String.fromCodePoint(code)
        : (PREDEFINED.get(name ?? "") ?? whole);
    },
  );
}

function parse(xml: string, linesBefore: number): XmlElement {
  const top: XmlElement = { name: "", attributes: {}, children: [], text: "" };
  const open = [top];
  const cutOff = () =>
    new InputError(
      "The file is cut off before its end, as by a broken download. Download or export it again.",
    );
  const parser = new Parser();
  parser.on("openTag", (name, readAttributes) => {
    const written = readAttributes() || {};
    let attributes = NO_ATTRIBUTES;
    for (const key in written) {
      written[key] = unescapeXml(written[key]);
      attributes = written;
    }
    const element = { name: name.slice(name.indexOf(":") + 1), attributes, children: NO_CHILDREN, text: "" };
    const parent = open.at(-1)!;
    if (parent.children === NO_CHILDREN) parent.children = [];
    parent.children.push(element);
    checkNesting(open.push(element));
  });
  // Empty elements of one name are one object, so that millions of them leave nothing to collect.
  const empty = new Map<string, XmlElement>();
  parser.on("closeTag", () => {
    const element = open.pop()!;
    if (element.text || element.children !== NO_CHILDREN || element.attributes !== NO_ATTRIBUTES) return;
    const twin = empty.get(element.name);
    const siblings = open.at(-1)!.children;
    if (twin) siblings[siblings.length - 1] = twin;
    else if (empty.size < MAX_SHARED_NAMES) empty.set(element.name, element);
  });
  parser.on("text", (text) => {
    const element = open.at(-1)!;
    if (element.children === NO_CHILDREN || text.trim()) element.text += unescapeXml(text);
  });
  parser.on("cdata", (text) => (open.at(-1)!.text += text));
  parser.on("error", (error, where) => {
    if (/^unexpected end|^unclosed/.test(error.message)) throw cutOff();
    throw new InputError(
      `The XML is damaged at line ${linesBefore + where().line + 1} (${error.message}). Export it again.`,
    );
  });
  parser.parse(xml);
  if (open.length > 1 || top.children.length === 0) throw cutOff();
  return top.children[0];
}

/** Where the outermost element starts: past the declaration, comments and the DOCTYPE with all that it defines. */
function rootOffset(text: string): number {
  const token = /<!--|<\?|<!|<|>|["']/g;
  const ends: Record<string, string> = { "<!--": "-->", "<?": "?>", '"': '"', "'": "'" };
  for (let depth = 0, found; (found = token.exec(text));) {
    const [mark] = found;
    if (mark === "<" && depth <= 0) return found.index;
    if (mark === "<!" || mark === "<") depth++;
    else if (mark === ">") depth--;
    else if (mark.length > 1 || depth > 0) {
      const end = text.indexOf(ends[mark], token.lastIndex);
      if (end < 0) break;
      token.lastIndex = end + ends[mark].length;
    }
  }
  return text.length;
}

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0 && count <= LIMITS.values; at = text.indexOf(part, at + 1))
    count++;
  return count;
}
