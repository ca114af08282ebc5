import { InputError } from "../../../sim/base/errors.ts";
import { Columns } from "../columns.ts";
import type { Records, Row, ImportContext } from "../importer.ts";
import { findUnit, inBaseUnit } from "../quantities.ts";
import { depth } from "../usual-columns.ts";

/** A length, or a range of lengths, that is not the start of a unit such as m³/m³. */
const DEPTH =
  /(\d+(?:[.,]\d+)?)(?:[ _]?(?:-|–|to)[ _]?(\d+(?:[.,]\d+)?))?[ _]?(cm|mm|m|inch(?:es)?|in(?! ?[%\p{L}])|ft|")(?![\p{L}\d³^/])/iu;
const MAX_DEPTH_M = 20;

/** The depth that a channel's heading names, as in "VWC_30cm_Avg". A range counts as its middle. */
export function depthInHeading(heading: string): number | undefined {
  const match = DEPTH.exec(heading.slice(0, 200));
  if (!match) return undefined;
  const [top, bottom] = [match[1], match[2] ?? match[1]].map((digits) => Number(digits.replace(",", ".")));
  const depthM = inBaseUnit((top + bottom) / 2, findUnit("length", match[3])!);
  return depthM <= MAX_DEPTH_M ? depthM : undefined;
}

/** For a table with a row for each channel. Depths that cannot be read leave one value for the whole profile. */
export function depthReader(
  records: Records,
  channels: string[],
  context: ImportContext,
): (row: Row) => number | undefined {
  const headings = records.headings.map((heading) =>
    channels.includes(heading) || depthInHeading(heading) !== undefined ? "" : heading,
  );
  const columns = new Columns({ ...records, headings }, [depth], context);
  try {
    const depthsM = new Map(
      records.rows.map((row) => [row, Math.abs(columns.number(row, depth.key) ?? NaN)]),
    );
    return (row) => (depthsM.get(row)! <= MAX_DEPTH_M ? depthsM.get(row) : undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.note("", `Depths were not used. ${error.message}`);
    columns.release(depth.key);
    return () => undefined;
  }
}
