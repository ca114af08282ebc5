import type { Point } from "geojson";
import { InputError } from "../../sim/base/errors.ts";
import { quantile } from "../../sim/base/statistics.ts";
import { capitalised, listed } from "../../sim/base/words.ts";
import { parseCoordinate, positionFault, splitLatLon } from "../../sim/geo/coordinates.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import { resolveCrs, WGS84, type Crs } from "../formats/crs.ts";
import { cellText } from "./cells.ts";
import type { Columns } from "./columns.ts";
import { coordinateReader } from "./coordinate-cells.ts";
import { recogniseColumns } from "./headings.ts";
import type { ColumnSpec, ImportContext, Records, Row } from "./importer.ts";
import { checkPlacement, SWAP_CURE } from "./placement.ts";
import { checkStatedDegrees } from "./stated-degrees.ts";
import { named } from "./usual-columns.ts";

const lat: ColumnSpec = {
  key: "lat",
  label: "Latitude",
  names: named(
    "latitude, lat, latitud, latitudine, breite, breitengrad, breedtegraad, szerokość, широта, 緯度, 纬度",
  ),
  pattern: /\blat(?:itude)?\b/,
};
const lon: ColumnSpec = {
  key: "lon",
  label: "Longitude",
  names: named(
    "longitude, lon, lng, long, longitud, longitudine, länge, laenge, längengrad, lengtegraad, długość, долгота, 経度, 经度",
  ),
  pattern: /\b(?:longitude|lon|lng)\b|^gps long$/,
};
const gridNames = (word: string, letter: string, others: string) =>
  named(
    `${word}, utm ${word}, utm ${word[0]}, ${others}, ${letter}, point ${letter}, utm ${letter}, ${letter} utm, ${letter} coord, coord ${letter}, ${letter} coordinate`,
  );
const easting: ColumnSpec = {
  key: "easting",
  label: "Easting or X",
  names: gridNames("easting", "x", "east, rechtswert, ostwert"),
  pattern: /\beasting\b|^x (?:m|ft)$/,
};
const northing: ColumnSpec = {
  key: "northing",
  label: "Northing or Y",
  names: gridNames("northing", "y", "north, hochwert, nordwert"),
  pattern: /\bnorthing\b|^y (?:m|ft)$/,
};
const pair: ColumnSpec = {
  key: "position",
  label: "Latitude and longitude",
  names: named(
    "lat lon, lat long, lat lng, latitude longitude, coordinates, coords, gps, position, koordinaten, location",
  ),
};
const system: ColumnSpec = {
  key: "crs",
  label: "Coordinate system",
  names: named("epsg, epsg code, crs, srid"),
};

export const POSITION_COLUMNS = [lat, lon, easting, northing, pair, system];

/** Whether a part's rows seem to have positions, for `Importer.claims`. */
export function hasPositions(records: Records): boolean {
  if (records.shape) return records.shape === "points";
  const found = recogniseColumns(records.headings, POSITION_COLUMNS);
  if (["lat", "lon", "easting", "northing"].some((key) => found.has(key))) return true;
  const pairAt = found.get("position")?.index;
  return pairAt === undefined ? degreeColumns(records) !== undefined : holdsPairs(records, pairAt);
}

const holdsPairs = ({ rows }: Records, index: number) =>
  rows.slice(0, 50).some(({ cells }) => splitLatLon(cellText(cells[index])));

/** Whether the rows start as a logger's do: with a date, or a year and a day of it, perhaps after a number. */
function beginsWithTime({ rows }: Records): boolean {
  const start = /^(?:\d+;)?(?:\d{1,4}([-/.])\d\d?\1\d{1,4}(?!\d)|(?:19|20)\d\d;\d{1,3};)/;
  return rows.slice(0, 50).every(({ cells }) => start.test(cells.slice(0, 4).map(cellText).join(";")));
}

/** In a table with no header, the first of two neighbouring columns that read as degrees with a fraction. */
function degreeColumns(records: Records): number | undefined {
  const { headless, headings, rows } = records;
  // A logger's volts, temperatures and fractions read as degrees too, but a receiver writes more decimals.
  const isLog = headless && beginsWithTime(records);
  const isPrecise = (index: number) =>
    rows.slice(0, 50).some(({ cells }) => /[.,]\d{5}/.test(cellText(cells[index] ?? null)));
  const isDegrees = (index: number) => {
    const values = rows
      .slice(0, 50)
      .map(({ cells }) => parseCoordinate(cellText(cells[index] ?? null))?.degrees);
    const fitting = values.filter(
      (value) => value !== undefined && Math.abs(value) <= 180 && value % 1 !== 0,
    );
    return fitting.length > values.length / 2 && (!isLog || isPrecise(index));
  };
  const index = headless ? headings.findIndex((_, at) => isDegrees(at) && isDegrees(at + 1)) : -1;
  return index < 0 ? undefined : index;
}

