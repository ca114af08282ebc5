import { subjectsOf, updateAll } from "../../../sim/checks/subjects.ts";
import { CATALOGUE_GATEWAYS } from "../../../sim/lorawan/catalogue.ts";
import {
  batteriesOf,
  BATTERY_PRESETS,
  DEVICE_PRESETS,
  devicesOf,
  gatewayModelsOf,
} from "../../../sim/lorawan/presets.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Battery, Device, NodeSetup, Plan, GatewayModel } from "../../../sim/plan/plan.ts";

export type Preset = Device | Battery | GatewayModel;

export interface PresetKind {
  /** The key by which a node or a gateway names a preset of this kind. */
  key: "device" | "battery" | "model";
  list: "devices" | "batteries" | "gatewayModels";
  label: string;
  plural: string;
  /** What a change to it does to the plan. */
  reach: string;
  /** What a new one must have besides its name. */
  blank: object;
  builtIn: readonly Preset[];
  of(plan: Plan): Preset[];
}

export const DEVICES: PresetKind = {
  key: "device",
  list: "devices",
  label: "Device",
  plural: "Devices",
  reach: "A node takes these values when you pick the device. Only the currents follow later changes.",
  blank: {},
  builtIn: DEVICE_PRESETS,
  of: devicesOf,
};

export const BATTERIES: PresetKind = {
  key: "battery",
  list: "batteries",
  label: "Battery",
  plural: "Batteries",
  reach: "A change holds for every node with this battery.",
  blank: { capacityMah: BATTERY_PRESETS[0].capacityMah },
  builtIn: BATTERY_PRESETS,
  of: batteriesOf,
};

export const GATEWAY_MODELS: PresetKind = {
  key: "model",
  list: "gatewayModels",
  label: "Gateway model",
  plural: "Gateway models",
  reach: "A gateway takes its antenna gain when the model is picked.",
  blank: {},
  builtIn: CATALOGUE_GATEWAYS,
  of: gatewayModelsOf,
};

export const isBuiltIn = (kind: PresetKind, name: string) =>
  kind.builtIn.some((preset) => preset.name === name);
export const isInPlan = (plan: Plan, kind: PresetKind, name: string) =>
  plan[kind.list].some((preset) => preset.name === name);

export const addition = ({ list }: PresetKind, preset: { name: string }) =>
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

/** The names of all that refers to a preset. */
export function usersOf(plan: Plan, { key }: PresetKind, name: string): string[] {
  const users = [
    ...plan.nodes,
    ...plan.gateways,
    ...plan.devices,
    ...plan.scatter.map(({ node }, i) => ({ ...node, name: `scatter ${i + 1}` })),
    { ...plan.newNode, name: "new nodes" },
  ];
  return users.filter((user) => Reflect.get(user, key) === name).map((user) => user.name);
}
