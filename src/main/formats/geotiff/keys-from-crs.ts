import proj4 from "proj4";
import {
  DEGREE,
  EASTING,
  ESRI_PREFIX,
  KEY,
  LINEAR_UNITS,
  METHODS,
  MODEL,
  NORTHING,
  PIXEL_IS,
  USER_DEFINED,
  type GeoKeys,
} from "./geo-keys.ts";

/** What proj4 works out from a definition. */
interface Parsed {
  a: number;
  b: number;
  rf?: number;
  to_meter?: number;
  from_greenwich?: number;
  datum_params?: (string | number)[];
}

/** The keys that tell other programs what a proj4 definition, WKT or "EPSG:n" means. */
export function keysFromCrs(definition: string): GeoKeys {
  const keys: GeoKeys = new Map([[KEY.rasterType, PIXEL_IS.area]]);
  const keysForCode = (code: number) =>
    code >= 4000 && code < 5000
      ? keys.set(KEY.modelType, MODEL.geographic).set(KEY.geographicCrs, code)
      : keys.set(KEY.modelType, MODEL.projected).set(KEY.projectedCrs, code);
  const keysForWkt = (wkt: string) =>
    keys
      .set(KEY.modelType, USER_DEFINED)
      .set(KEY.projectedCitation, ESRI_PREFIX + wkt.replace(/[^ -{]/g, " "));
  const code = /^(?:EPSG:(\d+)|WGS84)$/i.exec(definition);
  if (code) return keysForCode(Number(code[1] ?? 4326));
  if (!definition.includes("+proj=") || definition.includes("[")) return keysForWkt(definition);

  const terms = termsOf(definition);
  const parsed = new proj4.Proj(definition) as unknown as Parsed;
  const shift = parsed.datum_params?.map(Number) ?? [0, 0, 0];
  const unitM = parsed.to_meter ?? 1;
  const onWgs84 =
    parsed.a === 6_378_137 &&
    Math.abs(parsed.b - 6_356_752.314_245) < 2e-5 &&
    !shift.some(Boolean) &&
    !terms.has("pm");
  const geographic = /^(?:longlat|latlong|lonlat|latlon)$/.test(terms.get("proj")!);
  if (onWgs84 && geographic) return keysForCode(4326);
  if (onWgs84 && terms.get("proj") === "utm" && unitM === 1)
    return keysForCode((terms.has("south") ? 32700 : 32600) + Number(terms.get("zone")));
  if (isWebMercator(terms, parsed)) return keysForCode(3857);

  const projection = geographic ? [] : projectionKeys(terms, unitM);
  if (!projection) return keysForWkt(wktHolding(definition));
  keys.set(KEY.modelType, geographic ? MODEL.geographic : MODEL.projected).set(KEY.angularUnit, DEGREE);
  for (const [key, value] of projection) keys.set(key, value);
  if (onWgs84) return keys.set(KEY.geographicCrs, 4326);
  for (const key of [KEY.geographicCrs, KEY.datum, KEY.ellipsoid]) keys.set(key, USER_DEFINED);
  keys.set(KEY.semiMajorAxis, [parsed.a]).set(KEY.toWgs84, shift);
  keys.set(KEY.primeMeridianLon, [((parsed.from_greenwich ?? 0) * 180) / Math.PI]);
  return parsed.rf ? keys.set(KEY.inverseFlattening, [parsed.rf]) : keys.set(KEY.semiMinorAxis, [parsed.b]);
}

function termsOf(definition: string): Map<string, string> {
  const terms = new Map(
    Array.from(definition.matchAll(/\+(\w+)(?:=(\S+))?/g), ([, key, value]) => [key, value]),
  );
  if (terms.has("k")) terms.set("k_0", terms.get("k")!);
  return terms;
}

function isWebMercator(terms: Map<string, string>, { a, b }: Parsed): boolean {
  const centred = ["lat_ts", "lon_0", "x_0", "y_0"].every((term) => !Number(terms.get(term)));
  return terms.get("proj") === "merc" && a === 6_378_137 && b === a && centred;
}

/** Undefined for a projection that GeoTIFF has no keys for. */
function projectionKeys(
  given: Map<string, string>,
  unitM: number,
): [number, number | number[]][] | undefined {
  const terms = given.get("proj") === "utm" ? utmAsTransverseMercator(given) : given;
  const [proj] = [terms.get("proj")].map((name) => (name === "etmerc" ? "tmerc" : name));
  const oneParallel = proj === "lcc" && !terms.has("lat_2");
  const method = METHODS.find((each) => (oneParallel ? each.code === 9 : each.proj === proj));
  const expressible = ["lat_ts", "k_0"].every((term) => !terms.has(term) || method?.terms[term]);
  if (!method || !expressible || proj === "omerc" || unitM < 0 || terms.has("axis")) return undefined;
  const unit = [...LINEAR_UNITS].find(([, metres]) => Math.abs(metres - unitM) < 1e-12)?.[0];
  const keys: [number, number | number[]][] = [
    [KEY.projectedCrs, USER_DEFINED],
    [KEY.projection, USER_DEFINED],
    [KEY.method, method.code],
    [KEY.linearUnit, unit ?? USER_DEFINED],
    [EASTING[0], [Number(terms.get("x_0") ?? 0) / unitM]],
    [NORTHING[0], [Number(terms.get("y_0") ?? 0) / unitM]],
  ];
  if (!unit) keys.push([KEY.linearUnitSize, [unitM]]);
  for (const [term, [key]] of Object.entries(method.terms))
    if (terms.has(term)) keys.push([key, [Number(terms.get(term))]]);
  return keys;
}

function utmAsTransverseMercator(terms: Map<string, string>): Map<string, string> {
  const lon = 6 * Number(terms.get("zone")) - 183;
  return termsOf(
    `+proj=tmerc +lat_0=0 +lon_0=${lon} +k_0=0.9996 +x_0=500000 +y_0=${terms.has("south") ? 1e7 : 0}`,
  );
}

/** GDAL's own way to store a projection that has no other name. */
function wktHolding(definition: string): string {
  const wgs84 = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`;
  return `PROJCS["unnamed",${wgs84},PROJECTION["custom_proj4"],UNIT["metre",1],EXTENSION["PROJ4","${definition}"]]`;
}
