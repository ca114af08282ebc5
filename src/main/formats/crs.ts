import { InputError } from "../../sim/base/errors.ts";
import type { Bounds } from "../../sim/geo/boundary.ts";
import { course } from "../../sim/geo/geodesy.ts";
import type { Description } from "./crs/describe.ts";
import type { Shift } from "./crs/epsg.ts";
import type { Note } from "./reader.ts";

type Pair = [number, number];

/** A coordinate system. `x` is the easting or longitude, whatever order its authority gives the axes. */
export interface Crs {
  name: string;
  epsg?: number;
  /** True when its coordinates are angles. */
  geographic: boolean;
  /** 1 for a geographic system. */
  metresPerUnit: number;
  /** For the proj4 library, with the datum shift. */
  definition: string;
  notes: Note[];
  /** [lon, lat] in degrees, or NaNs for a position that the system does not have. */
  toWgs84(x: number, y: number): Pair;
  fromWgs84(lon: number, lat: number): Pair;
}

export const WGS84: Crs = {
  name: "WGS 84 (EPSG:4326)",
  epsg: 4326,
  geographic: true,
  metresPerUnit: 1,
  definition: "+proj=longlat +datum=WGS84",
  notes: [],
  toWgs84: (x, y) => onEarth([x, y]),
  fromWgs84: (lon, lat) => [lon, lat],
};

