import { InputError } from "../../sim/base/errors.ts";
import { toDecimals } from "../../sim/base/numbers.ts";
import { TEXTURES } from "../../sim/plan/textures.ts";
import type { LayerFacts, Texture } from "../../sim/soil/complete-layer.ts";
import type { Columns } from "./columns.ts";
import type { Choice, ColumnSpec, ImportContext, Row } from "./importer.ts";
import { NOT_BULK_EC, NOT_VOLUMETRIC } from "./other-measures.ts";
import { squashed } from "./quantities.ts";
import { named } from "./usual-columns.ts";

/** In g/cm³. Only organic and volcanic soils are lighter. */
const MIN_MINERAL_DENSITY = 0.7;

const share = (key: string, label: string, names: string[]): ColumnSpec => ({
  key,
  label,
  names,
  quantity: "percent",
  unstated: { units: ["%", "fraction"], largest: [1.01, 99.99] },
  usual: [0, 100],
});
const grain = (key: string, label: string, others: string) =>
  share(
    key,
    label,
    ["#", "# content", "# total", "# total r", "total #", "# tot measured", "# tot psa", "# tot est", "# tot"]
      .map((form) => form.replace("#", key))
      .concat(named(others)),
  );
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
    names: named(
      "texture, texture class, textural class, soil texture, usda texture, texcl, texture lab, tex psda, textura",
    ),
  },
  {
    key: "bulkDensity",
    label: "Bulk density",
    names: named(
      "bulk density, dry bulk density, bulk dens, bd, db, bdod, dbthirdbar r, dbthirdbar, db 13b, bulk density third bar, lagerungsdichte, densité apparente, densidad aparente",
    ),
    quantity: "density",
    unstated: { units: ["g/cm³", "kg/m³", "cg/cm³"], largest: [0.1, 2.6] },
    usual: [MIN_MINERAL_DENSITY, 2.1],
  },
  volumetric("vwcDry", "Water content, dry", [
    ...water("dry, p05, p5, p10, min"),
    ...named("wilting point, pwp, wfifteenbar r"),
  ]),
  volumetric("vwcWet", "Water content, wet", water("wet, p95, p90, max")),
  volumetric("vwc", "Water content, typical", [
    ...water("typical, median, p50, mean, avg"),
    ...WATER,
    ...named("field capacity, wthirdbar r"),
  ]),
  {
    key: "ec",
    label: "Bulk conductivity",
    names: named("bulk ec, ec bulk, eca, bulk conductivity, ec"),
    quantity: "conductivity",
    unstated: { units: ["dS/m", "mS/m"], largest: [0.05, 10] },
    usual: [0, 10],
    otherMeasures: NOT_BULK_EC,
  },
];

export const TEXTURE: Choice = {
  key: "texture",
  label: "Texture where none is given",
  options: TEXTURES.map(({ name }) => ({ value: name, label: name })),
};

const ABBREVIATIONS = "s ls sl l sil si scl cl sicl sic sc c".split(" ");
/** NRCS puts stones and organic matter before the class: "GR-L" is gravelly loam, and "CBV-ASHY-SIL" a silt loam. */
const TEXTURE_MODIFIERS =
  /^(?:[vx]?(?:p?(?:gr|cb|cn|st|by|fl)|art|ashy|medl|hydr|mk|pt|ho|gyp|cem|sr)[vxfmc]?[- ]+)+/;
/** NRCS's codes for litter, muck, rock and water, which stand in place of a texture. */
const NO_TEXTURE = /^(?:[smh]pm|mpt|mk|muck|br|u?wb|var|w|ind|cem|gr?|frag)$/i;

/** The USDA class that a text names: "Silt loam", "Palouse silt loam, 3 to 7 percent slopes", "SiL". */
export function findTexture(text: string, abbreviated = false) {
  const code = text.toLowerCase().trim().replace(TEXTURE_MODIFIERS, "");
  const short = abbreviated
    ? ABBREVIATIONS.indexOf(squashed(code).replace(/^(l?)(?:v?f|co)(?=s)/, "$1"))
    : -1;
  if (short >= 0) return TEXTURES[short];
  const words = ` ${text.toLowerCase().replace(/[^a-z]+/g, " ")} `
    .replace(/ (?:very fine|fine|coarse) /g, " ")
    .replace("silty loam", "silt loam");
  return TEXTURES.filter(({ name }) => words.includes(` ${name} `))
    .toSorted((a, b) => b.name.length - a.name.length)
    .at(0);
}

/** What a row says of a layer: its measurements, and the usual sand and clay of the class that it names. */
export interface LayerReading {
  facts: LayerFacts;
  texture?: Texture;
}

export const hasTexture = ({ facts, texture }: LayerReading) =>
  texture !== undefined || (facts.sandPct !== undefined && facts.clayPct !== undefined);

export const saysNothing = ({ facts, texture }: LayerReading) =>
  !texture && Object.values(facts).every((value) => value === undefined);

/** Sand or clay that is missing is worked out from the other and silt. */
export function readLayer(row: Row, columns: Columns, context: ImportContext): LayerReading {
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
  if (facts.bulkDensity! < MIN_MINERAL_DENSITY)
    context.note(
      row.where,
      "Its bulk density is that of peat, not of mineral soil. Check the column and its unit.",
    );
  const text = columns.cell(row, "texture") === undefined ? "" : columns.text(row, "texture")!;
  if (hasTexture({ facts }) || !text || NO_TEXTURE.test(text)) return { facts };
  const texture =
    findTexture(text, true) ?? columns.refuse(row, "texture", 'a USDA class, such as "silt loam"');
  return { facts, texture };
}