/** A row's position on WGS 84, or null when it gives none. A faulty one throws. */
export type Locate = (row: Row) => LatLon | null;

/** Null when the records have nothing that could be a position. `columns` must know `POSITION_COLUMNS`. */
export async function locator(
  records: Records,
  columns: Columns,
  context: ImportContext,
): Promise<Locate | null> {
  if (records.shape) columns.release(...POSITION_COLUMNS.map(({ key }) => key));
  const read = records.shape ? pointReader : pairReader(records, columns, context);
  if (!read) return null;
  const swapped = context.options.choices?.axes === "swapped";
  const stated = (row: Row): Pair | null => {
    const found = read(row);
    if (found?.[0] === 0 && found[1] === 0)
      throw new InputError("Its position is 0, 0, which a receiver writes when it has no fix.");
    return found && swapped ? [found[1], found[0]] : found;
  };
  const sound = (locate: (row: Row) => Pair | null) =>
    records.rows.flatMap((row) => attempt(() => locate(row)));

  const pairs = sound(stated);
  const crs = records.shape || pairs.length === 0 ? WGS84 : await tableCrs(records, pairs, columns, context);
  const place = ([x, y]: Pair): LatLon => {
    const fault = crs.geographic && positionFault({ lat: y, lon: x });
    if (fault) throw new InputError(`The ${fault}.`);
    const placed = crs.toWgs84(x, y);
    if (Number.isNaN(placed[0])) throw new InputError(`${x}, ${y} is not a position in ${crs.name}.`);
    return { lat: placed[1], lon: placed[0] };
  };
  const step = Math.ceil(pairs.length / 500);
  const sample = pairs.flatMap((each, index) => (index % step === 0 ? attempt(() => place(each)) : []));
  const checkRow = checkPlacement(sample, context);
  return (row) => {
    const found = stated(row);
    return found && checkRow(place(found), row.where);
  };
}

/** The refusal of a table whose rows cannot do without positions. */
export function lacksPositions({ headings }: Records): InputError {
  const quoted = headings.map((each) => `"${each}"`);
  return new InputError(
    `It needs columns for latitude and longitude, or easting and northing, but has ${listed(quoted, 8)}. Name them with --column lat=… --column lon=….`,
  );
}

/** Easting or longitude first. */
type Pair = [x: number, y: number];

const pointReader = (row: Row) => (row.geometry as Point).coordinates as Pair;

