import type { Battery, Device, Plan, GatewayModel } from "../plan/plan.ts";
import { deviceSchema } from "../plan/schema/power.ts";
import { CATALOGUE_DEVICES, CATALOGUE_GATEWAYS } from "./catalogue.ts";

/** Round figures for kinds of node, not measurements of any product. The first is the default. */
const GENERIC_DEVICES = [
  { name: "Soil probe", sleepUa: 5, sensorMa: 10, sensorS: 0.5 },
  { name: "Multi-depth probe", sleepUa: 15, sensorMa: 30, sensorS: 3 },
  { name: "Radio only", sleepUa: 2, sensorMa: 0, sensorS: 0 },
].map((device) => deviceSchema.parse(device));

export const DEVICE_PRESETS: readonly Device[] = [...GENERIC_DEVICES, ...CATALOGUE_DEVICES];

export const MOUNTING_BY_FORM = { buried: "upright", stake: "surface", post: "post" } as const;

/** Usual ratings of primary cells. Lithium here is lithium thionyl chloride. The first is the default. */
export const BATTERY_PRESETS: readonly Battery[] = [
  { name: "Lithium C cell", capacityMah: 8500, usablePct: 80, selfDischargePctPerYear: 1 },
  { name: "Lithium D cell", capacityMah: 19_000, usablePct: 80, selfDischargePctPerYear: 1 },
  { name: "Lithium 4,000 mAh cell", capacityMah: 4000, usablePct: 80, selfDischargePctPerYear: 1 },
  { name: "Lithium AA cell", capacityMah: 2400, usablePct: 80, selfDischargePctPerYear: 1 },
  { name: "Two alkaline AA cells", capacityMah: 2500, usablePct: 70, selfDischargePctPerYear: 3 },
];

/** The built-in presets, each replaced by the plan's own of the same name, then the plan's others. */
function withOwn<Preset extends { name: string }>(builtIn: readonly Preset[], own: readonly Preset[]) {
  return [...new Map([...builtIn, ...own].map((preset) => [preset.name, preset])).values()];
}

export const devicesOf = (plan: Pick<Plan, "devices">): Device[] => withOwn(DEVICE_PRESETS, plan.devices);
export const batteriesOf = (plan: Pick<Plan, "batteries">): Battery[] =>
  withOwn(BATTERY_PRESETS, plan.batteries);

export const gatewayModelsOf = (plan: Pick<Plan, "gatewayModels">): GatewayModel[] =>
  withOwn(CATALOGUE_GATEWAYS, plan.gatewayModels);

/** The preset of that name among `presets`, or else the default one. */
export function presetNamed<Preset extends { name: string }>(
  presets: readonly Preset[],
  name: string | null,
) {
  return presets.find((preset) => preset.name === name) ?? presets[0];
}
