import { InputError } from "../../sim/base/errors.ts";
import { cellText } from "./cells.ts";
import type { Columns } from "./columns.ts";
import type { ColumnSpec, ImportContext, Row } from "./importer.ts";
import type { Place } from "./match.ts";
import { looseName } from "./quantities.ts";
import { mapRows, RowError } from "./rows.ts";
import { findTexture, readLayer, saysNothing, type LayerReading } from "./soil-columns.ts";
import type { Horizon } from "./soil-layers.ts";
import { depth, named } from "./usual-columns.ts";

const horizonDepth = (key: string, label: string, names: string[]): ColumnSpec => ({
  key,
  label,
  names,
  quantity: "length",
  unstated: { units: ["m", "cm", "in"], largest: [0.1, 3.1] },
  // The NRCS databases always count in centimetres.
  impliedUnit: { heading: /^hz(?:dep[tb]|n ?(?:top|bot))/, symbol: "cm" },
  usual: [0, 5],
  downward: true,
});
const edge = (words: string) => named(words).flatMap((word) => [word, `${word} depth`, `depth ${word}`]);

export const PROFILE_COLUMNS: ColumnSpec[] = [
  {
    key: "field",
    label: "Field",
    names: named("field, field name, field id, paddock, parcel, block, schlag, parcelle, parcela"),
  },
  {
    ...horizonDepth("top", "Top of the layer", [
      ...edge("top, upper, from"),
      ...named("hzdept, hzdept r, hzn top, von, tiefe von, obergrenze"),
    ]),
    unitOf: "bottom",
  },
  horizonDepth("bottom", "Bottom of the layer", [
    ...edge("bottom, lower, to"),
    ...named("hzdepb, hzdepb r, hzn bot, bis, tiefe bis, untergrenze, depth range, depth interval"),
    ...depth.names,
  ]),
  { key: "year", label: "Year", names: named("year, jahr, année, año") },
];

export interface Profile {
  where: string;
  name?: string;
  field?: string;
  place?: Place;
  /** From the surface down. */
  horizons: Horizon[];
}

interface SoilRow extends Omit<Profile, "horizons">, LayerReading {
  year: number;
  topM?: number;
  bottomM?: number;
}

