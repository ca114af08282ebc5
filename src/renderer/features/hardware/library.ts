import { z } from "zod";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { batterySchema, deviceSchema, gatewayModelSchema } from "../../../sim/plan/schema/power.ts";
import { pricesSchema } from "../../../sim/plan/schema/siting.ts";
import type { UserValue } from "../../../sim/plan/user-value.ts";

const librarySchema = z.object({
  devices: z.array(deviceSchema),
  gatewayModels: z.array(gatewayModelSchema),
  batteries: z.array(batterySchema),
  prices: pricesSchema,
});
export type Library = z.output<typeof librarySchema>;

/** The hardware and prices that the user carries from project to project. */
export const LIBRARY = {
  key: "hardware",
  schema: librarySchema.nullable().default(null),
} satisfies UserValue;

const LISTS = ["devices", "gatewayModels", "batteries"] as const;

/** Whether nothing was entered. Such prices never replace the user's own. */
export const areUntouched = (prices: Library["prices"]) =>
  JSON.stringify(pricesSchema.parse(prices)) === JSON.stringify(pricesSchema.parse({}));

/** The library with the plan's prices and hardware. What the plan lacks stays in it. */
export function withPlanSaved(library: Library | null, plan: Plan): Library {
  const lists = LISTS.map((list) => {
    const byName = new Map([...(library?.[list] ?? []), ...plan[list]].map((item) => [item.name, item]));
    return [list, [...byName.values()]];
  });
  const prices = library && areUntouched(plan.prices) ? library.prices : plan.prices;
  return { ...Object.fromEntries(lists), prices };
}

/** Brings the library's hardware and prices into a plan, in place of any of the same name. */
export function changesFromLibrary(library: Library, plan: Plan): PlanChange[] {
  const changes = LISTS.flatMap((list) => {
    const known = new Set(plan[list].map(({ name }) => name));
    return [
      { kind: "updateEach", list, items: library[list].filter(({ name }) => known.has(name)) },
      { kind: "add", list, items: library[list].filter(({ name }) => !known.has(name)) },
    ] as PlanChange[];
  });
  return areUntouched(library.prices)
    ? changes
    : [...changes, { kind: "set", part: "prices", value: library.prices }];
}
