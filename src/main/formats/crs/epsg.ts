import type { Bounds } from "../../../sim/geo/boundary.ts";
import table from "./epsg.json" with { type: "json" };

// The table is large, so this module is imported only when a file needs it. Its rows are
//   systems: code | name | datum | index into areas | proj4 terms, without "+" and "proj="
//   datums:  code | names | ellipsoid and meridian | shifts, each "towgs84 accuracy area"
//   corrections: datum | west, south, step and size of a square grid | east and north at each point

/** A Helmert transformation to WGS 84. */
export interface Shift {
  towgs84: string;
  accuracyM: number;
  area: Bounds;
}

export interface Datum {
  code: number;
  name: string;
  /** The ellipsoid and prime meridian, as proj4 terms. */
  shape: string;
  shifts: Shift[];
  /** What to add to a shifted position, in degrees, where the old survey is distorted by metres. */
  correction?: (lon: number, lat: number) => [number, number];
}

export interface System {
  code: number;
  name: string;
  /** As proj4 terms, without the datum. */
  projection: string;
  datum: Datum;
  area: Bounds;
}

/** Unofficial codes of Web Mercator that are still met. */
const WEB_MERCATOR_CODES = [900913, 102100, 102113, 3785];

export function systemByCode(asked: number): System | undefined {
  const horizontal = new RegExp(`\\b${asked}=(\\d+)`).exec(table.compounds)?.[1];
  const code = WEB_MERCATOR_CODES.includes(asked) ? 3857 : Number(horizontal ?? asked);
  const row = rowOf(table.systems, code);
  if (!row) return undefined;
  const [, name, datum, area, terms] = row;
  return {
    code,
    name,
    projection: `+proj=${terms.replaceAll(" ", " +")}`,
    datum: datumByCode(Number(datum))!,
    area: boundsFrom(table.areas.split(" ")[Number(area)]),
  };
}

export function systemNames(): { code: number; name: string }[] {
  return table.systems.map((row) => row.split("|", 2)).map(([code, name]) => ({ code: Number(code), name }));
}

export function datumByCode(code: number): Datum | undefined {
  const row = rowOf(table.datums, code);
  if (!row) return undefined;
  const [, names, shape, shifts] = row;
  return {
    code,
    name: names.split(";")[0],
    shape,
    shifts: shifts ? shifts.split(";").map(shiftFrom) : [],
    correction: correctionOf(code),
  };
}

function correctionOf(datum: number): Datum["correction"] {
  const row = rowOf(table.corrections, datum);
  if (!row) return undefined;
  const [[west, south, step, size], millionths] = row.slice(1).map((list) => list.split(",").map(Number));
  return (lon, lat) => {
    const [x, y] = [(lon - west) / step, (lat - south) / step];
    if (!(Math.min(x, y) >= 0 && Math.max(x, y) < size - 1)) return [0, 0];
    const across = (at: number) => millionths[at] * (1 - (x % 1)) + millionths[at + 2] * (x % 1);
    const between = (at: number) => (across(at) * (1 - (y % 1)) + across(at + 2 * size) * (y % 1)) / 1e6;
    const corner = 2 * (Math.floor(y) * size + Math.floor(x));
    return [between(corner), between(corner + 1)];
  };
}

let datumCodes: Map<string, number> | undefined;

/** By its EPSG, ESRI or GDAL name: "D_OSGB_1936", "Ordnance Survey of Great Britain 1936". */
export function datumByName(name: string): Datum | undefined {
  datumCodes ??= new Map(
    table.datums.toReversed().flatMap((row) => {
      const [code, names] = row.split("|");
      return names.split(";").map((each) => [nameKey(each), Number(code)] as const);
    }),
  );
  const code = datumCodes.get(nameKey(name));
  return code === undefined ? undefined : datumByCode(code);
}

function nameKey(name: string): string {
  return name.toLowerCase().replace(/^d_| ensemble$|[^a-z0-9+]/g, "");
}

function rowOf(rows: string[], code: number): string[] | undefined {
  const start = `${code}|`;
  return rows.find((row) => row.startsWith(start))?.split("|");
}

function shiftFrom(text: string): Shift {
  const [towgs84, accuracyM, area] = text.split(" ");
  return { towgs84, accuracyM: Number(accuracyM), area: boundsFrom(area) };
}

function boundsFrom(text: string): Bounds {
  const [west, south, east, north] = text.split(",").map(Number);
  return { west, south, east: east < west ? east + 360 : east, north };
}
