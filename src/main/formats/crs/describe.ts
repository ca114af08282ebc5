import { InputError } from "../../../sim/base/errors.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { codeByName } from "./by-name.ts";
import { datumByCode, datumByName, systemByCode, type Datum, type Shift } from "./epsg.ts";
import { systemFromWkt } from "./wkt-terms.ts";

/** A coordinate system in its parts, before one of its datum shifts is chosen. */
export interface Description {
  name: string;
  epsg?: number;
  /** proj4 terms. */
  projection: string;
  shape: string;
  datumName: string;
  /** Undefined when the datum is not in the EPSG dataset. */
  datum?: Datum;
  shifts: Shift[];
  area?: Bounds;
  /** What had to be assumed because programs disagree on what the system means. */
  doubt?: string;
}

const WORLD = { west: -180, south: -90, east: 180, north: 90 };
const [MGI, MGI_1901] = [6312, 1031];
/** Datums on their own meridian, which GDAL gives fewer shifts than their twins on that of Greenwich. */
const GREENWICH_TWINS = new Map([
  [6802, "Bogota 1975"],
  [6806, "Monte Mario"],
]);
const CURE = "Name it with --crs and an EPSG code, such as --crs EPSG:32611.";

/** The EPSG datums behind proj4's `+datum=` names. */
const PROJ_DATUMS = new Map(
  Object.entries({
    wgs84: 6326,
    nad83: 6269,
    nad27: 6267,
    osgb36: 6277,
    potsdam: 6314,
    nzgd49: 6272,
    ggrs87: 6121,
    ire65: 6299,
    carthage: 6223,
    hermannskogel: 6312,
  }),
);

/** `northing` is any of the data's. */
export function describe(source: string | number, northing?: number): Description {
  const system = asStated(source, northing);
  if (!/\+proj=eqc\b/.test(system.projection) || system.projection.includes("+R=")) return system;
  const radiusM = /\+a=(\S+)/.exec(`${system.projection} ${system.shape}`)?.[1] ?? 6_378_137;
  return {
    ...system,
    projection: `${system.projection} +R=${radiusM}`,
    doubt: `Programs differ by up to 22 km on what ${system.name} means; it was read on a sphere, as GDAL 3.6 writes it.`,
  };
}

function asStated(source: string | number, northing?: number): Description {
  if (typeof source === "number") return fromCode(source);
  if (/^\w+\s*(?:\[|\(.*")/s.test(source)) return fromWkt(source);
  if (/(?:^|\s)\+proj=/.test(source)) return fromProj4(source);
  const code = Number(/\(EPSG:(\d+)\)$/.exec(source)?.[1]) || codeByName(source, northing);
  if (code) return fromCode(code);
  throw new InputError(`"${source.slice(0, 60)}" is not a coordinate system that Loamlink knows. ${CURE}`);
}

function fromCode(code: number): Description {
  const system = systemByCode(code);
  if (!system)
    throw new InputError(
      `EPSG:${code} is not a map coordinate system that Loamlink knows. Check the code, or give --crs the system's WKT or proj4 definition.`,
    );
  const { name, projection, datum, area } = system;
  const { meant, doubt } = datumMeant(datum, name);
  return {
    name: `${name} (EPSG:${system.code})`,
    epsg: system.code,
    projection,
    area,
    doubt,
    ...partsOf(meant!),
  };
}

function fromWkt(text: string): Description {
  const stated = systemFromWkt(text);
  if (!stated)
    throw new InputError(`Its coordinate system is a local one, tied to no place on Earth. ${CURE}`);
  const { name, epsg, projection, shape, datumName, datumEpsg, baseEpsg, towgs84 } = stated;
  const listed = epsg === undefined ? undefined : systemByCode(epsg);
  if (!projection) {
    if (listed) return fromCode(listed.code);
    throw new InputError(
      `The projection of "${name}" is not one that Loamlink knows. Export the file in WGS 84.`,
    );
  }
  const named =
    datumByCode(datumEpsg ?? 0) ??
    datumOfGeographic(baseEpsg ?? 0) ??
    datumByName(datumName) ??
    listed?.datum;
  const { meant: datum, doubt } = datumMeant(named, name);
  return {
    name: epsg ? `${name} (EPSG:${epsg})` : name,
    epsg,
    projection,
    shape,
    datumName: datum?.name ?? datumName,
    datum,
    shifts: shiftsFor(datum, towgs84),
    area: listed?.area,
    doubt: towgs84 ? undefined : doubt,
  };
}

/** The datum to use, with a word where programs disagree on it. */
function datumMeant(named: Datum | undefined, systemName: string): { meant?: Datum; doubt?: string } {
  const twin = named && GREENWICH_TWINS.get(named.code);
  if (twin)
    return {
      meant: named,
      doubt: `Its datum "${named.name}" was shifted like "${twin}". Some programs use a rougher shift or none, and differ by up to 100 m.`,
    };
  // Older files from the Balkans say MGI, which is now the name of Austria's datum alone.
  if (named?.code !== MGI || !/balkan|sloven|d48|croat|serb|bosn/i.test(systemName)) return { meant: named };
  return {
    meant: datumByCode(MGI_1901),
    doubt: `Its datum "MGI" was taken for that of the Balkans (MGI 1901). Some programs take Austria's, 300 m away.`,
  };
}

/** Besides proj4's own names, `+datum=` takes the EPSG code of a geographic system, or else of a datum. */
function fromProj4(text: string): Description {
  const term = (key: string) => new RegExp(`\\+${key}=(\\S+)`).exec(text)?.[1];
  const datumName = term("datum") ?? "";
  const code = Number(datumName.replace(/^epsg:/i, ""));
  const datum = datumOfGeographic(code) ?? datumByCode(PROJ_DATUMS.get(datumName.toLowerCase()) ?? code);
  const projection = text.replace(/\s*\+(?:datum=|towgs84=|nadgrids=(?!@null)|no_defs|type=|wktext)\S*/g, "");
  const parts = datum ? partsOf(datum) : { shape: "", datumName: datumName || (term("ellps") ?? "unnamed") };
  const geocentric = !datumName && /^(?:wgs84|grs80)$/i.test(term("ellps") ?? "wgs84") && !term("a");
  const towgs84 = term("towgs84") ?? (geocentric || term("nadgrids") === "@null" ? "0,0,0" : undefined);
  return { name: text, projection, ...parts, shifts: shiftsFor(datum, towgs84) };
}

function datumOfGeographic(code: number): Datum | undefined {
  const system = systemByCode(code);
  return system?.projection.includes("longlat") ? system.datum : undefined;
}

function partsOf(datum: Datum) {
  return { shape: datum.shape, datumName: datum.name, datum, shifts: datum.shifts };
}

/** A file's own shift counts, unless it is only a default from the dataset, where a local one may fit better. */
function shiftsFor(datum: Datum | undefined, towgs84: string | undefined): Shift[] {
  const listed = datum?.shifts ?? [];
  if (!towgs84) return listed;
  const own = towgs84.split(",").map(Number);
  const isListed = listed.some((shift) =>
    shift.towgs84.split(",", 3).every((metres, axis) => Math.abs(Number(metres) - own[axis]) < 0.5),
  );
  return isListed ? listed : [{ towgs84, accuracyM: 0, area: WORLD }];
}
