import { formatArea, formatLength, formatNumber, type UnitSystem } from "../base/units.ts";
import { capitalised, counted } from "../base/words.ts";
import { areaM2, type Boundary } from "../geo/boundary.ts";
import { course, type LatLon } from "../geo/geodesy.ts";
import { isEstimated } from "./estimates.ts";
import { LIST_NAMES, LISTS, type Layer, type ListName, type Plan } from "./plan.ts";

type Value = string | number | boolean | null;

/** One stored value that an edit changes. A position is given as the metres moved, and a boundary as its area. */
export interface Difference {
  name: string;
  from: Value;
  to: Value;
  /** In a soil, the first depth at which it differs. */
  depthM?: number;
  wasEstimated?: boolean;
}

/** The items of one list that change in one key, such as "depthM" or "vwcPct.wet". */
export interface DifferenceGroup {
  list: ListName;
  key: string;
  count: number;
  /** Up to `MAX_ITEMS` of them. */
  items: Difference[];
}

const MAX_ITEMS = 100;
/** Less than this is the rounding of a file's coordinates. */
const MIN_MOVE_M = 0.05;
/** Bookkeeping, which follows from the other changes. */
const UNLISTED = new Set([
  "lat",
  "lon",
  "origin",
  "source",
  "location",
  "sampledField",
  "awaitedSoil",
  "survey.planned",
]);
const LAYER_KEYS = [
  "sandPct",
  "clayPct",
  "bulkDensity",
  "vwcPct.dry",
  "vwcPct.typical",
  "vwcPct.wet",
] as const;

type Item = Record<string, unknown> & { name: string };
type Found = [key: string, difference: Omit<Difference, "name">];

/** The values that differ between two plans, in the items that `original` has too. */
export function findDifferences(before: Plan, after: Plan, original: Plan = before): DifferenceGroup[] {
  const groups = new Map<string, DifferenceGroup>();
  for (const list of LIST_NAMES.filter((each) => before[each] !== after[each])) {
    const names = new Set(original[list].map(({ name }) => name));
    const old = new Map<string, Item>(before[list].map((item) => [item.name, item]));
    for (const item of after[list]) {
      const was = names.has(item.name) ? old.get(item.name) : undefined;
      if (!was || was === item) continue;
      for (const [key, difference] of itemDifferences(was, item)) {
        const group = groups.get(`${list} ${key}`) ?? { list, key, count: 0, items: [] };
        groups.set(`${list} ${key}`, group);
        if (group.count++ < MAX_ITEMS) group.items.push({ name: item.name, ...difference });
      }
    }
  }
  return [...groups.values()];
}

function* itemDifferences(was: Item, item: Item): Generator<Found> {
  if (was.lat !== item.lat || was.lon !== item.lon) {
    const movedM = course(was as Item & LatLon, item as Item & LatLon).distanceM;
    if (movedM >= MIN_MOVE_M) yield ["position", { from: 0, to: movedM }];
  }
  for (const key in item) {
    if (UNLISTED.has(key) || was[key] === item[key] || isSame(was[key], item[key])) continue;
    if (key === "layers") yield* layerDifferences(was[key] as Layer[], item[key] as Layer[]);
    else if (key === "boundary")
      yield [key, { from: areaM2(was[key] as Boundary), to: areaM2(item[key] as Boundary) }];
    else yield* valueDifferences(key, was[key], item[key]);
  }
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function* valueDifferences(key: string, from: unknown, to: unknown): Generator<Found> {
  const plain = (value: unknown) => (Array.isArray(value) ? value.length : ((value ?? null) as Value));
  if (UNLISTED.has(key)) return;
  if (isRecord(from) || isRecord(to)) {
    const [old, now] = [from, to].map((each) => (isRecord(each) ? each : {}));
    for (const inner in { ...old, ...now })
      yield* valueDifferences(`${key}.${inner}`, old[inner], now[inner]);
  } else if (!isSame(from, to) && (plain(from) || plain(to)))
    yield [key, { from: plain(from), to: plain(to) }];
}

function* layerDifferences(old: Layer[], now: Layer[]): Generator<Found> {
  const topsM = [0, ...[old, now].flatMap((layers) => layers.slice(0, -1).map(({ bottomM }) => bottomM))];
  const layerAt = (layers: Layer[], depthM: number) =>
    layers.find(({ bottomM }) => depthM < bottomM) ?? layers.at(-1)!;
  for (const key of [...LAYER_KEYS, "ecDsPerM"] as const) {
    const valueOf = (layer: Layer) =>
      key.split(".").reduce<unknown>((value, part) => (value as Item)[part], layer) as Value;
    const changes = topsM
      .toSorted((a, b) => a - b)
      .map((depthM) => ({
        depthM,
        from: valueOf(layerAt(old, depthM)),
        to: valueOf(layerAt(now, depthM)),
        wasEstimated: key !== "ecDsPerM" && isEstimated(layerAt(old, depthM), key),
      }))
      .filter(({ from, to }) => from !== to);
    // The loss of a measured value matters more than that of an estimate.
    if (changes.length > 0) yield [key, changes.find(({ wasEstimated }) => !wasEstimated) ?? changes[0]];
  }
}

const UNIT_SUFFIX = /(?<=[a-z])(?:M|Pct|Dbm|Dbi|Db|Deg|S|Bytes|DsPerM)$/;
const SYMBOLS: Record<string, string> = {
  Pct: "%",
  Dbm: " dBm",
  Dbi: " dBi",
  Db: " dB",
  Deg: "°",
  S: " s",
  Bytes: " bytes",
  DsPerM: " dS/m",
};
const LABELS: Record<string, string> = {
  "vwcPct.dry": "dry water content",
  "vwcPct.typical": "typical water content",
  "vwcPct.wet": "wet water content",
  ecDsPerM: "conductivity",
  txDbm: "transmit power",
  sf: "spreading factor",
  devEui: "DevEUI",
  eui: "EUI",
};

/** "Depth of 3 nodes". */
export function describeGroup({ list, key, count }: DifferenceGroup): string {
  const words = key.replace(UNIT_SUFFIX, "").replace(/\.|(?=[A-Z])/g, " ");
  const { noun } = LISTS[list];
  return `${capitalised(LABELS[key] ?? words.toLowerCase())} of ${counted(count, noun, list === "batteries" ? list : `${noun}s`)}`;
}

/** "0.3 m → 0.45 m". */
export function describeDifference(
  key: string,
  difference: Difference,
  units: UnitSystem = "metric",
): string {
  const { from, to, depthM, wasEstimated } = difference;
  if (key === "position")
    return `moves ${formatLength(to as number, (to as number) < 100 ? "height" : "distance", units)}`;
  const suffix = key.startsWith("vwcPct") ? "Pct" : (UNIT_SUFFIX.exec(key)?.[0] ?? "");
  const inWords = (value: Value) => {
    if (typeof value === "boolean") return value ? "yes" : "no";
    if (typeof value !== "number") return value ?? "none";
    if (key === "boundary") return formatArea(value, units);
    if (suffix === "M") return formatLength(value, /depth/i.test(key) ? "depth" : "height", units);
    return formatNumber(value, /\.l(?:at|on)$/.test(key) ? 6 : 2) + (SYMBOLS[suffix] ?? "");
  };
  const depth = depthM ? `, from ${formatLength(depthM, "depth", units)} down` : "";
  return `${inWords(from)}${wasEstimated ? " (estimated)" : ""} → ${inWords(to)}${depth}`;
}
