import { InputError } from "../../../sim/base/errors.ts";
import { checkNesting } from "../limits.ts";

/** `UNIT["metre",1]` has the keyword "UNIT" and the values ["metre", "1"]. */
export interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

const TOKEN = /"((?:[^"]|"")*)"|([A-Za-z_]\w{0,40})\s*[[(]|([\])])|([^\s,"[\]()]+)/g;
const MAX_CHARACTERS = 100_000;

export const unreadableWkt = () =>
  new InputError(
    "The definition of its coordinate system is damaged. Name the system with --crs, such as --crs EPSG:32611.",
  );

/** Well-known text of either version (OGC 01-009, ISO 19162), or ESRI's dialect, as a tree. */
export function parseWkt(text: string): WktNode {
  const open: WktNode[] = [];
  for (const [, quoted, keyword, close, bare] of text.slice(0, MAX_CHARACTERS).matchAll(TOKEN)) {
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      open.at(-1)?.children.push(node);
      checkNesting(open.push(node));
    } else if (!close) open.at(-1)?.values.push(quoted ?? bare);
    else if (open.length === 1) return open[0];
    else open.pop();
  }
  throw unreadableWkt();
}

export function child(node: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  return node?.children.find((each) => keywords.includes(each.keyword));
}

/** The first with one of the keywords at any depth, the node itself included. */
export function descendant(node: WktNode, ...keywords: string[]): WktNode | undefined {
  if (keywords.includes(node.keyword)) return node;
  for (const each of node.children) {
    const found = descendant(each, ...keywords);
    if (found) return found;
  }
  return undefined;
}

export function epsgCodeOf(node: WktNode | undefined): number | undefined {
  const [authority, code] = child(node, "AUTHORITY", "ID")?.values ?? [];
  return authority?.toUpperCase() === "EPSG" && /^\d+$/.test(code) ? Number(code) : undefined;
}
