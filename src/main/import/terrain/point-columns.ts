import { RAD_PER_DEG } from "../../../sim/geo/angles.ts";
import { findPasses, measureSpacingM, NO_PASS } from "../../../sim/geo/surface/points.ts";
import { SAMPLE_ROWS, type ReadBatches } from "../../formats/points/point-file.ts";
import { cellText } from "../cells.ts";
import { recogniseColumns } from "../headings.ts";
import type { ColumnSpec, Records } from "../importer.ts";
import { POSITION_COLUMNS } from "../positions.ts";
import { depth, named, pointName } from "../usual-columns.ts";

declare module "../../formats/reader.ts" {
  interface Datasets {
    /** Elevation points that are read in batches. `sample` is their start. */
    pointCloud: { sample: Records; batches: ReadBatches };
  }
}

export const ELEVATION: ColumnSpec = {
  key: "elevation",
  label: "Elevation",
  names: named(
    "elevation, elev, ground elevation, ortho height, orthometric height, msl, altitude, alt, gps altitude, gps height, ele, z, point z, z coord, height, ellipsoidal height, h, geländehöhe, höhe, hoehe, altitud, elevación, elevação, cota, hoogte",
  ),
  pattern: /\b(?:elevation|altitude)\b/,
  quantity: "length",
};

export const POINT_COLUMNS = [...POSITION_COLUMNS, ELEVATION];

/** With fewer rows than this, a file is not taken for a machine's log. */
const MIN_LOG_ROWS = 300;
const M_PER_DEG = 111_000;

export const isXyzName = (fileName: string) => /\.xyz$/i.test(fileName);

const numberIn = (cell: Records["rows"][number]["cells"][number]) =>
  Number.parseFloat(cellText(cell ?? null).replace(",", "."));

/** By key, the columns of a table with no header that is in a known layout. */
export function headlessLayout({ headless, headings, rows }: Records): Record<string, number> | undefined {
  if (!headless) return undefined;
  const all = (index: number, fits: (value: number) => boolean) =>
    rows.slice(0, 50).filter(({ cells }) => fits(numberIn(cells[index]))).length >
    Math.min(50, rows.length) / 2;
  // Ag Leader's text export: longitude, latitude, flow, Unix time and twelve more, then the altitude.
  if (headings.length === 17 && all(0, (lon) => Math.abs(lon) <= 180) && all(3, (timeS) => timeS > 6e8))
    return { lon: 0, lat: 1, elevation: 16 };
  // Surveyors' PNEZD: a point's number, its northing, easting and height, and a description.
  const isNumbered =
    all(0, Number.isInteger) &&
    rows.slice(0, 50).every(({ cells }, at) => at === 0 || cells[0] !== rows[at - 1].cells[0]);
  const isCounting = Math.abs(numberIn(rows[0]?.cells[0])) < 1e5;
  if (headings.length > 3 && isNumbered && isCounting && all(3, Number.isFinite))
    return { northing: 1, easting: 2, elevation: 3 };
  return [0, 1, 2].every((index) => all(index, Number.isFinite))
    ? { easting: 0, northing: 1, elevation: 2 }
    : undefined;
}

/** By key, the columns that hold positions and heights. Undefined unless it has both. */
export function findPointColumns(records: Records): Record<string, number> | undefined {
  const found = Array.from(recogniseColumns(records.headings, POINT_COLUMNS), ([key, { index }]) => [
    key,
    index,
  ]);
  const columns = headlessLayout(records) ?? Object.fromEntries(found);
  const isPlaced = records.shape
    ? records.shape === "points"
    : ("lat" in columns && "lon" in columns) || ("easting" in columns && "northing" in columns);
  return isPlaced && "elevation" in columns ? columns : undefined;
}

/** Whether rows with heights were logged along passes, as by a combine or a planter, and are not nodes or packets. */
export function isMachineLog(records: Records): boolean {
  const isOther = records.headings.some((heading) => /rssi|snr/i.test(heading)) || records.statedKind;
  const columns = records.rows.length >= MIN_LOG_ROWS && !isOther && findPointColumns(records);
  if (!columns) return false;
  if (records.headless && records.headings.length === 17) return true;
  if (records.headings.some((heading) => /swath|swth|pass.?n|yield|yld|speed/i.test(heading))) return true;
  const ofNodes = recogniseColumns(records.headings, [depth, pointName]);
  const names = new Set(
    records.rows.map(({ cells }) => cellText(cells[ofNodes.get("name")?.index ?? -1] ?? null)),
  );
  if (
    ofNodes.has("depth") ||
    [...names].filter((name) => /\p{L}/u.test(name)).length > records.rows.length / 2
  )
    return false;
  const pairs = records.rows
    .slice(0, SAMPLE_ROWS)
    .map(({ cells, geometry }) =>
      geometry?.type === "Point"
        ? geometry.coordinates
        : [columns.lon ?? columns.easting, columns.lat ?? columns.northing].map((index) =>
            numberIn(cells[index]),
          ),
    )
    .filter(([x, y]) => x && y);
  const inDegrees = pairs.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
  const [eastM, northM] = inDegrees ? [M_PER_DEG * Math.cos(pairs[0]?.[1] * RAD_PER_DEG), M_PER_DEG] : [1, 1];
  const [x, y] = [eastM, northM].map((scale, axis) =>
    Float64Array.from(pairs, (pair) => scale * (pair[axis] - pairs[0][axis])),
  );
  const points = { x, y, z: x, pass: new Int32Array(x.length).fill(NO_PASS) };
  // The start of a dense log may be a single pass, which has no spacing.
  return pairs.length >= MIN_LOG_ROWS && findPasses(points, measureSpacingM(points) || Infinity) > 0;
}