function attempt<Value>(work: () => Value | null): Value[] {
  try {
    const value = work();
    return value === null ? [] : [value];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function pairReader(
  records: Records,
  columns: Columns,
  context: ImportContext,
): ((row: Row) => Pair | null) | null {
  const guessed = POSITION_COLUMNS.some(({ key }) => columns.has(key)) ? undefined : degreeColumns(records);
  if (guessed !== undefined) {
    columns.assign(lat, guessed);
    columns.assign(lon, guessed + 1);
    context.note(
      "",
      `No header; took ${columns.heading("lat")} for latitude and ${columns.heading("lon")} for longitude.`,
    );
  }
  const complete = [["lon", "lat"], ["easting", "northing"], ["position"]].filter((keys) =>
    keys.every((key) => columns.has(key)),
  );
  const keys = complete.find((each) => each.some((key) => context.options.columns?.[key])) ?? complete[0];
  if (!keys) return null;
  columns.release(...["lon", "lat", "easting", "northing", "position"].filter((key) => !keys.includes(key)));

  if (keys.length === 1) {
    const heading = columns.heading("position")!;
    if (!holdsPairs(records, records.headings.indexOf(heading))) return (columns.release("position"), null);
    return (row) => {
      const cell = columns.cell(row, "position");
      if (cell === undefined) return null;
      const found =
        splitLatLon(cellText(cell)) ?? columns.refuse(row, "position", "a latitude and a longitude");
      return [found.lon, found.lat];
    };
  }
  const [readX, readY] = keys.map((key, index) =>
    coordinateReader(records, columns, key, index === 0 ? "lon" : "lat", context),
  );
  return (row) => {
    const [x, y] = [readX(row), readY(row)];
    if (!x && !y) return null;
    if (!x || !y) throw new InputError(`It has nothing under "${columns.heading(keys[x ? 1 : 0])}".`);
    if (x.axis !== y.axis) return x.axis === "lon" ? [x.value, y.value] : [y.value, x.value];
    return columns.refuse(
      row,
      keys[x.axis === "lat" ? 0 : 1],
      x.axis === "lat" ? "east or west" : "north or south",
    );
  };
}

/** Small X and Y that spread wider than this are a local grid, not the degrees of a farm. */
const MAX_SPREAD_DEG = 3;

async function tableCrs(
  records: Records,
  pairs: Pair[],
  columns: Columns,
  context: ImportContext,
): Promise<Crs> {
  const [x, y] = [0, 1].map((axis) =>
    quantile(
      pairs.map((each) => each[axis]),
      0.5,
    ),
  );
  const isGrid = columns.has("easting");
  const spread = quantile(
    pairs.map((each) => Math.hypot(each[0] - x, each[1] - y)),
    0.5,
  );
  const inDegrees = Math.abs(x) <= 180 && Math.abs(y) <= 180 && !(isGrid && spread > MAX_SPREAD_DEG);

  const systemOf = (row: Row) => {
    const text = cellText(columns.cell(row, "crs") ?? null);
    return /^\d[\d\s.,]*$/.test(text) ? text.replace(/[.,]0$|\D/g, "") : text;
  };
  const own = new Set(records.rows.map(systemOf).filter(Boolean));
  if (own.size > 1 && !context.options.crs)
    throw new InputError(
      `Its rows are in several coordinate systems (${listed([...own])}). Make one file for each.`,
    );
  const wanted = context.options.crs ?? [...own][0];
  let crs = wanted ? await resolveCrs(wanted, { x, y }) : WGS84;
  if (inDegrees && (!wanted || !crs.geographic))
    await checkStatedDegrees(
      records,
      POSITION_COLUMNS.flatMap(({ key }) => columns.heading(key) ?? []),
    );
  if (!crs.geographic && inDegrees) {
    context.note("", `Its coordinates are degrees, so ${crs.name} was not applied to it.`);
    crs = WGS84;
  }
  if (!wanted && !inDegrees)
    throw new InputError(
      `Its coordinates (such as ${x}, ${y}) are not degrees, and it does not say what system they are in. Name the coordinate system with --crs${crsHint(x, y, context)}.`,
    );
  if (
    crs.geographic &&
    Math.abs(y) > 90 &&
    Math.abs(y) <= 180 &&
    Math.abs(x) <= 90 &&
    pairs.every((each) => Math.abs(each[1]) > 90)
  )
    throw new InputError(
      `${capitalised(records.rows[0].where)}: The latitude must be from -90 to 90, not ${pairs[0][1]}. Latitude and longitude may be swapped. ${SWAP_CURE}`,
    );
  if (crs.geographic && pairs.length > 1 && pairs.flat().every(Number.isInteger))
    context.note(
      "",
      "Every position is in whole degrees, which are about 100 km apart. If other columns hold minutes and seconds, head them so.",
    );
  if (isGrid && crs === WGS84)
    context.note(
      "",
      `Took "${columns.heading("easting")}" for longitude and "${columns.heading("northing")}" for latitude.`,
    );
  if (
    isGrid &&
    !crs.geographic &&
    !context.options.choices?.axes &&
    /^x\W*m?\W*$/i.test(columns.heading("easting")!)
  )
    context.note(
      "",
      `Took "${columns.heading("easting")}" for the easting. In Polish, Nordic and Gauss-Krüger surveys X is often the northing (--axes swapped).`,
    );
  if (isGrid && crs.metresPerUnit === 1 && /\b(?:ft|feet)\b|_ft/i.test(columns.heading("easting")!))
    throw new InputError(
      `"${columns.heading("easting")}" is in feet, but ${crs.name} is not. Name the system's version in feet with --crs.`,
    );
  for (const { text } of crs.notes) context.note("", text);
  context.findings.crs = crs.name;
  return crs;
}

/** The UTM zone of the plan's site, if the position could be in it. */
function crsHint(x: number, y: number, { siteBounds }: ImportContext): string {
  if (!siteBounds || x < 1e5 || x > 9e5 || y < 0 || y > 1e7)
    return ", such as --crs EPSG:32611 for UTM zone 11N";
  const zone = Math.min(60, Math.floor((siteBounds.west + 180) / 6) + 1);
  const north = siteBounds.south >= 0;
  return `; if they are UTM, the plan lies in zone ${zone}${north ? "N" : "S"}, which is --crs EPSG:${(north ? 32_600 : 32_700) + zone}`;
}
