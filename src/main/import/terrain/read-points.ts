import { InputError } from "../../../sim/base/errors.ts";
import { quantile } from "../../../sim/base/statistics.ts";
import { formatNumber, M_PER_FT } from "../../../sim/base/units.ts";
import { capitalised, counted, listed } from "../../../sim/base/words.ts";
import { sampleOf } from "../../../sim/geo/surface/points.ts";
import type { ElevationPoints } from "../../../sim/geo/surface/surface.ts";
import { resolveCrs } from "../../formats/crs.ts";
import { askHeightUnit, isLandHeight, METRES_ASSUMED } from "../../formats/raster/heights.ts";
import { cellText } from "../cells.ts";
import { Columns } from "../columns.ts";
import type { ImportContext, Records, Row } from "../importer.ts";
import { lacksPositions, locator } from "../positions.ts";
import { PartError } from "../rows.ts";
import { headlessLayout, isMachineLog, isXyzName, POINT_COLUMNS } from "./point-columns.ts";

/** Every log has rows without a fix. With more than this share, the columns are probably the wrong ones. */
const MAX_BAD_SHARE = 0.2;
/** Where the ground is higher than this, a height of exactly 0 is a receiver's blank. */
const MIN_HEIGHT_ABOVE_BLANK_M = 10;

type Batches = (
  wanted: number[],
  progress: ImportContext["progress"],
) => AsyncIterable<Row[]> | Iterable<Row[]>;

/** The positions and heights of all rows, of which `records` holds the first. Rows that lack either are noted. */
export async function readPoints(
  records: Records,
  batches: Batches,
  given: ImportContext,
): Promise<ElevationPoints> {
  const units = { ...given.options.units };
  const context = { ...given, options: { ...given.options, units } };
  const columns = pointColumns(records, context);
  const locate = await locator(records, columns, context);
  if (!locate) throw lacksPositions(records);
  units.elevation ??= await heightUnitOf(records, context);

  const { columns: found } = context.findings;
  const used = Object.values(found).flatMap(({ heading, beside = [] }) => [heading, ...beside]);
  const [lon, lat, heightM]: number[][] = [[], [], []];
  let [blanks, faults, firstFault] = [0, 0, ""];
  for await (const rows of batches(
    used.map((heading) => records.headings.indexOf(heading)),
    (share, text) => context.progress(share / 2, text),
  ))
    for (const row of rows)
      try {
        const height = columns.number(row, "elevation");
        const position = height === undefined ? null : locate(row);
        if (!position || Number.isNaN(position.lat)) blanks++;
        else if (!isLandHeight(height!)) throw new InputError(`No land lies at ${formatNumber(height!)} m.`);
        else {
          lon.push(position.lon);
          lat.push(position.lat);
          heightM.push(height!);
        }
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof PartError) throw error;
        if (faults++ === 0) firstFault = `${row.where}: ${error.message}`;
      }
  if (faults > MAX_BAD_SHARE * (faults + lon.length) && !context.options.skipBadRows) {
    context.findings.badRows += faults;
    throw new InputError(
      `${capitalised(firstFault)} In all, ${counted(faults, "row has", "rows have")} faults. Check its columns and units, or skip what is faulty (--skip-bad-rows).`,
    );
  }
  if (faults > 0) context.note("", `Skipped ${counted(faults, "faulty row")}, such as ${firstFault}`);

  const usualM = quantile(sampleOf(heightM).filter(Boolean), 0.5);
  if (lon.length > 0 && usualM === undefined)
    throw new InputError(
      `Every height under "${columns.heading("elevation")}" is 0. Choose another column (--column elevation=…).`,
    );
  const isKept = (_: number, at: number) => heightM[at] !== 0 || Math.abs(usualM) < MIN_HEIGHT_ABOVE_BLANK_M;
  const points = {
    lon: Float64Array.from(lon).filter(isKept),
    lat: Float64Array.from(lat).filter(isKept),
    heightM: Float64Array.from(heightM).filter(isKept),
  };
  blanks += lon.length - points.lon.length;
  if (blanks > 0) context.note("", `Skipped ${counted(blanks, "row")} with no position or height.`);
  return points;
}

function pointColumns(records: Records, context: ImportContext): Columns {
  const columns = new Columns(records, POINT_COLUMNS, context);
  const isPlaced = ["lat", "easting", "position"].some((key) => columns.has(key));
  const guessed = Object.entries(headlessLayout(records) ?? {}).filter(([key]) =>
    key === "elevation" ? !columns.has(key) : !isPlaced,
  );
  for (const [key, index] of guessed)
    columns.assign(
      POINT_COLUMNS.find((spec) => spec.key === key)!,
      index,
    );
  if (guessed.length > 0)
    context.note(
      "",
      `No header; took ${listed(guessed.map(([key]) => `${columns.heading(key)} for the ${key}`))}.`,
    );
  if (columns.has("elevation")) return columns;
  const headings = listed(
    records.headings.map((each) => `"${each.slice(0, 40)}"`),
    12,
  );
  throw new InputError(
    `Terrain needs a column of heights${headings && `, and it has ${headings}`}. Name it with --column elevation=….`,
  );
}

/** The unit of the bare numbers among the heights. A machine's display may log either, so then the user must say. */
async function heightUnitOf(records: Records, context: ImportContext): Promise<string> {
  const { heading, unit, beside } = context.findings.columns.elevation;
  if ((unit || beside) && !context.options.heightUnit) return unit ?? "m";
  const chosen = context.options.crs ? await resolveCrs(context.options.crs) : undefined;
  const isGridInFeet =
    /ft|feet|foot/i.test(context.findings.crs ?? records.crs ?? "") || (chosen && chosen.metresPerUnit !== 1);
  const isLog = !isXyzName(context.file.name) && isMachineLog(records);
  const example = cellText(records.rows[0].cells[records.headings.indexOf(heading)]);
  const why = `"${heading}" gives no unit: its heights, such as ${example.slice(0, 8)}, could be metres or feet.`;
  const metres = askHeightUnit(
    { ...context.options, questions: context.questions },
    isLog || isGridInFeet ? why : undefined,
  );
  if (!context.options.heightUnit) context.note("", METRES_ASSUMED);
  return metres === M_PER_FT ? "ft" : "m";
}
