import type { PlanChange } from "../plan/changes.ts";
import type { Plan, Soil } from "../plan/plan.ts";
import { LAYER_VALUES, soilSchema } from "../plan/schema/ground.ts";
import { textureSoil } from "../plan/textures.ts";

/** The soil that is assumed in a plan with none. */
export const DEFAULT_SOIL: Soil = soilSchema.parse({
  name: "Loam",
  layers: [{ ...textureSoil("loam"), estimated: [...LAYER_VALUES] }],
});
/** The default soil under a name that cannot be mistaken for a plan's own "Loam". */
const ASSUMED_SOIL: Soil = { ...DEFAULT_SOIL, name: "Assumed loam" };

/** The soil of a place that has none from a node, a zone or a field. */
export function defaultSoilOf({ soils, defaultSoil }: Pick<Plan, "soils" | "defaultSoil">): Soil {
  if (soils.length === 0) return DEFAULT_SOIL;
  return defaultSoil === "loam" ? ASSUMED_SOIL : soils[0];
}

/** Changes some soils. An assumed soil joins the plan with its new values, and stays the default by going first. */
export function soilChanges(plan: Plan, items: (Partial<Soil> & { name: string })[]): PlanChange[] {
  const own = new Set(plan.soils.map(({ name }) => name));
  const changes: PlanChange[] = [
    { kind: "updateEach", list: "soils", items: items.filter(({ name }) => own.has(name)) },
  ];
  const assumed = items.find(({ name }) => !own.has(name));
  if (!assumed) return changes;
  const item = { ...defaultSoilOf(plan), ...assumed };
  return [
    ...changes,
    { kind: "splice", list: "soils", names: [], insert: [{ index: 0, item }] },
    { kind: "set", part: "defaultSoil", value: "first" },
  ];
}

/**
 * Goes before an edit that adds soils or removes those in `removed`. Without it, a soil that comes to be the first
 * would spread to every place that has none.
 */
export function keepDefaultSoil(plan: Plan, removed: readonly string[] = []): PlanChange[] {
  const firstChanges = plan.soils.length === 0 || removed.includes(plan.soils[0].name);
  return firstChanges && plan.defaultSoil === "first"
    ? [{ kind: "set", part: "defaultSoil", value: "loam" }]
    : [];
}
