import type { NodeStatus } from "../../../sim/link/status.ts";
import type { NodeRow, TableColumn } from "../../feature.ts";

export interface Sort {
  id: string;
  descending: boolean;
}

export interface Filter {
  text: string;
  status: NodeStatus | "notReliable" | null;
}

/** Keeps rows of the wanted status in which each typed word occurs in some column of text. */
export function filterRows(rows: NodeRow[], columns: TableColumn[], { text, status }: Filter): NodeRow[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const searched = columns.filter((column) => !column.numeric);
  const has = (row: NodeRow, word: string) =>
    searched.some((column) => {
      const value = column.value(row);
      return typeof value === "string" && value.toLowerCase().includes(word);
    });
  const hasStatus = ({ result }: NodeRow) =>
    status === "notReliable" ? result?.status !== "reliable" : status === null || result?.status === status;
  return rows.filter((row) => hasStatus(row) && words.every((word) => has(row, word)));
}

const { compare } = new Intl.Collator(undefined, { numeric: true });

/** The texts of the last sort, in order. Collating is slow, and from one sort to the next few texts are new. */
let collated: string[] = [];

/** Each text's place in the alphabet. */
function ranksOf(texts: Set<string>): Map<unknown, number> {
  const known = new Set(collated);
  const fresh = [...texts].filter((text) => !known.has(text));
  collated = collated.filter((text) => texts.has(text));
  if (fresh.length > collated.length / 20) collated = [...texts].sort(compare);
  else for (const text of fresh) collated.splice(placeFor(text), 0, text);
  const ranks = new Map<unknown, number>();
  collated.forEach((text, rank) => ranks.set(text, rank));
  return ranks;
}

function placeFor(text: string): number {
  let [low, high] = [0, collated.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(collated[middle], text) > 0) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** "N2" comes before "N10". Rows with no value go last in both directions, and ties keep the plan's order. */
export function sortRows(rows: NodeRow[], column: TableColumn, descending: boolean): NodeRow[] {
  const sign = descending ? -1 : 1;
  const values = rows.map((row) => column.value(row));
  const ranks = ranksOf(new Set(values.filter((value) => typeof value === "string")));
  const keys = values.map((value) => (typeof value === "string" ? ranks.get(value) : value));
  return [...rows.keys()]
    .sort((first, second) => {
      const a = keys[first];
      const b = keys[second];
      if (a == null || b == null) return Number(a == null) - Number(b == null);
      return a === b ? 0 : sign * (a - b);
    })
    .map((index) => rows[index]);
}
