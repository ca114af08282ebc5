import type { LatLon } from "../../../sim/geo/geodesy.ts";

export interface GpsFix extends LatLon {
  satellites: number | null;
  /** Horizontal dilution of precision: under 2 is good, over 5 is poor. */
  hdop: number | null;
}

/** The standard allows 82 characters, and survey receivers write somewhat more. */
const MAX_SENTENCE_LENGTH = 200;
const SENTENCE = /[$]([^$*\r\n]*)\*([\da-f]{2})/gi;
/** GGA's qualities that come from satellites. The rest are no fix, dead reckoning, typed in, or simulated. */
const MEASURED_QUALITY = /^[1-59]$/;
const MEASURED_MODE = /[ADPRF]/;

/**
 * Reads positions from a receiver's NMEA 0183 stream: the sentences GGA, RMC, GLL and GNS of any talker.
 * A sentence whose checksum is missing or wrong is ignored.
 */
export class NmeaReader {
  #pending = "";
  #quality: Pick<GpsFix, "satellites" | "hdop"> = { satellites: null, hdop: null };
  /** Only GGA tells dead reckoning from a fix on every receiver, so its "no fix" outranks the others. */
  #denied = false;

  /** Takes the next piece of the stream, cut anywhere. Gives each position that it completes, or null for "no fix". */
  push(chunk: string): (GpsFix | null)[] {
    const text = this.#pending + chunk;
    const fixes: (GpsFix | null)[] = [];
    let end = 0;
    for (const match of text.matchAll(SENTENCE)) {
      const [whole, body, stated] = match;
      end = match.index + whole.length;
      if (whole.length > MAX_SENTENCE_LENGTH || checksum(body) !== parseInt(stated, 16)) continue;
      const fix = this.#read(body.split(","));
      if (fix !== undefined) fixes.push(fix);
    }
    this.#pending = text.slice(Math.max(end, text.length - MAX_SENTENCE_LENGTH));
    return fixes;
  }

  #read([address, ...fields]: string[]): GpsFix | null | undefined {
    // An address that starts with P is a maker's own, such as Garmin's PGRMC.
    const type = /^[A-OQ-Z][A-Z\d]([A-Z]{3})$/.exec(address)?.[1];
    const fixAt = (start: number, valid: boolean) => {
      const position = valid && !this.#denied ? positionOf(fields.slice(start, start + 4)) : null;
      return position && { ...position, ...this.#quality };
    };
    const isMeasured = (status?: string, mode?: string) =>
      status === "A" && (!mode || MEASURED_MODE.test(mode));
    // After the combined fix, a receiver may send a GNS with no mode for each system, with only its corrections' age.
    if (type === "GNS" && !fields[5]) return undefined;
    if (type === "GGA" || type === "GNS")
      this.#quality = { satellites: figure(fields[6]), hdop: figure(fields[7]) };
    switch (type) {
      case "GGA":
        this.#denied = !MEASURED_QUALITY.test(fields[5] ?? "");
        return fixAt(1, true);
      case "GNS":
        return fixAt(1, MEASURED_MODE.test(fields[5] ?? ""));
      case "RMC":
        return fixAt(2, isMeasured(fields[1], fields[11]));
      case "GLL":
        return fixAt(0, isMeasured(fields[5], fields[6]));
      default:
        return undefined;
    }
  }
}

function checksum(body: string): number {
  let bits = 0;
  for (let i = 0; i < body.length; i++) bits ^= body.charCodeAt(i);
  return bits;
}

const figure = (text = "") => (/^\d{1,3}(?:\.\d+)?$/.test(text) ? Number(text) : null);

/** From degrees and minutes run together, as in "4807.038". */
function degreesOf(text = "", letter = "", [positive, negative]: string): number {
  const match = /^(\d{1,3})([0-5]\d(?:\.\d+)?)$/.exec(text);
  const sign = letter === positive ? 1 : letter === negative ? -1 : NaN;
  return match ? sign * (Number(match[1]) + Number(match[2]) / 60) : NaN;
}

function positionOf([latText, northSouth, lonText, eastWest]: string[]): LatLon | null {
  const [lat, lon] = [degreesOf(latText, northSouth, "NS"), degreesOf(lonText, eastWest, "EW")];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && (lat !== 0 || lon !== 0) ? { lat, lon } : null;
}
