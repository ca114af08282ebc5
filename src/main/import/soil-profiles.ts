import { InputError } from "../../sim/base/errors.ts";
import type { Boundary } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import type { Layer } from "../../sim/plan/plan.ts";
import { layerSchema } from "../../sim/plan/schema/ground.ts";
import { validate } from "../../sim/plan/validate.ts";
import { cellText } from "./cells.ts";
import type { Columns } from "./columns.ts";
import type { ColumnSpec, ImportContext, Row } from "./importer.ts";
import { looseName } from "./quantities.ts";
import { mapRows } from "./rows.ts";
import {
  findTexture,
  hasTexture,
  layerFacts,
  layerOf,
  withTexture,
  type LayerFacts,
} from "./soil-columns.ts";
import { depth, named } from "./usual-columns.ts";

const horizonDepth = (key: string, label: string, names: string[]): ColumnSpec => ({
  key,
  label,
  names,
  quantity: "length",
  unstated: { units: ["m", "cm", "in"], largest: [0.1, 3.1] },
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
      ...named("hzdept, hzdept r, von, tiefe von, obergrenze"),
    ]),
    unitOf: "bottom",
  },
  horizonDepth("bottom", "Bottom of the layer", [
    ...edge("bottom, lower, to"),
    ...named("hzdepb, hzdepb r, bis, tiefe bis, untergrenze, depth range, depth interval"),
    ...depth.names,
  ]),
  { key: "year", label: "Year", names: named("year, jahr, année, año") },
];

interface Horizon {
  where: string;
  row: Row;
  name?: string;
  field?: string;
  place?: LatLon | Boundary;
  facts: LayerFacts;
}

export interface Profile extends Pick<Horizon, "where" | "name" | "field" | "place"> {
  layers: Layer[];
}

