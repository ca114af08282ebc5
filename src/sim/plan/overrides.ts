import { InputError } from "../base/errors.ts";
import { parsePlan, type Plan } from "./plan.ts";
import { nearest } from "./schema/values.ts";

/** A value for a dotted key of the plan, such as `settings.moisture` or `nodes.depthM`. */
export interface Override {
  key: string;
  value: unknown;
}

/** JSON where the text is JSON, and otherwise the text itself, so that `wet` needs no quotes. */
export function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Reads `KEY=VALUE`. */
export function parseOverride(text: string): Override {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InputError(`"${text}" is not KEY=VALUE, such as settings.moisture=dry.`);
  return { key: text.slice(0, equals).trim(), value: parseValue(text.slice(equals + 1).trim()) };
}

/** A copy of `target` with the value set, or `target` itself when the path leads only to empty lists. */
function withValue(target: unknown, path: string[], value: unknown): unknown {
  if (path.length === 0) return value;
  const [key, ...rest] = path;
  if (Array.isArray(target)) {
    const named = rest.length > 0 ? target.findIndex((item) => item?.name === key) : -1;
    const index = named < 0 && /^\d+$/.test(key) ? Number(key) : named;
    if (index >= target.length) throw new InputError(`that list has no item ${key}; the first is 0.`);
    if (index >= 0) return target.with(index, withValue(target[index], rest, value));
    const items = target.map((item) => withValue(item, path, value));
    return items.some((item, i) => item !== target[i]) ? items : target;
  }
  if (typeof target !== "object" || target === null)
    throw new InputError(`there is no "${key}" to set there.`);
  // The last key may be an optional one that is absent, so `parsePlan` judges it. In GeoJSON, that would only drop it.
  const isJudgedLater = rest.length === 0 && !(key in target) && !("coordinates" in target);
  if (!Object.hasOwn(target, key) && !isJudgedLater)
    throw new InputError(`there is no key "${key}"; did you mean "${nearest(key, Object.keys(target))}"?`);
  const old = (target as Record<string, unknown>)[key];
  const changed = withValue(old, rest, value);
  return rest.length > 0 && changed === old ? target : { ...target, [key]: changed };
}

function withOverride(plan: Plan, { key, value }: Override): Plan {
  const path = key.split(".");
  let changed = withValue(plan, path, value) as Plan;
  // Scattered nodes are nodes too.
  if (path[0] === "nodes" && plan.scatter.length > 0 && Object.hasOwn(plan.scatter[0].node, path[1]))
    changed = withValue(changed, ["scatter", "node", ...path.slice(1)], value) as Plan;
  if (changed === plan) throw new InputError(`the plan has no ${path[0]}, so it would change nothing.`);
  return changed;
}

/** The plan with values replaced. A key goes through every item of a list, unless a name or an index picks one. */
export function applyOverrides(plan: Plan, overrides: readonly Override[]): Plan {
  if (overrides.length === 0) return plan;
  let keys = "";
  try {
    for (const override of overrides) {
      keys = override.key;
      plan = withOverride(plan, override);
    }
    keys = overrides.map((override) => override.key).join(", ");
    return parsePlan(plan);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot set ${keys}: ${error.message.replace(/^The plan: /, "")}`);
  }
}
