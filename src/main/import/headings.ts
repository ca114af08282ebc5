import type { ColumnSpec, Quantity } from "./importer.ts";
import { findUnit, squashed, UNITS, unitSpelt, wordsOf, type Unit } from "./quantities.ts";

export interface HeadingMatch {
  index: number;
  /** What the heading itself states. */
  unit?: Unit;
  /** Lower is surer. */
  rank: number;
  /** Another column that fits just as well. */
  rival?: number;
}

const BRACKETS = /[([{][^)\]}]*[)\]}]/g;
/** Words that say nothing about what a column holds, when they follow its name. */
const FILLER = /^(?:\d+|in|en|em|deg|degrees?|decimal|dd|dms|wgs|dbm|dbi|dbd|db|mw|bytes)$/;
const MAX_HEADING_WORDS = 12;

const nameRanks = new WeakMap<ColumnSpec, Map<string, number>>();

function ranksOf(spec: ColumnSpec): Map<string, number> {
  if (!nameRanks.has(spec)) nameRanks.set(spec, new Map(spec.names.map((name, i) => [squashed(name), i])));
  return nameRanks.get(spec)!;
}

/** Each way of taking a unit out of the words, and last the words as they are. */
function* withoutUnit(words: string[], spec: ColumnSpec): Generator<{ rest: string[]; unit?: Unit }> {
  if (spec.quantity) {
    for (let end = words.length; end > 0; end--)
      for (let start = Math.max(0, end - 5); start < end; start++) {
        const unit = unitSpelt(spec.quantity, words.slice(start, end));
        if (unit) yield { rest: words.toSpliced(start, end - start), unit };
      }
  }
  yield { rest: words };
}

/** The units that a heading names anywhere, as in "Tiefe (cm)" or "depth in cm", the last one first. */
export function unitsIn(heading: string, spec: ColumnSpec): Unit[] {
  if (!spec.quantity) return [];
  const mark = /[([]\s*(["″”'′’])\s*[)\]]/.exec(heading);
  if (mark) return [findUnit(spec.quantity, mark[1]) ?? []].flat();
  const words = wordsOf(heading).slice(0, MAX_HEADING_WORDS);
  // "in" is a preposition unless it ends the heading or is all that a bracket holds.
  const prose = words.at(-1) !== "in" && !/[([]in\.?[)\]]|_in_\d/i.test(heading);
  const readings = withoutUnit(prose ? words.filter((word) => word !== "in") : words, spec);
  return [...new Set([...readings].flatMap(({ unit }) => unit ?? []))];
}

function rankOf(words: string[], ranks: Map<string, number>): number | undefined {
  for (let end = words.length; end > 0; end--) {
    const rank = ranks.get(words.slice(0, end).join(""));
    if (rank !== undefined) return rank + (end < words.length ? 0.4 : 0);
    // A program that split the heading at its capitals has left "D B".
    if (words[end - 2] === "d" && FILLER.test(`d${words[end - 1]}`)) end--;
    else if (!FILLER.test(words[end - 1])) break;
  }
  return undefined;
}

/** A heading's words, whole and then without what is in brackets, with the readings found so far by quantity. */
interface Heading {
  text: string;
  forms: string[][];
  readings: Map<Quantity | undefined, { rest: string[]; unit?: Unit; penalty: number }[]>;
}

function parseHeading(text: string): Heading | undefined {
  const whole = wordsOf(text);
  if (whole.length === 0 || whole.length > MAX_HEADING_WORDS) return undefined;
  const bare = wordsOf(text.slice(0, 200).replace(BRACKETS, " "));
  return { text, forms: bare.length < whole.length ? [whole, bare] : [whole], readings: new Map() };
}

function matchHeading(
  { text: heading, forms, readings }: Heading,
  spec: ColumnSpec,
): Omit<HeadingMatch, "index"> | undefined {
  const ranks = ranksOf(spec);
  const [whole] = forms;
  if (!readings.has(spec.quantity))
    readings.set(
      spec.quantity,
      forms.flatMap((words, i) =>
        [...withoutUnit(words, spec)].map((reading) => ({ ...reading, penalty: 0.2 * i })),
      ),
    );
  for (const { rest, unit, penalty } of readings.get(spec.quantity)!) {
    const rank = rankOf(rest, ranks);
    if (rank !== undefined) return { rank: rank + penalty, unit: unit ?? unitsIn(heading, spec).at(0) };
  }

  // Shapefiles and databases run the name and the unit together: DEPTHCM.
  const joined = whole.join("");
  for (const unit of spec.quantity && whole.length === 1 ? UNITS[spec.quantity] : [])
    for (const spelling of unit.spellings) {
      const rank = joined.endsWith(spelling) ? ranks.get(joined.slice(0, -spelling.length)) : undefined;
      if (rank !== undefined && joined.length > spelling.length + 2) return { rank, unit };
    }
  return spec.pattern?.test(whole.join(" ")) ? { rank: 1000, unit: unitsIn(heading, spec).at(0) } : undefined;
}

/** The column that holds each thing, by key. No column is taken for two things, and earlier specs win ties. */
export function recogniseColumns(
  headings: readonly string[],
  specs: readonly ColumnSpec[],
): Map<string, HeadingMatch> {
  const parsed = headings.map(parseHeading);
  const candidates = specs.flatMap((spec) =>
    parsed.flatMap((heading, index) => {
      const match = heading ? matchHeading(heading, spec) : undefined;
      return match ? [{ key: spec.key, index, ...match }] : [];
    }),
  );
  const found = new Map<string, HeadingMatch>();
  const taken = new Set<number>();
  for (const { key, ...match } of candidates.toSorted((a, b) => a.rank - b.rank)) {
    if (taken.has(match.index)) continue;
    const earlier = found.get(key);
    if (earlier?.rank === match.rank) earlier.rival ??= match.index;
    if (earlier) continue;
    found.set(key, match);
    taken.add(match.index);
  }
  return found;
}
