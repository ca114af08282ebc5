// Brings JSON of an older format up to date: plan files, and the items and undo steps in a project.
import { InputError } from "../base/errors.ts";

export type JsonObject = Record<string, unknown>;

/**
 * How stored values change from one format to the next. Each function returns a new value. It gets unchecked
 * JSON in which any key may be missing, and must leave a missing key missing.
 */
export interface Upgrade {
  /** By list, such as `nodes`. The function gets one item. A scatter's `node` belongs to the part `scatter`. */
  items?: Record<string, (item: JsonObject) => JsonObject>;
  /** By part, such as `settings`. The function gets the part, or each entry if the part is a list. */
  parts?: Record<string, (value: JsonObject) => JsonObject>;
  measurement?: (measurement: JsonObject) => JsonObject;
  /** The description of a terrain or a base map. */
  asset?: (asset: JsonObject) => JsonObject;
}

/**
 * Format 2 only added keys with defaults, which need nothing here. A key that is renamed or changes its meaning
 * does, as in
 * `items: { nodes: ({ depthCm, ...node }) => (typeof depthCm === "number" ? { ...node, depthM: depthCm / 100 } : node) }`.
 */
const TO_FORMAT_2: Upgrade = {};

/** The first leads from format 1 to 2, the next from 2 to 3. Never edit one that was released. */
export const UPGRADES: readonly Upgrade[] = [TO_FORMAT_2];

const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Upgrades an object, or each object of a list. Anything else is left for validation to refuse. */
function upgradeObjects(value: unknown, upgrade?: (object: JsonObject) => JsonObject): unknown {
  if (!upgrade) return value;
  const upgradeOne = (entry: unknown) => (isObject(entry) ? upgrade(entry) : entry);
  return Array.isArray(value) ? value.map(upgradeOne) : upgradeOne(value);
}

/** Returns a plan's JSON in the latest format, with no defaults filled in. Refuses a plan that is newer. */
export function upgradePlan(json: unknown, upgrades = UPGRADES): unknown {
  if (!isObject(json) || typeof json.format !== "number") return json;
  const latest = upgrades.length + 1;
  if (json.format > latest)
    throw new InputError(
      `This plan has format ${json.format}, from a newer Loamlink; this one reads up to ${latest}. Update Loamlink to open it.`,
    );
  if (!Number.isInteger(json.format) || json.format < 1) return json;
  const plan: JsonObject = { ...json, format: latest };
  for (const { items, parts } of upgrades.slice(json.format - 1))
    for (const [key, upgrade] of Object.entries({ ...items, ...parts }))
      if (key in plan) plan[key] = upgradeObjects(plan[key], upgrade);
  return plan;
}

/** Returns a stored measurement or asset of format `from` in the latest format. */
export function upgradeRecord(
  kind: "measurement" | "asset",
  json: unknown,
  from: number,
  upgrades = UPGRADES,
): unknown {
  return upgrades.slice(from - 1).reduce((value, upgrade) => upgradeObjects(value, upgrade[kind]), json);
}

/**
 * Returns the changes of an undo or redo step of format `from` in the latest format. A step holds only the
 * kinds of change that `applyWithInverse` returns, and those carry whole items and parts.
 */
export function upgradeStoredChanges(changes: unknown, from: number, upgrades = UPGRADES): unknown {
  const pending = upgrades.slice(from - 1);
  return upgradeObjects(changes, (change) => {
    switch (change.kind) {
      case "set": {
        const value = pending.reduce(
          (part, { parts }) => upgradeObjects(part, parts?.[String(change.part)]),
          change.value,
        );
        return { ...change, value };
      }
      case "splice": {
        const insert = upgradeObjects(change.insert, (entry) => ({
          ...entry,
          item: pending.reduce(
            (item, { items }) => upgradeObjects(item, items?.[String(change.list)]),
            entry.item,
          ),
        }));
        return { ...change, insert };
      }
      case "addScenario":
        return { ...change, plan: upgradePlan(change.plan, upgrades) };
      case "addAsset":
        return { ...change, asset: upgradeRecord("asset", change.asset, from, upgrades) };
      case "spliceMeasurements":
        return { ...change, insert: upgradeRecord("measurement", change.insert, from, upgrades) };
      default:
        return change;
    }
  });
}
