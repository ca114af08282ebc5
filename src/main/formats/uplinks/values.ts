import { isObject, type Json } from "../json.ts";

const NOTHING: Json = {};
/** A clock that was never set starts in 1970, 1980 or 2000. */
const [MIN_TIME_MS, MAX_TIME_MS] = [Date.UTC(2010, 0), Date.UTC(2100, 0)];
const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(?:Z|UTC|([+-]\d\d):?(\d\d)?(?: \w+)?)?$/i;

/** Databases and event streams hold JSON inside a text. */
export function unpack(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

export function objectIn(value: unknown): Json {
  const unpacked = unpack(value);
  return isObject(unpacked) ? unpacked : NOTHING;
}

export function objectsIn(value: unknown): Json[] {
  const unpacked = unpack(value);
  return Array.isArray(unpacked) ? unpacked.filter(isObject) : isObject(unpacked) ? [unpacked] : [];
}

export const textIn = (value: unknown) =>
  typeof value === "string" ? value.trim().slice(0, 200) || null : null;

/** NaN for what is no number. Some exports put numbers in quotes. */
export const numberIn = (value: unknown) =>
  typeof value === "number" ? value : Number(textIn(value)?.replace(",", ".") ?? NaN);

/** Milliseconds since 1970, from ISO 8601 or Unix time. A time with no zone is taken as UTC. */
export function timeIn(value: unknown): number | null {
  const timeMs = parseTime(isObject(value) ? (value.seconds ?? value.$date) : value);
  return timeMs >= MIN_TIME_MS && timeMs < MAX_TIME_MS ? timeMs : null;
}

function parseTime(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  const parts = typeof value === "string" && ISO_TIME.exec(value);
  if (parts) {
    const [, date, time, hours, minutes = "00"] = parts;
    return Date.parse(`${date}T${time.replace(",", ".")}${hours ? `${hours}:${minutes}` : "Z"}`);
  }
  // Seconds, or a thousandth, millionth or billionth of one.
  const count = numberIn(value);
  return Math.floor(count * 1000 ** (count < 1e11 ? 1 : count < 1e14 ? 0 : count < 1e17 ? -1 : -2));
}

/** The address and the counter's low 16 bits, which a LoRaWAN frame carries in the clear. Null unless it is a data uplink. */
export function readFrameHeader(base64: string): { devAddr: string; fCnt: number } | null {
  const bytes = Buffer.from(base64.slice(0, 16), "base64");
  const isDataUp = bytes.length >= 8 && [2, 4].includes(bytes[0] >> 5);
  return isDataUp
    ? { devAddr: bytes.readUInt32LE(1).toString(16).padStart(8, "0"), fCnt: bytes.readUInt16LE(6) }
    : null;
}

/** The spreading factor of an uplink's data rate. Only US915 numbers its rates from SF10. */
export function sfOfDataRate(dataRate: number, isUs915: boolean): number | null {
  return (isUs915 ? [10, 9, 8, 7, 8] : [12, 11, 10, 9, 8, 7])[dataRate] ?? null;
}