const EPSG_CODE =
  /^(?:(?:\+init=|urn:[\w:-]*:|https?:\/\/\S*[/#])?(?:epsg|esri)(?:\.xml)?[\s:/#]*(?:[\d.]*[:/])?)?(\d{4,6})$/i;
const CRS84 = /^(?:\S*[:/])?(?:crs:?84h?|wgs[ _-]?(?:19)?84)$/i;
/** Countries stretch a zone over their whole width, so a position is suspect only well outside its area. */
const AREA_SLACK_DEG = { eastWest: 12, northSouth: 3 };
/** Positions are promised to within this. */
const TOLERANCE_M = 3;
/** A datum shift that is worse than this is worth a note. */
const NOTABLE_ERROR_M = 4;

/**
 * From an EPSG code (as a number, "EPSG:2193", a URN or a URL), a name such as "UTM 11N", WKT or a proj4 definition.
 * `near` is any position of the data, in that system: it picks the datum shift made for that region.
 */
export async function resolveCrs(source: string | number, near?: { x: number; y: number }): Promise<Crs> {
  const text = String(source).trim();
  const code = CRS84.test(text) ? 4326 : Number(EPSG_CODE.exec(text.slice(0, 200))?.[1]);
  if (code === 4326) return WGS84;
  const [{ default: proj4 }, { describe }] = await Promise.all([
    import("proj4"),
    import("./crs/describe.ts"),
  ]);
  const system = describe(code || text, near?.y);

  function build(shift: Shift | undefined): Omit<Crs, "notes"> {
    const definition = definitionOf(system, shift);
    const geographic = /\+proj=(?:longlat|latlong|lonlat|latlon)\b/.test(definition);
    const degreesPerUnit = definition.includes("+units=grad") ? 0.9 : 1;
    const order = (x: number, y: number): Pair =>
      definition.includes("+axis=neu") && !geographic ? [y, x] : [x, y];
    const correction = shift && system.datum?.shifts.includes(shift) ? system.datum.correction : undefined;
    const corrected = ([lon, lat]: Pair, sign: number): Pair => {
      const [east, north] = correction?.(lon, lat) ?? [0, 0];
      return [lon + sign * east, lat + sign * north];
    };
    try {
      const projection = new proj4.Proj(definition);
      const { forward, inverse } = proj4(projection, proj4.WGS84);
      return {
        name: system.name,
        epsg: system.epsg,
        geographic,
        metresPerUnit: Math.abs((projection as { to_meter?: number }).to_meter ?? 1),
        definition,
        toWgs84: (x, y) =>
          geographic && Number.isNaN(onEarth([x * degreesPerUnit, y * degreesPerUnit])[0])
            ? [NaN, NaN]
            : corrected(onEarth(attempt(forward, order(x * degreesPerUnit, y * degreesPerUnit))), 1),
        fromWgs84(lon, lat) {
          const [x, y] = attempt(inverse, corrected([lon, lat], -1));
          return order(x / degreesPerUnit, y / degreesPerUnit);
        },
      };
    } catch {
      throw new InputError(
        `Loamlink cannot use the projection of ${system.name}. Export the file in WGS 84.`,
      );
    }
  }

  const place = near && build(chooseShift(system)).toWgs84(near.x, near.y);
  const shift = chooseShift(system, place);
  const crs = build(shift);
  const spreadM =
    !near || !place || !shift
      ? 0
      : Math.max(
          0,
          ...rivalsOf(shift, system, place).map((rival) =>
            apartM(crs.toWgs84(near.x, near.y), build(rival).toWgs84(near.x, near.y)),
          ),
        );
  return {
    ...crs,
    notes: warningsOf(system, shift, place, spreadM).map((each) => ({ where: "", text: each })),
  };
}

function definitionOf({ projection, shape }: Description, shift: Shift | undefined): string {
  const ownShape = /\+(?:a|R|ellps)=/.test(projection);
  const shifted = shift && !projection.includes("@null") && /[1-9]/.test(shift.towgs84);
  // proj4 ignores +axis unless asked, so a grid that counts west and south gets a negative unit instead.
  const turned = projection.replace(/\+axis=(wsu|swu)(.*)/, (_, axes: string, rest: string) => {
    const unit = /\+to_meter=(\S+)/.exec(rest);
    return `${axes === "swu" ? "+axis=neu " : ""}+to_meter=${-(unit?.[1] ?? 1)}${rest.replace(/ \+(?:to_meter|units)=\S+/g, "")}`;
  });
  return [turned, ownShape ? "" : shape, shifted ? `+towgs84=${shift.towgs84}` : ""]
    .filter(Boolean)
    .join(" ");
}

/** The most accurate shift whose area holds the place; without one, the one that covers most of the system's area. */
function chooseShift({ shifts, area }: Description, place?: Pair): Shift | undefined {
  const cover = (shift: Shift) => Math.round(100 * overlap(shift.area, area ?? shift.area));
  const widestFirst = shifts.toSorted((a, b) => cover(b) - cover(a) || a.accuracyM - b.accuracyM);
  const local = widestFirst.filter((shift) => place && holds(shift.area, place));
  // Of two that are equally accurate, one made for an island within the other's box is the one meant for it.
  const better = (a: Shift, b: Shift) =>
    a.accuracyM < b.accuracyM || (a.accuracyM === b.accuracyM && isPartOf(a.area, b.area));
  return local.length > 0 ? local.reduce((best, each) => (better(each, best) ? each : best)) : widestFirst[0];
}

/** Areas are boxes, so near a border the neighbour's shift holds the place too, and may be the right one. */
function rivalsOf(chosen: Shift, { shifts }: Description, place: Pair): Shift[] {
  return shifts.filter(
    ({ area, accuracyM }) =>
      accuracyM <= Math.min(NOTABLE_ERROR_M, chosen.accuracyM + 1) &&
      holds(area, place) &&
      overlap(chosen.area, area) < Math.min(overlap(area, area), overlap(chosen.area, chosen.area)),
  );
}

const apartM = ([lon, lat]: Pair, other: Pair) =>
  course({ lon, lat }, { lon: other[0], lat: other[1] }).distanceM;

/** Whether an ellipsoid, as proj4 terms, is that of the satellite datums, which lie within metres of WGS 84. */
export const isModern = (shape: string) => shape.startsWith("+a=6378137 ");

function warningsOf(
  system: Description,
  shift: Shift | undefined,
  place: Pair | undefined,
  spreadM: number,
): string[] {
  const check = "Check a known spot against the map.";
  const warnings = system.doubt ? [`${system.doubt} ${check}`] : [];
  const modern = system.datum !== undefined && isModern(system.shape);
  if (!shift && !modern)
    warnings.push(
      `No shift from the datum "${system.datumName}" to WGS 84 is known, so positions may be off by 100 m or more. ${check}`,
    );
  else if (shift && !modern && place && !holds(shift.area, place))
    warnings.push(
      `The shift from the datum "${system.datumName}" to WGS 84 was made for another region, so positions may be off by tens of metres. ${check}`,
    );
  else if (shift && shift.accuracyM > NOTABLE_ERROR_M && shift.accuracyM < 999)
    warnings.push(
      `The shift from the datum "${system.datumName}" to WGS 84 is ${shift.accuracyM === 99 ? "of unknown accuracy" : `good to about ${shift.accuracyM} m`}. ${check}`,
    );
  else if (spreadM > TOLERANCE_M)
    warnings.push(
      `The data lies where two regions' shifts from the datum "${system.datumName}" to WGS 84 meet, and they differ by ${Math.ceil(spreadM)} m. ${check}`,
    );
  if (place && Number.isFinite(place[0]) && system.area && !holds(system.area, place, AREA_SLACK_DEG))
    warnings.push(
      `The data falls at latitude ${place[1].toFixed(1)}, longitude ${place[0].toFixed(1)}, far from where ${system.name} is used. The system may be the wrong one (--crs), or easting and northing swapped.`,
    );
  return warnings;
}

/** An area that crosses the 180th meridian has its east edge past 180. */
function holds(
  area: Bounds,
  [lon, lat]: Pair,
  { eastWest, northSouth } = { eastWest: 0, northSouth: 0 },
): boolean {
  const within = (each: number) => each >= area.west - eastWest && each <= area.east + eastWest;
  return (
    lat >= area.south - northSouth &&
    lat <= area.north + northSouth &&
    [lon, lon + 360, lon - 360].some(within)
  );
}

function isPartOf(part: Bounds, whole: Bounds): boolean {
  return overlap(part, whole) === overlap(part, part) && overlap(part, part) < overlap(whole, whole);
}

/** In square degrees. */
function overlap(a: Bounds, b: Bounds): number {
  const width = (turn: number) =>
    Math.max(0, Math.min(a.east, b.east + turn) - Math.max(a.west, b.west + turn));
  return (
    (width(-360) + width(0) + width(360)) *
    Math.max(0, Math.min(a.north, b.north) - Math.max(a.south, b.south))
  );
}

function attempt(transform: (position: Pair) => Pair, position: Pair): Pair {
  try {
    const [x, y] = transform(position);
    return Number.isFinite(x + y) ? [x, y] : [NaN, NaN];
  } catch {
    return [NaN, NaN];
  }
}

/** Longitudes counted from 0 to 360 are brought into range. */
function onEarth([lon, lat]: Pair): Pair {
  return Math.abs(lat) <= 90 && lon >= -180 && lon <= 360 ? [lon > 180 ? lon - 360 : lon, lat] : [NaN, NaN];
}
