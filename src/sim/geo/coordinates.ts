import { InputError } from "../base/errors.ts";
import type { LatLon } from "./geodesy.ts";

export interface Coordinate {
  /** Negative to the south and west. Not rounded, and not checked against any range. */
  degrees: number;
  /** Known only from a hemisphere letter. */
  axis: "lat" | "lon" | null;
}

const MAX_TEXT_LENGTH = 200;
const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const NUMBER = String.raw`(\d+(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  `^([NSEW])? ?([+-])? ?${NUMBER}(?:(?: ?[°:] ?|[ -])${NUMBER}(?:(?: ?[':] ?|[ -])${NUMBER} ?"?| ?')?| ?°)? ?([NSEW])?$`,
);

/** Puts the many marks that keyboards and word processors give for degrees, minutes and seconds into one form. */
function plain(text: string): string {
  return text
    .replace(/[º˚]/g, "°")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[−–]/g, "-")
    .normalize("NFKC")
    .toUpperCase()
    .replace(/\s+/g, " ")
    .replace(/(\d) ?M ?(\d+(?:[.,]\d+)?) ?S/g, `$1'$2"`)
    .replace(/(\d) ?(?:DEG|D)(?![A-DF-MO-RT-V])/g, "$1°")
    .replace(/(\d)M(?![A-DF-MO-RT-V])/g, "$1'")
    .replace(/\b(NORTH|SOUTH|EAST|WEST)\b/g, (word) => word[0])
    .trim();
}

const toNumber = (digits: string) => Number(digits.replace(",", "."));

/** `parts` counts the numbers that it was written with. */
function parsePlain(text: string): (Coordinate & { parts: number }) | null {
  if (DECIMAL.test(text))
    return Number.isFinite(toNumber(text)) ? { degrees: toNumber(text), axis: null, parts: 1 } : null;
  const match = ANGLE.exec(text);
  if (!match) return null;
  const [, before, sign, degrees, minutes, seconds, after] = match;
  const hemisphere = before ?? after;
  const negative = hemisphere === "S" || hemisphere === "W";
  if ((before && after) || (sign === "-" && hemisphere && !negative)) return null;

  const parts = [degrees, minutes, seconds].filter(Boolean).map(toNumber);
  if (!parts.slice(0, -1).every(Number.isInteger) || parts.slice(1).some((part) => part > 60)) return null;
  const size = parts.reduce((sum, part, i) => sum + part / 60 ** i, 0);
  return {
    degrees: negative || sign === "-" ? -size : size,
    axis: !hemisphere ? null : "NS".includes(hemisphere) ? "lat" : "lon",
    parts: parts.length,
  };
}

/** One coordinate, such as `-117.0867`, `46,7788`, `46°46'43.6"N` or `W 117 05.201`. Null if it is none. */
export function parseCoordinate(text: string): Coordinate | null {
  if (text.length > MAX_TEXT_LENGTH) return null;
  const parsed = parsePlain(DECIMAL.test(text) ? text : plain(text));
  return parsed && { degrees: parsed.degrees, axis: parsed.axis };
}

/** Drops what surrounds a pair in a map's address, a `geo:` link or a labelled note. */
function bare(text: string): string {
  const linked = /(?:@|^geo:|[?&](?:q|ll)=)(-?\d+\.\d+),(-?\d+\.\d+)/i.exec(text);
  if (linked) return `${linked[1]} ${linked[2]}`;
  const labelled = /^lat(?:itude)?[:= ]+(.+?)[,; ]+(?:lon|lng|long|longitude)[:= ]+(.+)$/i.exec(text);
  return labelled ? `${labelled[1]};${labelled[2]}` : text.replace(/^[([] ?| ?[)\]]$/g, "");
}

/**
 * The two coordinates of a pair, unchecked. Latitude comes first unless hemisphere letters say otherwise.
 * Null when the text is no pair, or can be split into one in more than one way.
 */
export function splitLatLon(text: string): LatLon | null {
  const whole = plain(
    bare(
      text
        .replace(/\s+/g, " ")
        .trim()
        .slice(0, 10 * MAX_TEXT_LENGTH),
    ),
  );
  if (whole.length > MAX_TEXT_LENGTH || DECIMAL.test(whole)) return null;
  const readings = new Map<string, LatLon>();
  for (const { index, 0: gap } of whole.matchAll(/ ?[,;/] ?| |(?<=[NSEW])(?=\d)|(?<=[\d"'°])(?=[NSEW])/g)) {
    const [left, right] = [whole.slice(0, index), whole.slice(index + gap.length)];
    if (whole.includes(".") && (left + right).includes(",")) continue;
    const [first, second] = [parsePlain(left), parsePlain(right)];
    if (!first || !second || first.parts !== second.parts) continue;
    if (first.axis !== null && first.axis === second.axis) continue;
    const [lat, lon] = first.axis === "lon" || second.axis === "lat" ? [second, first] : [first, second];
    readings.set(`${lat.degrees} ${lon.degrees}`, { lat: lat.degrees, lon: lon.degrees });
  }
  return readings.size === 1 ? [...readings.values()][0] : null;
}

/** Why a position is not on the Earth, or null when it is. */
export function positionFault({ lat, lon }: LatLon): string | null {
  if (!(Math.abs(lat) <= 90)) return `latitude must be from -90 to 90, not ${lat}`;
  if (!(Math.abs(lon) <= 180)) return `longitude must be from -180 to 180, not ${lon}`;
  return null;
}

/** A typed or pasted position. Throws an `InputError` that says what is wrong with it. */
export function parseLatLon(text: string): LatLon {
  const position = splitLatLon(text);
  if (!position)
    throw new InputError(
      `Give latitude and then longitude, such as 46.7788, -117.0867 or 46°46'44"N 117°05'12"W.`,
    );
  const fault = positionFault(position);
  if (fault === null) return position;
  const swapped = positionFault({ lat: position.lon, lon: position.lat }) === null;
  throw new InputError(`The ${fault}.${swapped ? " Latitude comes first: are the two swapped?" : ""}`);
}
