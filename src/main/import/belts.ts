import type { Geometry } from "geojson";
import { InputError } from "../../sim/base/errors.ts";
import type { Boundary } from "../../sim/geo/boundary.ts";
import { ask, type Choice } from "../formats/choices.ts";
import { parseNumber, splitMeasure } from "./cells.ts";
import type { Columns } from "./columns.ts";
import type { ColumnSpec, ImportContext, Records } from "./importer.ts";
import { findUnit, UNITS } from "./quantities.ts";
import { mapRows } from "./rows.ts";
import { named } from "./usual-columns.ts";

export const BELT_WIDTH: ColumnSpec = {
  key: "width",
  label: "Width of a belt",
  names: named("width, belt width, hedge width, breite, largeur, ancho, largura, breedte"),
  quantity: "length",
  unstated: { units: ["m", "ft"], largest: [12, 100] },
};

const WIDTH: Choice = { key: "width", label: "Width of a belt", assumed: "10 m" };
const WIDTH_RANGE_M = [0.5, 200];
export const BELT_WORD =
  /^(?:hedges?|hedgerows?|windbreaks?|shelterbelts?|belts?|treelines?|hecken?|haies?)$/;

function checkWidth(widthM: number, text: string): number {
  if (widthM >= WIDTH_RANGE_M[0] && widthM <= WIDTH_RANGE_M[1]) return widthM;
  throw new InputError(`A belt's width must be from ${WIDTH_RANGE_M.join(" to ")} m, not ${text}.`);
}

function askWidthM(context: ImportContext): number {
  const text = ask(context, WIDTH);
  const measure = splitMeasure(text);
  const unit = measure?.unit ? findUnit("length", measure.unit) : UNITS.length[0];
  return checkWidth(measure && unit ? Number(parseNumber(measure.digits)) * unit.factor : NaN, `"${text}"`);
}

/**
 * The records with each line widened into a belt of trees. A closed line may be a hedge round a field or the edge
 * of a wood; `closedAreBelts` is the likelier.
 */
export async function widenLines(
  records: Records,
  closedAreBelts: boolean,
  columns: Columns,
  context: ImportContext,
): Promise<Records> {
  const takesClosed =
    records.rows.some(({ line }) => line) &&
    ask(context, {
      key: "closed-lines",
      label: "A closed line is",
      options: [
        { value: "outline", label: "The edge of a wood or building" },
        { value: "belt", label: "A belt round open land" },
      ],
      assumed: closedAreBelts ? "belt" : "outline",
    }) === "belt";
  if (records.shape !== "lines" && !takesClosed) {
    columns.release("width");
    return records;
  }

  const { buffer } = await import("@turf/buffer");
  const lacksWidth = records.rows.some((row) => columns.cell(row, "width") === undefined);
  const usualM = lacksWidth ? askWidthM(context) : 0;
  const rows = mapRows(records.rows, context, (row) => {
    const line: Geometry | undefined = records.shape === "lines" ? row.geometry : row.line;
    if (!line) return row;
    const stated = columns.number(row, "width");
    if (stated === undefined)
      context.note("", `A line with no width was made a belt ${+usualM.toFixed(2)} m wide.`);
    const widthM = stated === undefined ? usualM : checkWidth(stated, `${stated} m`);
    const belt = buffer({ type: "Feature", properties: {}, geometry: line }, widthM / 2, {
      units: "meters",
      steps: 2,
    });
    if (!belt) throw new InputError("Its line cannot be widened into a belt.");
    return { ...row, geometry: belt.geometry as Boundary };
  });
  return { ...records, shape: "areas", rows };
}
