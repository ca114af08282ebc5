import { InputError } from "../../../sim/base/errors.ts";
import { MOISTURES, type Moisture } from "../../../sim/plan/schema/values.ts";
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
export const NODE: ColumnSpec = {
  key: "node",
  label: "Node",
  names: named(
    "node, node name, node id, device name, device id, device, sensor, sensor name, sensor id, station, name, id",
  ),
};
const DEV_EUI: ColumnSpec = { key: "devEui", label: "DevEUI", names: named("dev eui, device eui") };
export const GATEWAY: ColumnSpec = {
  key: "gateway",
  label: "Gateway",
  names: named("gateway, gateway name, gateway id, gateway eui, gw, gw id, gtw id"),
};

export const MEASUREMENT_COLUMNS: ColumnSpec[] = [
  NODE,
  DEV_EUI,
  GATEWAY,
  RSSI,
  SNR,
  { key: "sf", label: "Spreading factor", names: named("sf, spreading factor, datr") },
  { ...txPower, names: [...txPower.names, "power"] },
  { key: "time", label: "Time", names: named("time, timestamp, date time, received at, date") },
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

export const NOT_HEARD = /^(?:not[ _-]?(?:heard|received)|unheard|no (?:signal|reception)|lost)$/i;

/** A number in a range, or null for an empty cell. `cell` stands in for the row's. */
export function numberWithin(
  columns: Columns,
  row: Row,
  key: string,
  [min, max]: [number, number],
  cell = columns.cell(row, key),
): number | null {
  const value = columns.number(row, key, cell);
  if (value === undefined || (value >= min && value <= max)) return value ?? null;
  const sign = key === "rssi" && value > 0 ? " Its minus sign may be missing." : "";
  throw new InputError(`${value} under "${columns.heading(key)}" must be from ${min} to ${max}.${sign}`);
}

export function sfOf(columns: Columns, row: Row): number | null {
  if (columns.cell(row, "sf") === undefined) return null;
  const digits = /^(?:sf ?)?0?([789]|1[012])(?:[.,]0+| ?bw ?\d+)?$/i.exec(columns.text(row, "sf")!)?.[1];
  return digits ? Number(digits) : columns.refuse(row, "sf", "7 to 12");
}

export function moistureOf(columns: Columns, row: Row): Moisture | null {
  const word = columns.text(row, "wetness")?.toLowerCase();
  return MOISTURES.find((moisture) => moisture === word) ?? null;
}

/** Seconds or milliseconds since 1970 become ISO 8601. Nothing is computed from a time, so the rest stays as written. */
export function timeOf(columns: Columns, row: Row): string | null {
  const text = cellText(columns.cell(row, "time") ?? null);
  if (!/^\d{10}(?:\d{3})?$/.test(text)) return text || null;
  return new Date(Number(text) * (text.length === 10 ? 1000 : 1)).toISOString();
}
