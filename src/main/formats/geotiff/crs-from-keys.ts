import { InputError } from "../../../sim/base/errors.ts";
import { M_PER_FT } from "../../../sim/base/units.ts";
import {
  EASTING,
  ESRI_PREFIX,
  KEY,
  keyNumber,
  LINEAR_UNITS,
  METHODS,
  MODEL,
  NORTHING,
  USER_DEFINED,
  type GeoKeys,
} from "./geo-keys.ts";

const POLAR_STEREOGRAPHIC = 15;
const GRAD = 9105;

/** For files that name an ellipsoid by its EPSG code and do not give its axes. */
const ELLIPSOIDS: Record<number, string> = {
  7001: "airy",
  7004: "bessel",
  7008: "clrk66",
  7019: "GRS80",
  7022: "intl",
  7024: "krass",
  7030: "WGS84",
};

/** An EPSG code, WKT or a proj4 definition for `resolveCrs`; undefined when the keys name no system. */
export async function crsFromKeys(keys: GeoKeys): Promise<string | number | undefined> {
  const projected = listedCode(keys, KEY.projectedCrs);
  if (projected) return withOwnUnit(projected, keys);
  const wkt = [KEY.projectedCitation, KEY.citation, KEY.geographicCitation]
    .map((key) => String(keys.get(key)).split(ESRI_PREFIX)[1])
    .find(Boolean);
  if (wkt?.startsWith("PROJCS")) return /EXTENSION\["PROJ4","([^"]*)"/.exec(wkt)?.[1] ?? wkt;
  if (keys.has(KEY.method) || listedCode(keys, KEY.projection)) {
    const unitM = linearUnitM(keys) ?? 1;
    const unit = unitM === 1 ? "+units=m" : `+to_meter=${unitM}`;
    return `+proj=${projectionTerms(keys, unitM)} ${unit} ${datumTerms(keys)}`;
  }
  if (keyNumber(keys, KEY.modelType) === MODEL.projected) return undefined;
  const described = [KEY.datum, KEY.ellipsoid, KEY.semiMajorAxis].some((key) => keys.has(key));
  return (
    listedCode(keys, KEY.geographicCrs) ??
    wkt ??
    (described ? `+proj=longlat ${datumTerms(keys)}` : undefined)
  );
}

function listedCode(keys: GeoKeys, key: number): number | undefined {
  const code = keyNumber(keys, key);
  return code && code !== USER_DEFINED ? code : undefined;
}

function linearUnitM(keys: GeoKeys): number | undefined {
  return LINEAR_UNITS.get(keyNumber(keys, KEY.linearUnit)!) ?? keyNumber(keys, KEY.linearUnitSize);
}

/** Older US files name a state plane zone in metres, and then say that their coordinates are in feet. */
async function withOwnUnit(code: number, keys: GeoKeys): Promise<string | number> {
  const unitM = linearUnitM(keys);
  const { systemByCode } = await import("../crs/epsg.ts");
  const system = systemByCode(code);
  if (!unitM || unitM === 1 || !system || /\+(?:to_meter=|units=(?!m\b))/.test(system.projection))
    return code;
  return `${system.projection.replace(" +units=m", "")} +to_meter=${unitM} +datum=EPSG:${system.datum.code}`;
}

function projectionTerms(keys: GeoKeys, unitM: number): string {
  const zone = (listedCode(keys, KEY.projection) ?? 0) - 16000;
  if (zone > 0 && zone <= 160 && zone % 100 <= 60)
    return `utm +zone=${zone % 100}${zone > 100 ? " +south" : ""}`;
  const code = keyNumber(keys, KEY.method);
  const offset = `+x_0=${(keyNumber(keys, ...EASTING) ?? 0) * unitM} +y_0=${(keyNumber(keys, ...NORTHING) ?? 0) * unitM}`;
  if (code === POLAR_STEREOGRAPHIC) {
    const lat = keyNumber(keys, 3081) ?? 90;
    const lon = keyNumber(keys, 3095, 3080) ?? 0;
    return `stere +lat_0=${Math.sign(lat) * 90} +lat_ts=${lat} +lon_0=${lon} +k_0=${keyNumber(keys, 3092) ?? 1} ${offset}`;
  }
  const method = METHODS.find((each) => each.code === code);
  if (!method || keyNumber(keys, KEY.angularUnit) === GRAD)
    throw new InputError(
      "Its projection is not one that Loamlink knows. Name its coordinate system (--crs), or export it again in UTM or WGS 84.",
    );
  const terms = Object.entries(method.terms).flatMap(([term, candidates]) => {
    const value = keyNumber(keys, ...candidates);
    return value === undefined ? [] : [`+${term}=${value}`];
  });
  // The Swiss and Hungarian grids are stored as an oblique Mercator that points due east.
  if (method.proj === "omerc" && terms.includes("+alpha=90"))
    return `somerc ${terms
      .join(" ")
      .replace("lonc", "lon_0")
      .replace(/ \+(?:alpha|gamma)=90/g, "")} ${offset}`;
  return `${method.proj} ${terms.join(" ")} ${offset}`;
}

function datumTerms(keys: GeoKeys): string {
  const shift = keys.get(KEY.toWgs84);
  const ownShift = Array.isArray(shift) ? ` +towgs84=${shift.join(",")}` : "";
  const code = listedCode(keys, KEY.geographicCrs) ?? listedCode(keys, KEY.datum);
  if (code) return `+datum=EPSG:${code}${ownShift}`;
  const [a, b, rf] = [KEY.semiMajorAxis, KEY.semiMinorAxis, KEY.inverseFlattening].map((key) =>
    keyNumber(keys, key),
  );
  const meridian = keyNumber(keys, KEY.primeMeridianLon);
  const geocentric = a === 6_378_137 && rf && Math.abs(rf - 298.2572) < 1e-3;
  const shape =
    a && !geocentric
      ? `+a=${a} ${rf ? `+rf=${rf}` : `+b=${b ?? a}`}`
      : `+ellps=${ELLIPSOIDS[keyNumber(keys, KEY.ellipsoid)!] ?? "WGS84"}`;
  return `${shape}${meridian ? ` +pm=${meridian}` : ""}${ownShift}`;
}

/** The US heights above NAVD 88 and NGVD 29, and mean sea level, that EPSG defines in feet. */
const VERTICAL_CRS_UNITS: Record<number, number> = {
  6360: 9003,
  5702: 9003,
  8228: 9002,
  8050: 9002,
  8052: 9003,
};

/** Metres in one unit of height, if the keys say. */
export function heightUnitFromKeys(keys: GeoKeys): number | undefined {
  const crs = listedCode(keys, KEY.verticalCrs);
  const stated = LINEAR_UNITS.get(keyNumber(keys, KEY.verticalUnit) ?? VERTICAL_CRS_UNITS[crs!]);
  if (stated) return stated;
  const citation = `${keys.get(KEY.verticalCitation)} ${String(keys.get(KEY.citation)).split(" + ")[1]}`;
  return /\((?:ftUS|ft)\)|feet|foot/i.test(citation) ? M_PER_FT : crs && 1;
}
