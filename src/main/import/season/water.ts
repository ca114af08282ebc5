import { InputError } from "../../../sim/base/errors.ts";
import { capitalised, listed } from "../../../sim/base/words.ts";
import { cellText, isMissing, quoted } from "../cells.ts";
import { Columns, findHeading } from "../columns.ts";
import { recogniseColumns, unitsIn } from "../headings.ts";
import type { Cell, ColumnSpec, ImportContext, Records, Row } from "../importer.ts";
import { NOT_VOLUMETRIC } from "../other-measures.ts";
import { looseName } from "../quantities.ts";
import { PartError } from "../rows.ts";
import { named } from "../usual-columns.ts";
import { depthInHeading } from "./depths.ts";

const WATER_WORDS =
  "m 3 c?m 3|pct vol|vol pct|wfv|water soil|soil humidity|vwc|swc|vsm|sms|vw|theta|θ|swvl|soilw|moisture|soilmoisture|water content|watercontent|soil water|wassergehalt|bodenfeuchte|humidite du sol|teneur en eau|humedad del suelo|umidade do solo|bodemvocht";
const OTHER_WORDS =
  "sd|std|stdev|se|error|flag|qc|quality|count|raw|temp|temperature|gravimetric|potential|tension|kpa|deficit|anomaly|index|(?<!\\d )mm|fuel|grain|air|snow|leaf|wood|o 2|co 2|oxygen|depletion|available|sum|permittivity|dielectric|period|frequency|voltage";

const OTHER_HEADING = new RegExp(`\\b(?:${OTHER_WORDS}|ec|conductivity|rain|precipitation|wind)\\b`);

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
/** A probe that reads less is in the air, or dead. */
const MIN_LIKELY_PCT = 1;
const MAX_SPIKE_SHARE = 0.05;
/** What may stand beside a soil's name in the heading of its column. */
const BESIDE_NAME = new RegExp(
  `\\b(?:${WATER_WORDS}|volumetric|soil|pct|percent|fraction|c?m 3 c?m 3)\\b`,
  "g",
);

export const isWaterHeading = (heading: string) => recogniseColumns([heading], [WATER]).size > 0;

export interface WaterColumn {
  heading: string;
  /** The soil that its heading names. */
  soil: string | null;
  /** The depth that its heading names. */
  depthM?: number;
  /** In percent. A row that is not in it is a gap. */
  values: Map<Row, number>;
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

/** A channel's sound readings. A bad cell costs only itself. Throws a `PartError` if the whole channel is in doubt. */
function readChannel(records: Records, index: number, context: ImportContext): WaterColumn["values"] {
  const heading = records.headings[index];
  const isCode = (cell: Cell) => CODE.test(cellText(cell));
  const size = (cell: Cell) => Number.parseFloat(cellText(cell).replace(",", "."));
  const sizes = records.rows.map(({ cells }) => (isCode(cells[index]) ? NaN : size(cells[index])));
  // The unit is judged by the largest value, which must not be a code or a rare spike among fractions.
  const [fractions, larger] = [sizes.filter((n) => n > 0 && n <= 1), sizes.filter((n) => n > 1 && n <= 100)];
  const maxSound = larger.length < MAX_SPIKE_SHARE * fractions.length ? 1 : 100;
  const rows = records.rows.map(({ where, cells }, i) => ({
    where,
    cells: [sizes[i] <= maxSound ? cells[index] : null],
  }));
  const options = { ...context.options, columns: { vwc: heading } };
  const column = new Columns({ ...records, headings: [heading], rows }, [WATER], { ...context, options });
  const isUnitStated = Boolean(options.units?.vwc) || unitsIn(heading, WATER).length > 0;

  const values: WaterColumn["values"] = new Map();
  for (const row of records.rows) {
    const { where } = row;
    const cell = row.cells[index];
    if (isCode(cell)) context.note(where, `${quoted(cell)} was taken as no reading.`);
    else if (cell !== null && isMissing(cell)) context.note(where, `"${heading}" has no reading.`);
    if (isCode(cell) || isMissing(cell)) continue;
    const pct = readNumber(column, { where, cells: [cell] });
    if (pct >= MIN_LIKELY_PCT && pct <= 100) values.set(row, pct);
    else if (pct > 0 && pct < MIN_LIKELY_PCT && !isUnitStated && context.findings.columns.vwc.unit === "%")
      throw new PartError(
        `${capitalised(where)}: ${quoted(cell)} under "${heading}" would be under 1% water, so the column may mix fractions with larger numbers. If it is right, choose the unit (--unit vwc=%).`,
      );
    else
      context.note(
        where,
        `Under "${heading}", what is not a water content from 1 to 100% was taken as no reading.`,
      );
  }
  return values;
}

/** Whether a column holds fractions such as soil water's, under a heading that does not say what else they are. */
function mayBeWater(heading: string, index: number, { rows }: Records): boolean {
  const values = rows.slice(0, 200).map(({ cells }) => Number(cellText(cells[index]).replace(",", ".")));
  const fitting = values.filter((value) => value >= 0.03 && value <= 0.7);
  return fitting.length > values.length / 2 && !OTHER_HEADING.test(looseName(heading));
}

/** NaN for a cell that is no number. */
function readNumber(column: Columns, row: Row): number {
  try {
    return column.number(row, "vwc")!;
  } catch (error) {
    if (error instanceof InputError && !(error instanceof PartError)) return NaN;
    throw error;
  }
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
    const rule = same.every(({ heading }) => depthInHeading(heading) !== undefined)
      ? `Each layer of soil takes the wettest of ${headings(same)} that lies inside it, or else the nearest.`
      : `The wettest of ${headings(same)} was taken for each day.`;
    if (same.length > 1) context.note("", `${rule} To use one, choose it (--column vwc=…).`);
  }
  const unused = free.filter((each) => !found.includes(each));
  if (unused.length > 0 && found.some(({ soil }) => soil !== null))
    context.note("", `Not used, since the plan has no such soil: ${headings(unused)}.`);
  else if (chosen < 0) {
    const missed = unused.filter(({ heading, index }) => mayBeWater(heading, index, records));
    if (missed.length > 0)
      context.note(
        "",
        `Not used: ${headings(missed)}. To have a column read as water, put "VWC" in its heading.`,
      );
  }
  const doubts: PartError[] = [];
  const channels = found.flatMap(({ heading, index, soil }) => {
    try {
      return [
        { heading, soil, depthM: depthInHeading(heading), values: readChannel(records, index, context) },
      ];
    } catch (error) {
      if (!(error instanceof PartError)) throw error;
      doubts.push(error);
      return [];
    }
  });
  if (doubts.length > 0 && channels.every(({ values }) => values.size === 0)) throw doubts[0];
  for (const { message } of doubts) context.note("", `One column was not used. ${message}`);
  return channels;
}
