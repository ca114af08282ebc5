import { lengthUnit, type LengthKind, type UnitSystem } from "../base/units.ts";

/** A key that people often vary. */
export interface StudyKey {
  key: string;
  group: "Nodes" | "Network" | "Soil and fields" | "Gateways" | "Radio";
  label: string;
  /** A length has a kind instead, and follows the user's units. */
  unit?: string;
  length?: LengthKind;
  /** Values to start from, as `parseValues` reads them: metric, and US customary where that differs. */
  values: string;
  usValues?: string;
}

type Entry = [key: string, label: string, unit: string, values: string, usValues?: string];

const group = (name: StudyKey["group"], entries: Entry[]): StudyKey[] =>
  entries.map(([key, label, unit, values, usValues]) => ({
    key,
    group: name,
    label,
    values,
    ...(usValues === undefined ? { unit } : { length: unit as LengthKind, usValues }),
  }));

export const STUDY_KEYS: readonly StudyKey[] = [
  ...group("Nodes", [
    ["nodes.depthM", "Depth", "depth", "0.1:1.5:0.1", "4:60:4"],
    ["nodes.intervalS", "Reading interval", "s", "10, 30, 60, 300, 600, 1800, 3600"],
    ["nodes.payloadBytes", "Payload", "bytes", "2, 5, 8, 11"],
    ["nodes.antenna", "Node antenna", "", "vertical, horizontal"],
    ["nodes.antennaHeightM", "Antenna above ground", "height", "0, 0.1, 0.5, 1, 2", "0, 0.5, 1, 3, 6"],
    ["nodes.txDbm", "Node power", "dBm", "2:12:2"],
    ["nodes.gainDbi", "Node antenna gain", "dBi", "-6:3:3"],
  ]),
  ...group("Network", [
    ["network.nodeCount", "Node count", "", "10, 30, 100, 300, 1000"],
    ["network.confirmedPct", "ACK share", "%", "0:100:20"],
    ["network.radiusM", "Radius", "distance", "50, 100:800:100", "150, 300:2400:300"],
  ]),
  ...group("Soil and fields", [
    ["settings.vwcPct", "Water content", "%", "10:40:10"],
    ["settings.moisture", "Soil wetness", "", "dry, typical, wet"],
    ["soils.layers.clayPct", "Clay", "%", "5:25:5"],
    ["soils.layers.ecDsPerM", "Salinity", "dS/m", "0:2:0.25"],
    ["fields.cropHeightM", "Crop height", "height", "0:3:0.5", "0:10:2"],
  ]),
  ...group("Gateways", [
    ["gateways.mastM", "Mast height", "height", "3, 6, 9, 12, 15", "10:50:10"],
    ["gateways.gainDbi", "Gateway antenna gain", "dBi", "0:9:3"],
  ]),
  ...group("Radio", [
    ["settings.frequencyMHz", "Frequency", "MHz", "300:1300:100"],
    ["nodes.sf", "Spreading factor", "", "7:10:1"],
    ["settings.dutyCyclePct", "Duty cycle", "%", "0.1, 1, 10, 100"],
    ["settings.fadingDb", "Fading", "dB", "0:12:3"],
    ["settings.extraLossDb", "Extra loss", "dB", "0:30:5"],
    ["settings.linkModel", "Link model", "", "halfspace, lws"],
  ]),
];

const SAME_AS = new Map([
  ["scatter.count", "network.nodeCount"],
  ["scatter.confirmedPct", "network.confirmedPct"],
  ["scatter.radiusM", "network.radiusM"],
]);

export function studyKey(key: string): StudyKey | undefined {
  const usual = SAME_AS.get(key) ?? key.replace(/^scatter\.node\./, "nodes.");
  return STUDY_KEYS.find((known) => known.key === usual);
}

/** What the end of a key's name says of its unit. */
const SUFFIXES = Object.entries({
  MHz: "MHz",
  KHz: "kHz",
  Dbm: "dBm",
  Dbi: "dBi",
  Db: "dB",
  Pct: "%",
  Deg: "degrees",
  Years: "years",
  DsPerM: "dS/m",
  M: "m",
  S: "s",
  H: "h",
});

/** How a key is shown. `scale` is the size of `unit` in the plan's own. An unusual key is its own label. */
export function keyLabel(key: string, units: UnitSystem): { label: string; unit: string; scale: number } {
  const known = studyKey(key);
  if (!known) return { label: key, unit: SUFFIXES.find(([end]) => key.endsWith(end))?.[1] ?? "", scale: 1 };
  if (!known.length) return { label: known.label, unit: known.unit ?? "", scale: 1 };
  const { symbol, metres } = lengthUnit(known.length, units);
  return { label: known.label, unit: symbol, scale: metres };
}
