import { z } from "zod";
import { InputError } from "../base/errors.ts";
import { fieldSchema, obstacleSchema, soilSchema, zoneSchema } from "./schema/ground.ts";
import { batterySchema, deviceSchema, gatewayModelSchema } from "./schema/power.ts";
import { proposalSchema } from "./schema/proposal.ts";
import { gatewaySchema, nodeSchema, nodeSetupSchema, scatterSchema } from "./schema/radios.ts";
import { seasonDaySchema } from "./schema/season.ts";
import { settingsSchema } from "./schema/settings.ts";
import { markedSiteSchema, noGoAreaSchema, pricesSchema } from "./schema/siting.ts";
import { calibrationSchema } from "./schema/survey.ts";
import { mustBe, name, nearest, oneOf, optional, record, wholeBetween } from "./schema/values.ts";
import { upgradePlan, UPGRADES } from "./upgrade.ts";
import { validate } from "./validate.ts";

export type * from "./schema/ground.ts";
export type * from "./schema/power.ts";
export type * from "./schema/proposal.ts";
export type * from "./schema/radios.ts";
export type * from "./schema/season.ts";
export type * from "./schema/settings.ts";
export type * from "./schema/siting.ts";
export type * from "./schema/survey.ts";
export type { Moisture } from "./schema/values.ts";

/** The format that this version writes. Projects and plans share the number. */
export const PLAN_FORMAT = UPGRADES.length + 1;

/** The plan's lists of named things. A name is unique in its list, and is how everything refers to an item. */
export const LISTS = {
  soils: { schema: soilSchema, noun: "soil" },
  fields: { schema: fieldSchema, noun: "field" },
  zones: { schema: zoneSchema, noun: "soil zone" },
  obstacles: { schema: obstacleSchema, noun: "obstacle" },
  gateways: { schema: gatewaySchema, noun: "gateway" },
  nodes: { schema: nodeSchema, noun: "node" },
  sites: { schema: markedSiteSchema, noun: "site" },
  noGoAreas: { schema: noGoAreaSchema, noun: "no-go area" },
  devices: { schema: deviceSchema, noun: "device" },
  gatewayModels: { schema: gatewayModelSchema, noun: "gateway model" },
  batteries: { schema: batterySchema, noun: "battery" },
} as const;

export type ListName = keyof typeof LISTS;
export const LIST_NAMES = Object.keys(LISTS) as ListName[];
export type Item<List extends ListName> = z.output<(typeof LISTS)[List]["schema"]>;
export type ItemInput<List extends ListName> = z.input<(typeof LISTS)[List]["schema"]>;

const listOf = <Schema extends z.ZodType>(schema: Schema) => z.array(schema, mustBe("a list")).default([]);

/** The rest of a plan: values that are replaced whole. */
export const PARTS = {
  name: name.default("Untitled"),
  settings: settingsSchema.prefault({}),
  /** The soil of a place that has none from a node, a zone or a field: the first in the list, or an assumed loam. */
  defaultSoil: oneOf(["first", "loam"]).default("first"),
  /** The node that the map shows and the tools place. Null follows the plan's commonest. */
  newNode: optional(nodeSetupSchema),
  scatter: listOf(scatterSchema),
  prices: pricesSchema.prefault({}),
  proposal: proposalSchema.prefault({}),
  season: listOf(seasonDaySchema),
  calibration: optional(calibrationSchema),
};

export type PartName = keyof typeof PARTS;
export const PART_NAMES = Object.keys(PARTS) as PartName[];

const planSchema = record({
  format: wholeBetween(1, PLAN_FORMAT),
  ...PARTS,
  /** Elevation files, relative to the plan's file. A project holds its terrain itself. */
  terrain: optional(z.union([z.string(), z.array(z.string())], mustBe("a file name or a list of them"))),
  soils: listOf(soilSchema),
  fields: listOf(fieldSchema),
  zones: listOf(zoneSchema),
  obstacles: listOf(obstacleSchema),
  gateways: listOf(gatewaySchema),
  nodes: listOf(nodeSchema),
  sites: listOf(markedSiteSchema),
  noGoAreas: listOf(noGoAreaSchema),
  devices: listOf(deviceSchema),
  gatewayModels: listOf(gatewayModelSchema),
  batteries: listOf(batterySchema),
});

/** A checked plan with every default filled in. Never changed in place: see `applyChanges`. */
export type Plan = z.output<typeof planSchema>;
export type PlanInput = z.input<typeof planSchema>;

/**
 * Checks a plan read from JSON, brings it to the latest format and fills in its defaults.
 * Throws an `InputError` that names the fault.
 */
export function parsePlan(json: unknown): Plan {
  const plan = validate(planSchema, upgradePlan(json), "The plan");
  for (const list of LIST_NAMES) checkUniqueNames(plan[list], list);
  checkSoilNames(plan);
  return plan;
}

export function checkUniqueNames(items: readonly { name: string }[], list: ListName): void {
  const seen = new Set<string>();
  for (const item of items) {
    if (seen.has(item.name))
      throw new InputError(
        `There is already a ${LISTS[list].noun} named "${item.name}". Each needs its own name.`,
      );
    seen.add(item.name);
  }
}

export function checkSoilNames(plan: Plan): void {
  const known = new Set(plan.soils.map((soil) => soil.name));
  const check = (soil: string | null, user: string) => {
    if (soil === null || known.has(soil)) return;
    const hint = known.size > 0 ? ` Did you mean "${nearest(soil, [...known])}"?` : "";
    throw new InputError(`${user} uses the soil "${soil}", which the plan does not have.${hint}`);
  };
  for (const field of plan.fields) check(field.soil, `Field "${field.name}"`);
  for (const zone of plan.zones) check(zone.soil, `Soil zone "${zone.name}"`);
  for (const node of plan.nodes) if (node.soil !== null) check(node.soil, `Node "${node.name}"`);
  for (const scatter of plan.scatter) check(scatter.node.soil, "A scatter");
  for (const day of plan.season) check(day.soil, `The season's ${day.date}`);
}
