import { M_PER_FT } from "../../../sim/base/units.ts";
import { TAG, type TiffImage } from "./tiff.ts";

/** GeoTIFF 1.1 (OGC 19-008r4). */
export const KEY = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicCrs: 2048,
  geographicCitation: 2049,
  datum: 2050,
  angularUnit: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridianLon: 2061,
  toWgs84: 2062,
  projectedCrs: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
  verticalCrs: 4096,
  verticalCitation: 4097,
  verticalUnit: 4099,
} as const;

export const USER_DEFINED = 32767;
export const MODEL = { projected: 1, geographic: 2 } as const;
export const PIXEL_IS = { area: 1, point: 2 } as const;
export const DEGREE = 9102;
export const ESRI_PREFIX = "ESRI PE String = ";

/** Metres in a unit, by its EPSG code. */
export const LINEAR_UNITS = new Map([
  [9001, 1],
  [9002, M_PER_FT],
  [9003, 1200 / 3937],
  [9036, 1000],
  [1025, 0.001],
  [1033, 0.01],
]);

/** A code is a number, a measure is a list of numbers, and a citation is text. */
export type GeoKeys = Map<number, number | number[] | string>;

// Writers disagree on whether a parameter belongs to the natural origin, the false origin or the centre.
const LON = [3080, 3084, 3088, 3095];
const LAT = [3081, 3085, 3089];
const preferring = (key: number, keys: number[]) => [key, ...keys];
export const EASTING = [3082, 3086, 3090];
export const NORTHING = [3083, 3087, 3091];
const SCALE = [3092, 3093];
const ORIGIN = { lat_0: LAT, lon_0: LON };
const CENTRE = { lat_0: preferring(3089, LAT), lon_0: preferring(3088, LON) };
const PARALLELS = { lat_1: [3078], lat_2: [3079] };
const OBLIQUE = { lat_0: CENTRE.lat_0, lonc: CENTRE.lon_0, alpha: [3094], gamma: [3096], k_0: [3093, 3092] };

/** Projection methods: the GeoTIFF code, proj4's name, and the keys of each term. The first key is the one written. */
export const METHODS: { code: number; proj: string; terms: Record<string, number[]> }[] = [
  { code: 1, proj: "tmerc", terms: { ...ORIGIN, k_0: SCALE } },
  { code: 3, proj: "omerc +no_uoff", terms: OBLIQUE },
  { code: 9815, proj: "omerc", terms: OBLIQUE },
  { code: 7, proj: "merc", terms: { lon_0: LON, lat_ts: [3078], k_0: SCALE } },
  {
    code: 8,
    proj: "lcc",
    terms: { ...PARALLELS, lat_0: preferring(3085, LAT), lon_0: preferring(3084, LON) },
  },
  { code: 9, proj: "lcc", terms: { lat_1: LAT, ...ORIGIN, k_0: SCALE } },
  { code: 10, proj: "laea", terms: CENTRE },
  { code: 11, proj: "aea", terms: { ...PARALLELS, ...ORIGIN } },
  { code: 12, proj: "aeqd", terms: CENTRE },
  { code: 13, proj: "eqdc", terms: { ...PARALLELS, ...ORIGIN } },
  { code: 14, proj: "stere", terms: { ...CENTRE, k_0: SCALE } },
  { code: 16, proj: "sterea", terms: { ...ORIGIN, k_0: SCALE } },
  { code: 17, proj: "eqc", terms: { ...CENTRE, lat_ts: [3078] } },
  { code: 18, proj: "cass", terms: ORIGIN },
  { code: 21, proj: "ortho", terms: CENTRE },
  { code: 22, proj: "poly", terms: ORIGIN },
  { code: 24, proj: "sinu", terms: { lon_0: CENTRE.lon_0 } },
  { code: 26, proj: "nzmg", terms: ORIGIN },
];

export function readGeoKeys(image: TiffImage): GeoKeys {
  const directory = image.numbers(TAG.geoKeys);
  const doubles = Array.from(image.numbers(TAG.geoDoubles));
  const text = image.text(TAG.geoText);
  const keys: GeoKeys = new Map();
  for (let at = 4; at + 3 < Math.min(directory.length, 1000); at += 4) {
    const [key, tag, count, start] = [0, 1, 2, 3].map((field) => directory[at + field]);
    if (tag === 0) keys.set(key, start);
    else if (tag === TAG.geoDoubles) keys.set(key, doubles.slice(start, start + count));
    else if (tag === TAG.geoText) keys.set(key, text.slice(start, start + count).replace(/\|$/, ""));
  }
  return keys;
}

/** The contents of the three tags that hold the keys. */
export function packGeoKeys(keys: GeoKeys): { directory: number[]; doubles: number[]; text: string } {
  const packed = { directory: [1, 1, 0, keys.size], doubles: [] as number[], text: "" };
  for (const [key, value] of [...keys].sort(([a], [b]) => a - b)) {
    if (typeof value === "number") packed.directory.push(key, 0, 1, value);
    else if (typeof value === "string") {
      packed.directory.push(key, TAG.geoText, value.length + 1, packed.text.length);
      packed.text += `${value}|`;
    } else {
      packed.directory.push(key, TAG.geoDoubles, value.length, packed.doubles.length);
      packed.doubles.push(...value);
    }
  }
  return packed;
}

/** The first of these keys that the file has, as one number. */
export function keyNumber(keys: GeoKeys, ...candidates: number[]): number | undefined {
  const value = keys.get(candidates.find((key) => keys.has(key)) ?? 0);
  return typeof value === "string" ? undefined : Array.isArray(value) ? value[0] : value;
}
