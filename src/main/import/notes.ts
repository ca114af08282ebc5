import { listed } from "../../sim/base/words.ts";
import type { Note } from "../formats/reader.ts";

/** More notes than this that differ only in what they quote become one. */
const MAX_ALIKE = 3;
const MAX_LISTED = 12;
const QUOTED = /"[^"]*"/g;

/** One note for each text, with all the places that it is about: "rows 3, 7–9". */
export function mergeNotes(notes: readonly Note[]): Note[] {
  const kinds = Map.groupBy(notes, ({ text }) => text.replace(QUOTED, '""').replace(/\d+(?:\.\d+)?/g, "0"));
  return [...kinds.values()].flatMap((alike) => {
    const byText = Map.groupBy(alike, ({ text }) => text);
    if (byText.size <= MAX_ALIKE)
      return [...byText].map(([text, same]) => ({ where: placesInWords(same), text }));
    const [first, ...others] = byText.keys();
    const ownQuotes = first.match(QUOTED) ?? [];
    const quotes = others.flatMap(
      (text) => text.match(QUOTED)?.find((quote, at) => quote !== ownQuotes[at]) ?? [],
    );
    const rest =
      quotes.length > 0 ? listed([...new Set(quotes)], MAX_LISTED) : `${others.length} other values`;
    return [{ where: placesInWords(alike), text: `${first} Likewise for ${rest}.` }];
  });
}

function placesInWords(notes: Note[]): string {
  const places = [...new Set(notes.map(({ where }) => where).filter(Boolean))];
  const noun = /^(row|feature|line) \d+$/.exec(places[0] ?? "")?.[1];
  const numbers = places.map((place) =>
    place.startsWith(`${noun} `) ? Number(place.slice(noun!.length)) : NaN,
  );
  if (places.length < 2 || numbers.some(Number.isNaN))
    return places.length > MAX_LISTED ? listed(places, MAX_LISTED) : places.join(", ");
  const runs: [number, number][] = [];
  for (const number of numbers.sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return `${noun}s ${runs.map(([from, to]) => (from === to ? from : `${from}–${to}`)).join(", ")}`;
}