const RANGE = /^([\d.,]+) ?([a-z"]*) ?(?:[-–]|to) ?([\d.,]+\+? ?(.*))$/i;

/** Rows of the same name, field and place make one profile, with a layer for each. */
export function readProfiles(
  rows: Row[],
  columns: Columns,
  placeOf: (row: Row) => Horizon["place"],
  context: ImportContext,
): Profile[] {
  const chosen = findTexture(context.options.choices?.texture ?? "");
  let above: Horizon | undefined;
  const horizons = mapRows(rows, context, (row): Horizon | null => {
    const own = { name: columns.text(row, "name"), field: columns.text(row, "field"), place: placeOf(row) };
    const facts = layerFacts(row, columns, context);
    const isBlank = Object.values(facts).every((value) => value === undefined);
    if (
      isBlank &&
      columns.cell(row, "bottom") === undefined &&
      !(own.name && (chosen ?? findTexture(own.name)))
    )
      return (context.note(row.where, "Skipped: it says nothing about the soil."), null);
    // Merged cells name a profile only in its first row.
    const continues =
      !own.place && (own.name ?? above?.name) === above?.name && (own.field ?? above?.field) === above?.field;
    above = {
      where: row.where,
      row,
      facts,
      ...(continues && above ? { name: above.name, field: above.field, place: above.place } : own),
    };
    return above;
  });

  const groups = groupsOf(horizons, columns).map((group) => keepLatestYear(group, columns, context));
  const textured = (group: Horizon[]) =>
    chosen || findTexture(group[0].name ?? "") || group.some(({ facts }) => hasTexture(facts));
  if (groups.length > 0 && !groups.some(textured)) {
    const lacking = columns.has("clay")
      ? "no sand content"
      : columns.has("sand")
        ? "no clay content"
        : "no sand or clay content";
    throw new InputError(
      `It gives ${lacking} and no texture class. Add them, or choose a texture for what is missing (--texture "silt loam").`,
    );
  }
  return mapRows(
    groups.map((group) => ({ where: group[0].where, group })),
    context,
    ({ group }) => {
      if (!textured(group))
        throw new InputError("It needs both sand and clay, or a texture class (--texture).");
      const stacked = stack(group, columns, context);
      const layers = stacked.map(({ where, facts, bottomM }, index) => {
        if (!hasTexture(facts)) {
          const neighbour = nearestWith(stacked, index, hasTexture);
          const texture = neighbour ? undefined : (findTexture(group[0].name ?? "") ?? chosen);
          const clayPct =
            facts.clayPct ?? nearestWith(stacked, index, (other) => other.clayPct !== undefined)?.clayPct;
          facts = withTexture(facts, neighbour ?? withTexture({ clayPct }, texture!));
          if (texture)
            context.note("", `Sand or clay that a profile does not give was taken from ${texture.name}.`);
          else context.note(where, "No sand or clay given; taken from the nearest layer that has them.");
        }
        return validate(
          layerSchema,
          { ...layerOf(facts, context), bottomM },
          group.length > 1 ? `The layer in ${where}` : "The soil",
        );
      });
      const { where, name, field, place } = group[0];
      return { where, name, field, place, layers };
    },
  );
}

function nearestWith(layers: { facts: LayerFacts }[], index: number, test: (facts: LayerFacts) => boolean) {
  for (let step = 1; step < layers.length; step++)
    for (const other of [layers[index - step], layers[index + step]])
      if (other && test(other.facts)) return other.facts;
  return undefined;
}

function groupsOf(horizons: Horizon[], columns: Columns): Horizon[][] {
  if (!columns.has("top") && !columns.has("bottom")) return horizons.map((horizon) => [horizon]);
  const spotOf = ({ field, place }: Horizon) => JSON.stringify([looseName(field), place]);
  const depthOf = ({ row }: Horizon) =>
    `${columns.text(row, "year")} ${columns.text(row, "top") ?? columns.text(row, "bottom")}`;
  return [...Map.groupBy(horizons, spotOf).values()].flatMap((spot) => {
    const byName = [...Map.groupBy(spot, ({ name }) => looseName(name)).values()];
    // A laboratory may number each bag, so names do not tell a spot's profiles apart unless depths repeat.
    const isOneSpot =
      spot[0].place !== undefined || (spot[0].field !== undefined && byName.length === spot.length);
    return isOneSpot && new Set(spot.map(depthOf)).size === spot.length ? [spot] : byName;
  });
}

function keepLatestYear(group: Horizon[], columns: Columns, context: ImportContext): Horizon[] {
  const yearOf = ({ row }: Horizon) => Number(columns.cell(row, "year")) || 0;
  const last = group.reduce((most, horizon) => Math.max(most, yearOf(horizon)), 0);
  for (const horizon of group)
    if (yearOf(horizon) < last)
      context.note(horizon.where, "Skipped: the same place was sampled again in a later year.");
  return group.filter((horizon) => yearOf(horizon) === last);
}

/** From the surface down, each with its bottom. */
function stack(group: Horizon[], columns: Columns, context: ImportContext) {
  const spans = group.map((horizon) => ({ ...horizon, ...spanOf(horizon.row, columns) }));
  if (spans.length === 1) return [{ ...spans[0], bottomM: spans[0].bottomM || undefined }];
  // A lone depth column that starts at the surface gives each layer's top.
  if (spans.every(({ topM }) => topM === undefined) && spans.some(({ bottomM }) => bottomM === 0))
    for (const span of spans) [span.topM, span.bottomM] = [span.bottomM, undefined];
  const unplaced = spans.find(({ topM, bottomM }) => topM === undefined && bottomM === undefined);
  if (unplaced) throw new InputError(`The layer in ${unplaced.where} has no depth.`);

  const key = spans.every(({ topM }) => topM !== undefined) ? "topM" : "bottomM";
  spans.sort((a, b) => (a[key] ?? a.topM! + 1e-6) - (b[key] ?? b.topM! + 1e-6));
  let reachedM = 0;
  return spans.map((span, index) => {
    const isLast = index === spans.length - 1;
    const bottomM =
      span.bottomM ?? (isLast ? Math.max(1.5, reachedM + 0.5) : (spans[index + 1].topM ?? reachedM));
    if (bottomM === 0) throw new InputError(`The layer in ${span.where} has no thickness.`);
    if (bottomM <= reachedM)
      throw new InputError(
        `The layer in ${span.where} ends no deeper than the one in ${spans[index - 1].where}. Give each profile a name or position of its own.`,
      );
    if (span.topM !== undefined && Math.abs(span.topM - reachedM) > 1e-6)
      context.note(span.where, "Its top is not the bottom of the layer above; it was taken to start there.");
    reachedM = bottomM;
    return { ...span, bottomM };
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
    throw new InputError(`The layer in ${row.where} has a negative depth. Depths count down from 0.`);
  // "98+" is the layer that goes on below 98.
  return !range && topM === undefined && /\d\+/.test(text) ? { topM: bottomM } : { topM, bottomM };
}
