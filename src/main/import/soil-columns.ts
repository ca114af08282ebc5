import { InputError } from "../../sim/base/errors.ts";
import { toDecimals } from "../../sim/base/numbers.ts";
import type { Layer } from "../../sim/plan/plan.ts";
import { estimateSoil, TEXTURES } from "../../sim/plan/textures.ts";
import type { Columns } from "./columns.ts";
import type { Choice, ColumnSpec, ImportContext, Row } from "./importer.ts";
import { NOT_BULK_EC, NOT_VOLUMETRIC } from "./other-measures.ts";
import { squashed } from "./quantities.ts";
import { named } from "./usual-columns.ts";

const share = (key: string, label: string, names: string[]): ColumnSpec => ({
  key,
  label,
  names,
  quantity: "percent",
  unstated: { units: ["%", "fraction"], largest: [1.01, 99.99] },
});
const grain = (key: string, label: string, others: string) =>
  share(key, label, named(`${key}, ${key} content, ${key} total, ${key} total r, total ${key}, ${others}`));
const volumetric = (key: string, label: string, names: string[]): ColumnSpec => ({
  ...share(key, label, names),
  otherMeasures: NOT_VOLUMETRIC,
});
const WATER = named(
  "vwc, water content, volumetric water content, soil moisture, moisture, theta, swc, wassergehalt",
);
const water = (states: string) =>
  named(states).flatMap((state) => WATER.flatMap((word) => [`${word} ${state}`, `${state} ${word}`]));

/** What a row can say about one layer of soil. */
export const LAYER_COLUMNS: ColumnSpec[] = [
  grain("sand", "Sand", "sable, arena, areia, sabbia, zand"),
  grain("silt", "Silt", "schluff, limon, limo, silte"),
  grain("clay", "Clay", "ton, tongehalt, argile, arcilla, argila, argilla, klei, lutum, ler"),
  {
    key: "texture",
    label: "Texture class",
    names: named("texture, texture class, textural class, soil texture, usda texture, texcl, textura"),
  },
  {
    key: "bulkDensity",
    label: "Bulk density",
    names: named(
      "bulk density, dry bulk density, bulk dens, bd, db, bdod, dbthirdbar r, lagerungsdichte, densité apparente, densidad aparente",
    ),
    quantity: "density",
    unstated: { units: ["g/cm³", "kg/m³", "cg/cm³"], largest: [0.1, 2.6] },
  },
  volumetric("vwcDry", "Water content, dry", [
    ...water("dry, p05, p5, p10, min"),
    ...named("wilting point, pwp"),
  ]),
  volumetric("vwcWet", "Water content, wet", water("wet, p95, p90, max")),
  volumetric("vwc", "Water content, typical", [
    ...water("typical, median, p50, mean, avg"),
    ...WATER,
    "field capacity",
  ]),
  {
    key: "ec",
    label: "Bulk conductivity",
    names: named("bulk ec, ec bulk, eca, bulk conductivity, ec"),
    quantity: "conductivity",
    unstated: { units: ["dS/m", "mS/m"], largest: [0.05, 10] },
    otherMeasures: NOT_BULK_EC,
  },
];

export const TEXTURE: Choice = {
  key: "texture",
  label: "Texture where none is given",
  options: TEXTURES.map(({ name }) => ({ value: name, label: name })),
};

const ABBREVIATIONS = "s ls sl l sil si scl cl sicl sic sc c".split(" ");

/** The USDA class that a text names: "Silt loam", "Palouse silt loam, 3 to 7 percent slopes", "SiL". */
export function findTexture(text: string, abbreviated = false) {
  const short = abbreviated ? ABBREVIATIONS.indexOf(squashed(text).replace(/^(?:v?f|co)(?=s)/, "")) : -1;
  if (short >= 0) return TEXTURES[short];
  const words = ` ${text.toLowerCase().replace(/[^a-z]+/g, " ")} `
    .replace(/ (?:very fine|fine|coarse) /g, " ")
    .replace("silty loam", "silt loam");
  return TEXTURES.filter(({ name }) => words.includes(` ${name} `))
    .toSorted((a, b) => b.name.length - a.name.length)
    .at(0);
}

export interface LayerFacts {
  sandPct?: number;
  clayPct?: number;
  bulkDensity?: number;
  dry?: number;
  typical?: number;
  wet?: number;
  ecDsPerM?: number;
}

/** What the row states, with sand and clay taken from silt or a texture class where they are missing. */
export function layerFacts(row: Row, columns: Columns, context: ImportContext): LayerFacts {
  const percent = (key: string) => {
    const value = columns.number(row, key);
    return value === undefined || (value >= 0 && value <= 100)
      ? value
      : columns.refuse(row, key, "from 0 to 100%");
  };
  const [sand, silt, clay] = ["sand", "silt", "clay"].map(percent);
  if (sand !== undefined && clay !== undefined && sand + clay > 100 + 1e-9)
    throw new InputError(`It has ${sand}% sand and ${clay}% clay, which add up to over 100%.`);
  const total = sand! + silt! + clay!;
  if (Math.abs(total - 100) > 5)
    context.note(row.where, "Sand, silt and clay do not add up to 100%; silt was not used.");
  const rest = (other?: number) =>
    other === undefined || silt === undefined ? undefined : Math.max(0, toDecimals(100 - other - silt, 6));
  const facts: LayerFacts = {
    sandPct: sand ?? rest(clay),
    clayPct: clay ?? rest(sand),
    bulkDensity: columns.number(row, "bulkDensity"),
    dry: percent("vwcDry"),
    typical: percent("vwc"),
    wet: percent("vwcWet"),
    ecDsPerM: columns.number(row, "ec"),
  };
  if (hasTexture(facts) || columns.cell(row, "texture") === undefined) return facts;
  const texture = findTexture(columns.text(row, "texture")!, true);
  return withTexture(facts, texture ?? columns.refuse(row, "texture", 'a USDA class, such as "silt loam"'));
}

export const hasTexture = (facts: LayerFacts) => facts.sandPct !== undefined && facts.clayPct !== undefined;

/** Takes whichever of sand and clay is missing from `other`. */
export function withTexture(facts: LayerFacts, other: LayerFacts): LayerFacts {
  const clayPct = facts.clayPct ?? Math.min(other.clayPct!, 100 - (facts.sandPct ?? 0));
  return { ...facts, clayPct, sandPct: facts.sandPct ?? Math.min(other.sandPct!, 100 - clayPct) };
}

/** A whole layer from facts that have a texture. The rest is estimated, in keeping with what is stated. */
export function layerOf(facts: LayerFacts, context: ImportContext): Omit<Layer, "bottomM"> {
  const estimate = estimateSoil(facts.sandPct!, facts.clayPct!);
  const typical =
    facts.typical ?? Math.min(Math.max(estimate.vwcPct.typical, facts.dry ?? 0), facts.wet ?? 100);
  const dry = facts.dry ?? Math.min(estimate.vwcPct.dry, typical);
  const wet = facts.wet ?? Math.max(estimate.vwcPct.wet, typical);
  if ([facts.bulkDensity, facts.dry, facts.typical, facts.wet].includes(undefined))
    context.note(
      "",
      "Bulk density and dry, typical or wet water content that are not given were estimated from texture.",
    );
  return {
    ...estimate,
    bulkDensity: facts.bulkDensity ?? estimate.bulkDensity,
    vwcPct: { dry, typical, wet },
    ecDsPerM: facts.ecDsPerM ?? null,
    estimated: [],
  };
}
