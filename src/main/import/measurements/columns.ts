import { InputError } from "../../../sim/base/errors.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { MOISTURES, type Moisture } from "../../../sim/plan/schema/values.ts";
import type { Identity } from "../../../sim/plan/uplink-log.ts";
import { euiIn, identityOf } from "../../../sim/survey/health/matcher.ts";
import { sfOfDataRate } from "../../formats/uplinks/values.ts";
import { cellText } from "../cells.ts";
import type { Columns } from "../columns.ts";
import type { ColumnSpec, Row } from "../importer.ts";
import { POSITION_COLUMNS } from "../positions.ts";
import { depth, named, txPower } from "../usual-columns.ts";

export const RSSI: ColumnSpec = {
  key: "rssi",
  label: "RSSI (dBm)",
  names: named("rssi, channel rssi, signal strength, rx power, received power"),
  pattern: /\brssi\b/,
};
export const SNR: ColumnSpec = {
  key: "snr",
  label: "SNR (dB)",
  names: named("snr, lora snr, lsnr, signal to noise ratio"),
  pattern: /\bsnr\b/,
};
const NODE: ColumnSpec = {
  key: "node",
  label: "Node",
  names: named(
    "node, node name, node id, node addr, device name, device id, dev id, end device, device, dev addr, sensor, sensor name, sensor id, station, name, id",
  ),
};
const DEV_EUI: ColumnSpec = {
  key: "devEui",
  label: "DevEUI",
  names: named("dev eui, device eui, eui, hardware serial"),
  pattern: /\bdev(?:ice)? ?eui$/,
};
const GATEWAY_WORDS = "gateway, gw, gtw, gtwy, hotspot, base station, lrr, receiver, passerelle";
const GATEWAY_HEADING = /gateway|hotspot|base.?station|passerelle|receiver|(?<![a-z])(?:gt?w|lrr)/i;

export const isGatewayHeading = (heading: string) => GATEWAY_HEADING.test(heading);

export const GATEWAY_COUNT: ColumnSpec = {
  key: "gateways",
  label: "Number of gateways",
  names: named("gateways, gws, hotspots"),
  pattern:
    /^(?:(?:number|num|no|nb|n)(?: of)? ?(?:gateway|gw|hotspot)s?|(?:gateway|gw|hotspot)s? ?(?:count|cnt|num))$/,
};
export const GATEWAY: ColumnSpec = {
  key: "gateway",
  label: "Gateway",
  names: named(GATEWAY_WORDS).flatMap((word) =>
    ["", "name", "id", "eui", "addr", "address", "mac"].map((ending) => `${word} ${ending}`.trim()),
  ),
  pattern: /\b(?:gateway|gw|gtw) ?(?:ids? )?(?:id|eui|name)$|^(?:best|nearest|heard by) (?:gateway|gw)$/,
};

export const MEASUREMENT_COLUMNS: ColumnSpec[] = [
  NODE,
  DEV_EUI,
  GATEWAY,
  GATEWAY_COUNT,
  RSSI,
  SNR,
  {
    key: "sf",
    label: "Spreading factor",
    names: named("sf, spreading factor, datr"),
    pattern: /\bspreading factor$/,
  },
  { key: "dr", label: "Data rate", names: named("dr, data rate, tx dr") },
  {
    key: "counter",
    label: "Frame counter",
    names: named(
      "f cnt, f cnt up, f count, frame counter, frame count, uplink counter, counter, seq, sequence number",
    ),
    pattern: /\bf ?cnt$/,
  },
  { ...txPower, names: [...txPower.names, "power"] },
  {
    key: "time",
    label: "Time",
    names: named("time, timestamp, date time, received at, published at, time utc, zeit, date"),
  },
  { key: "heard", label: "Heard (yes or no)", names: named("heard, received") },
  { key: "wetness", label: "Dry, typical or wet", names: named("moisture, soil moisture, wetness") },
  ...POSITION_COLUMNS,
  depth,
  {
    key: "antennaHeight",
    label: "Antenna above ground",
    names: named("antenna height, height above ground"),
    quantity: "length",
    unstated: { units: ["m", "cm", "ft"], largest: [0.7, 5] },
  },
];

const NOT_HEARD = /^(?:not[ _-]?(?:heard|received)|unheard|no (?:signal|reception)|lost)$/i;

/** A number in a range, or null for an empty cell. */
export function numberWithin(
  columns: Columns,
  row: Row,
  key: string,
  [min, max]: [number, number],
): number | null {
  const value = columns.number(row, key);
  if (value === undefined || (value >= min && value <= max)) return value ?? null;
  const sign = key === "rssi" && value > 0 ? " Its minus sign may be missing." : "";
  throw new InputError(`${value} under "${columns.heading(key)}" must be from ${min} to ${max}.${sign}`);
}

export const isNotHeard = (row: Row, signal: Columns, columns: Columns) =>
  columns.flag(row, "heard") === false || NOT_HEARD.test(cellText(signal.cell(row, "rssi") ?? null));

export function deviceOf(row: Row, columns: Columns): Identity | null {
  const [name, stated] = [columns.text(row, "node"), columns.text(row, "devEui")];
  if (!name && !stated) return null;
  const identity = identityOf(name ?? stated!);
  return { ...identity, eui: euiIn(stated ?? null) ?? identity.eui };
}

const SPREADING_FACTOR = /^(?:sf ?)?0?([789]|1[012])(?:[.,]0+| ?bw ?\d+)?$/i;

/** A data rate is "SF7BW125", or its number in the plan's region. */
export function sfOf(columns: Columns, row: Row, { settings }: Plan): number | null {
  if (columns.cell(row, "sf") !== undefined) {
    const digits = SPREADING_FACTOR.exec(columns.text(row, "sf")!)?.[1];
    return digits ? Number(digits) : columns.refuse(row, "sf", "7 to 12");
  }
  const rate = columns.text(row, "dr") ?? "";
  if (/^sf/i.test(rate)) return Number(SPREADING_FACTOR.exec(rate)?.[1]) || null;
  return sfOfDataRate(Number(/^(?:dr ?)?(\d)$/i.exec(rate)?.[1]), settings.region === "US915");
}

export function moistureOf(columns: Columns, row: Row): Moisture | null {
  const word = columns.text(row, "wetness")?.toLowerCase();
  return MOISTURES.find((moisture) => moisture === word) ?? null;
}

/** Seconds or milliseconds since 1970 become ISO 8601. The rest stays as written. */
export function timeOf(columns: Columns, row: Row): string | null {
  const text = cellText(columns.cell(row, "time") ?? null);
  if (!/^\d{10}(?:\d{3})?$/.test(text)) return text || null;
  return new Date(Number(text) * (text.length === 10 ? 1000 : 1)).toISOString();
}
