import type { ListName, Plan } from "./plan.ts";

const REFERRING_KEYS: Partial<Record<ListName, "soil" | "device" | "battery" | "model">> = {
  soils: "soil",
  devices: "device",
  batteries: "battery",
  gatewayModels: "model",
};

/** Points all that referred to an item's old name at its new one. */
export function followRename(plan: Plan, list: ListName, from: string, to: string): Plan {
  const key = REFERRING_KEYS[list];
  if (key === undefined || from === to) return plan;
  const follow = <User extends object>(user: User): User =>
    (user as Record<string, unknown>)[key] === from ? { ...user, [key]: to } : user;
  return {
    ...plan,
    fields: plan.fields.map(follow),
    zones: plan.zones.map(follow),
    gateways: plan.gateways.map(follow),
    devices: plan.devices.map(follow),
    newNode: plan.newNode && follow(plan.newNode),
    nodes: plan.nodes.map(follow),
    season: plan.season.map(follow),
    scatter: plan.scatter.map((scatter) => ({ ...scatter, node: follow(scatter.node) })),
  };
}
