import { listed } from "../../sim/base/words.ts";
import { parseCoordinate } from "../../sim/geo/coordinates.ts";
import { cellText } from "./cells.ts";
import type { Columns } from "./columns.ts";
import type { ImportContext, Records, Row } from "./importer.ts";
import { wordsOf } from "./quantities.ts";

type Axis = "lat" | "lon";

/** What a column of hemispheres holds. Those that `parseCoordinate` does not know are refused, not passed over. */
const HEMISPHERE = {
  lat: /^(?:[NS]|north|south|nord|norte|s[uü]d|su[lr])$/i,
  lon: /^(?:[EWO]|east|west|ost|l?este?|oeste|ouest|ovest)$/i,
};
const HEMISPHERE_HEADING = /^(?:n s|ns|e [wo]|ew)$|^column |\b(?:hemi|lat|lon)/;
const NEGATIVE_HEADING = {
  lat: /[\s(_[°](?:S|south|s[uü]d|su[lr])\W*$/i,
  lon: /[\s(_[°](?:W|west|oeste|ouest|ovest)\W*$/i,
};
const SUBDIVISIONS = [
  { word: /^(?:m|mm|min|mins|minut[eo][ns]?)$/, mark: /^['′’]$/ },
  { word: /^(?:s|ss|se[ck]|secs|se[cgk][ou]nd[eo]?[ns]?)$/, mark: /^["″”]$/ },
];
const DOUBTFUL_O = '"O" is east in some languages and west in others';

const textAt = ({ cells }: Row, index: number) => cellText(cells[index] ?? null);

/** The columns of minutes and seconds that follow one of whole degrees. */
function subdivisionsAfter({ headings, rows }: Records, degreesAt: number): number[] {
  if (!rows.every((row) => /^(?:[+\-−]?\d+°?)?$/.test(textAt(row, degreesAt)))) return [];
  const found: number[] = [];
  for (const { word, mark } of SUBDIVISIONS) {
    const index = degreesAt + found.length + 1;
    const heading = (headings[index] ?? "").replace(/ \[Column \w+\]$/, "");
    const words = wordsOf(heading);
    // A lone "m" after a word of its own, as in "depth_m", is metres.
    const isOwn = words.slice(0, -1).every((each) => wordsOf(headings[degreesAt]).includes(each));
    if (!mark.test(heading) && !(isOwn && word.test(words.at(-1) ?? ""))) break;
    found.push(index);
  }
  return found;
}

/** Receivers' logs put a letter after the number. Elsewhere it takes a heading: "North" may be a block's name. */
function hemisphereColumn({ headings, rows }: Records, axis: Axis, before: number, after: number) {
  return [after, before].find((index) => {
    const filled = rows.map((row) => textAt(row, index)).filter(Boolean);
    const isMeant =
      HEMISPHERE_HEADING.test(wordsOf(headings[index] ?? "").join(" ")) ||
      (index === after && filled.every((text) => text.length === 1));
    return isMeant && filled.filter((text) => HEMISPHERE[axis].test(text)).length > filled.length / 2;
  });
}

/** Reads one coordinate of a row, with the minutes, seconds and hemisphere that may have columns beside it. */
export function coordinateReader(
  records: Records,
  columns: Columns,
  key: string,
  usualAxis: Axis,
  context: ImportContext,
) {
  const heading = columns.heading(key)!;
  const isAngle = key === usualAxis;
  const at = records.headings.indexOf(heading);
  const parts = isAngle ? subdivisionsAfter(records, at) : [];
  const hemisphereAt = isAngle
    ? hemisphereColumn(records, usualAxis, at - 1, at + parts.length + 1)
    : undefined;
  const turned = NEGATIVE_HEADING[usualAxis].test(heading.replace(/N\W?S\W*$|E\W?W\W*$/, ""));
  const beside = [...parts, hemisphereAt ?? []].flat().map((index) => records.headings[index]);
  if (beside.length > 0) {
    context.findings.columns[key].beside = beside;
    context.note("", `Read "${heading}" together with ${listed(beside.map((each) => `"${each}"`))}.`);
  }
  if (key === "lon" && /[\s(_[°]O\W*$/.test(heading.replace(/E\W?O\W*$/, "")))
    context.note("", `${DOUBTFUL_O}; took positive numbers under "${heading}" for east.`);

  return (row: Row) => {
    const cell = columns.cell(row, key);
    if (cell === undefined) return undefined;
    const own = cellText(cell);
    const hemisphere = hemisphereAt === undefined || /[NSEW]/i.test(own) ? "" : textAt(row, hemisphereAt);
    const text = [own, ...parts.map((index) => textAt(row, index) || "0"), hemisphere].join(" ").trim();
    const isGrid = !isAngle && /^[\d\s.,'-]+$/.test(text) && /\d\D\d{3}(?!\d)/.test(text);
    const angle = isGrid ? null : parseCoordinate(text);
    if (!angle && isAngle && /^O ?\d|[\d\W]O$/i.test(text))
      columns.refuse(row, key, `marked E or W, since ${DOUBTFUL_O}`);
    if (!angle && text !== own)
      columns.refuse(row, key, `degrees without a sign and with N, S, E or W, not "${text.slice(0, 40)}"`);
    if (!angle) return { value: columns.number(row, key)!, axis: usualAxis };
    const value = turned && !angle.axis ? -Math.abs(angle.degrees) : angle.degrees;
    return { value, axis: angle.axis ?? usualAxis };
  };
}
