import { InputError } from "../../../sim/base/errors.ts";
import { listed } from "../../../sim/base/words.ts";
import { cellText, isMissing, quoted } from "../cells.ts";
import { Columns, findHeading } from "../columns.ts";
import { recogniseColumns } from "../headings.ts";
import type { Cell, ColumnSpec, ImportContext, Records, Row } from "../importer.ts";
import { NOT_VOLUMETRIC } from "../other-measures.ts";
import { looseName } from "../quantities.ts";
import { named } from "../usual-columns.ts";

const WATER_WORDS =
  "vwc|swc|vsm|sms|vw|theta|θ|swvl|soilw|moisture|soilmoisture|water content|watercontent|soil water|wassergehalt|bodenfeuchte|humidite du sol|teneur en eau|humedad del suelo|umidade do solo|bodemvocht";
const OTHER_WORDS =
  "sd|std|stdev|se|error|flag|qc|quality|count|raw|temp|temperature|gravimetric|potential|tension|kpa|deficit|anomaly|index|mm|fuel|grain";

export const WATER: ColumnSpec = {
  key: "vwc",
  label: "Water content",
  names: named(
    "vwc, volumetric water content, water content, soil moisture, swc, sm, water, humidité, humedad",
  ),
  pattern: new RegExp(`^(?!.*\\b(?:${OTHER_WORDS})\\b)(?:.* )?(?:${WATER_WORDS})(?: |$)`),
  quantity: "percent",
  unstated: { units: ["%", "fraction"], largest: [1.01, 99.99] },
  otherMeasures: NOT_VOLUMETRIC,
};

/** What loggers write for no reading. No soil has 0% or 99%, and a dead probe's 0 would flatter its day. */
const CODE =
  /^(?:[-−]9+(?:[.,]9*0*)?|(?:[-−]1|-?[67]999|-?0)(?:[.,]0+)?|99+(?:[.,]9*0*)?|-?inf|#.+[!?]|m|missing|err(?:or)?|no ?data) ?%?$/i;
const MIN_LIKELY_PCT = 1;
/** What may stand beside a soil's name in the heading of its column. */
const BESIDE_NAME = new RegExp(
  `\\b(?:${WATER_WORDS}|volumetric|soil|pct|percent|fraction|c?m 3 c?m 3)\\b`,
  "g",
);

export const isWaterHeading = (heading: string) => recogniseColumns([heading], [WATER]).size > 0;

export interface WaterColumn {
  /** The soil that its heading names. */
  soil: string | null;
  /** In percent. Undefined is a gap. */
  read(row: Row): number | undefined;
}

/** The soil with the longest name that is all of a heading, but for words about water and units. */
function soilOfHeading(heading: string, soils: string[]): string | null {
  const words = ` ${looseName(heading)} `;
  const fits = (name: string) =>
    words.includes(` ${looseName(name)} `) &&
    /^(?: |\d+ (?:cm|in)\b)*$/.test(words.replace(` ${looseName(name)} `, " ").replace(BESIDE_NAME, ""));
  return soils.includes(heading)
    ? heading
    : (soils.filter(fits).sort((a, b) => b.length - a.length)[0] ?? null);
}

function waterColumn(records: Records, index: number, context: ImportContext): WaterColumn["read"] {
  const heading = records.headings[index];
  const isCode = (cell: Cell) => CODE.test(cellText(cell));
  // The unit is judged by the largest value, which must not be a code.
  const rows = records.rows.map(({ where, cells }) => ({
    where,
    cells: [isCode(cells[index]) ? null : cells[index]],
  }));
  const options = { ...context.options, columns: { vwc: heading } };
  const column = new Columns({ ...records, headings: [heading], rows }, [WATER], { ...context, options });
  return ({ where, cells }) => {
    const cell = cells[index];
    if (isCode(cell)) context.note(where, `${quoted(cell)} was taken as no reading.`);
    if (isCode(cell) || isMissing(cell)) return undefined;
    const pct = column.number({ where, cells: [cell] }, "vwc")!;
    const stated = `${quoted(cell)} under "${heading}"`;
    if (pct < 0 || pct > 100)
      throw new InputError(`${stated} would be ${pct}% water; it must be from 0 to 100%.`);
    if (pct < MIN_LIKELY_PCT && context.findings.columns.vwc.unit === "%" && !options.units?.vwc)
      throw new InputError(
        `${stated} would be under 1% water, so the column may mix fractions with larger numbers. If it is right, choose the unit (--unit vwc=%).`,
      );
    return pct;
  };
}

/** The column that the user chose, or all that are headed as water content or by the name of a soil. */
export function waterColumns(records: Records, taken: string[], context: ImportContext): WaterColumn[] {
  const soils = context.plan.soils.map(({ name }) => name);
  const chosen = findHeading(records.headings, context.options.columns?.vwc || "\0");
  const free = records.headings
    .map((heading, index) => ({ heading, index, soil: soilOfHeading(heading, soils) }))
    .filter(({ heading }) => !taken.includes(heading));
  const found =
    chosen >= 0
      ? free.filter(({ index }) => index === chosen)
      : records.headless && free.length === 1
        ? free
        : free.filter(({ heading, soil }) => soil !== null || isWaterHeading(heading));
  const headings = (columns: typeof free) =>
    listed(
      columns.map(({ heading }) => quoted(heading)),
      8,
    );
  if (found.length === 0)
    throw new InputError(
      `It has no column headed as water content or by one of the plan's soils${free.length > 0 ? `, only ${headings(free)}` : ""}. Say which one holds it (--column vwc=…).`,
    );
  for (const [soil, same] of Map.groupBy(found, (each) => each.soil)) {
    if (soil !== null && same[0].heading !== soil)
      context.note("", `The soil "${soil}" takes its water from ${headings(same)}.`);
    if (same.length > 1)
      context.note(
        "",
        `The wettest of ${headings(same)} was taken for each day. To use one, choose it (--column vwc=…).`,
      );
  }
  const unused = free.filter((each) => !found.includes(each));
  if (unused.length > 0 && found.some(({ soil }) => soil !== null))
    context.note("", `Not used, since the plan has no such soil: ${headings(unused)}.`);
  return found.map(({ index, soil }) => ({ soil, read: waterColumn(records, index, context) }));
}
