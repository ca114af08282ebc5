import { cellText } from "../cells.ts";
import type { Row } from "../importer.ts";
import type { TableLayout } from "../layout.ts";

/** A number, a time, its zone, three temperatures, the moisture count and two flags. */
const RECORD = /^\d+;[\d./-]{8,10}(?: [\d:]+)?;-?\d+;(?:-?\d+(?:[.,]\d+)?;){3}\d+;\d+;\d+;*$/;

const isRecord = ({ cells }: Row) => cells.length < 12 && RECORD.test(cells.map(cellText).join(";"));

/** TOMST's TMS loggers. Their files have no header, and the temperatures would pass for degrees of a position. */
export const layout: TableLayout = {
  arrange({ rows }) {
    if (rows.length === 0 || !rows.slice(0, 5).every(isRecord)) return undefined;
    return {
      skip: "It holds a TOMST logger's raw counts, which become water content only with a calibration for the soil. Convert them with TOMST's calibration tool or myClim, and import the result.",
    };
  },
};