const RANGE = /^([\d.,]+) ?([a-z"]*) ?(?:[-–]|to) ?([\d.,]+\+? ?(.*))$/i;

/** Rows of the same name, field and place make one profile, with a layer for each. */
export function readProfiles(
  rows: Row[],
  columns: Columns,
  placeOf: (row: Row) => Place | undefined,
  context: ImportContext,
): Profile[] {
  const chosen = findTexture(context.options.choices?.texture ?? "");
  let above: Pick<Profile, "name" | "field" | "place"> | undefined;
  const soilRows = mapRows(rows, context, (row): SoilRow | null => {
    const own = { name: columns.text(row, "name"), field: columns.text(row, "field"), place: placeOf(row) };
    const reading = readLayer(row, columns, context);
    if (
      saysNothing(reading) &&
      columns.cell(row, "bottom") === undefined &&
      !(own.name && (chosen ?? findTexture(own.name)))
    )
      return (context.note(row.where, "Skipped: it says nothing about the soil."), null);
    // Merged cells name a profile only in its first row.
    const continues =
      !own.place && (own.name ?? above?.name) === above?.name && (own.field ?? above?.field) === above?.field;
    if (!continues || !above) above = own;
    const year = Number(columns.cell(row, "year")) || 0;
    return { where: row.where, ...above, ...reading, year, ...spanOf(row, columns) };
  });

  const groups = groupsOf(soilRows, columns).map((group) => keepLatestYear(group, context));
  return mapRows(
    groups.map((group) => ({ where: group[0].where, group })),
    context,
    ({ where, group }) => {
      const { name, field, place } = group[0];
      return { where, name, field, place, horizons: stack(group, context) };
    },
  );
}

function groupsOf(rows: SoilRow[], columns: Columns): SoilRow[][] {
  if (!columns.has("top") && !columns.has("bottom")) return rows.map((row) => [row]);
  const spotOf = ({ field, place }: SoilRow) => JSON.stringify([looseName(field), place]);
  const depthOf = ({ year, topM, bottomM }: SoilRow) =>
    `${year} ${topM === undefined ? `to ${bottomM}` : topM}`;
  return [...Map.groupBy(rows, spotOf).values()].flatMap((spot) => {
    const byName = [...Map.groupBy(spot, ({ name }) => looseName(name)).values()];
    // A laboratory may number each bag, so names do not tell a spot's profiles apart unless depths repeat.
    const isOneSpot =
      spot[0].place !== undefined || (spot[0].field !== undefined && byName.length === spot.length);
    return isOneSpot && new Set(spot.map(depthOf)).size === spot.length ? [spot] : byName;
  });
}

function keepLatestYear(group: SoilRow[], context: ImportContext): SoilRow[] {
  const last = group.reduce((most, { year }) => Math.max(most, year), 0);
  for (const { where, year } of group)
    if (year < last) context.note(where, "Skipped: the same place was sampled again in a later year.");
  return group.filter(({ year }) => year === last);
}

/** From the surface down, each with its top and bottom. */
function stack(spans: SoilRow[], context: ImportContext): Horizon[] {
  if (spans.length === 1)
    return [{ ...spans[0], topM: spans[0].topM ?? 0, bottomM: spans[0].bottomM || undefined }];
  // A lone depth column that starts at the surface gives each layer's top.
  if (spans.every(({ topM }) => topM === undefined) && spans.some(({ bottomM }) => bottomM === 0))
    for (const span of spans) [span.topM, span.bottomM] = [span.bottomM, undefined];
  const unplaced = spans.find(({ topM, bottomM }) => topM === undefined && bottomM === undefined);
  if (unplaced) throw new RowError(unplaced.where, "The layer has no depth.");

  const key = spans.every(({ topM }) => topM !== undefined) ? "topM" : "bottomM";
  spans.sort((a, b) => (a[key] ?? a.topM! + 1e-6) - (b[key] ?? b.topM! + 1e-6));
  let reachedM = 0;
  return spans.map((span, index) => {
    const isLast = index === spans.length - 1;
    const bottomM =
      span.bottomM ?? (isLast ? Math.max(1.5, reachedM + 0.5) : (spans[index + 1].topM ?? reachedM));
    if (bottomM === 0) throw new RowError(span.where, "The layer has no thickness.");
    if (bottomM <= reachedM)
      throw new RowError(
        span.where,
        `The layer in ${span.where} ends no deeper than the one in ${spans[index - 1].where}. Give each profile a name or position of its own.`,
      );
    if (span.topM !== undefined && Math.abs(span.topM - reachedM) > 1e-6)
      context.note(span.where, "Its top is not the bottom of the layer above; it was taken to start there.");
    const topM = Math.max(reachedM, span.topM ?? 0);
    reachedM = bottomM;
    return { ...span, topM, bottomM };
  });
}

function spanOf(row: Row, columns: Columns): { topM?: number; bottomM?: number } {
  const text = cellText(columns.cell(row, "bottom") ?? null);
  const range = RANGE.exec(text);
  const [topM, bottomM] = range
    ? [
        columns.number(row, "bottom", range[1] + (range[2] || range[4])),
        columns.number(row, "bottom", range[3]),
      ]
    : [columns.number(row, "top"), columns.number(row, "bottom")];
  if (topM! < 0 || bottomM! < 0)
    throw new InputError("The layer has a negative depth. Depths count down from 0.");
  // "98+" is the layer that goes on below 98.
  return !range && topM === undefined && /\d\+/.test(text) ? { topM: bottomM } : { topM, bottomM };
}
