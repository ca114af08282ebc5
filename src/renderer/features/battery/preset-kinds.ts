import { subjectsOf, updateAll } from "../../../sim/checks/subjects.ts";
import { batteriesOf, BATTERY_PRESETS, DEVICE_PRESETS, devicesOf } from "../../../sim/lorawan/presets.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Battery, Device, NodeSetup, Plan } from "../../../sim/plan/plan.ts";

export type Preset = Device | Battery;

export interface PresetKind {
  /** The node's key that names a preset of this kind. */
  key: "device" | "battery";
  list: "devices" | "batteries";
  label: string;
  builtIn: readonly Preset[];
  of(plan: Plan): Preset[];
}

export const DEVICES: PresetKind = {
  key: "device",
  list: "devices",
  label: "Device",
  builtIn: DEVICE_PRESETS,
  of: devicesOf,
};

export const BATTERIES: PresetKind = {
  key: "battery",
  list: "batteries",
  label: "Battery",
  builtIn: BATTERY_PRESETS,
  of: batteriesOf,
};

export const isBuiltIn = (kind: PresetKind, name: string) =>
  kind.builtIn.some((preset) => preset.name === name);
export const isInPlan = (plan: Plan, kind: PresetKind, name: string) =>
  plan[kind.list].some((preset) => preset.name === name);

export const addition = ({ list }: PresetKind, preset: Preset) =>
  ({ kind: "add", list, items: [preset] }) as PlanChange;

/** A built-in preset is changed by giving the plan its own of the same name. */
export function alteration(
  plan: Plan,
  kind: PresetKind,
  preset: Preset,
  values: Partial<Preset>,
): PlanChange {
  if (!isInPlan(plan, kind, preset.name)) return addition(kind, { ...preset, ...values } as Preset);
  return { kind: "update", list: kind.list, names: [preset.name], values } as PlanChange;
}

export function assignment(plan: Plan, kind: PresetKind, setups: readonly NodeSetup[], name: string | null) {
  return updateAll(plan, subjectsOf(plan, setups), { [kind.key]: name });
}

/** Its nodes go back to the built-in preset of that name, or else to the default one. */
export function removal(plan: Plan, kind: PresetKind, name: string): PlanChange[] {
  const setups = [...plan.nodes, ...plan.scatter.map(({ node }) => node)];
  const orphans = isBuiltIn(kind, name) ? [] : setups.filter((setup) => setup[kind.key] === name);
  return [...assignment(plan, kind, orphans, null), { kind: "remove", list: kind.list, names: [name] }];
}
