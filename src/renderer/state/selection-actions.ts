import { counted, listed } from "../../sim/base/words.ts";
import { boundsOf } from "../../sim/geo/boundary.ts";
import { destination } from "../../sim/geo/geodesy.ts";
import { SiteSoils } from "../../sim/link/site-soils.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Plan, Soil } from "../../sim/plan/plan.ts";
import { keepDefaultSoil } from "../../sim/soil/default-soil.ts";
import { announce } from "./announce.ts";
import { edit, getPlan } from "./project.ts";
import type { Selection } from "./selection.ts";

/** The box around the selection, or null for what has no place on the map. */
export function selectionBounds(plan: Plan, { list, names }: Selection) {
  if (list === "soils" || list === "devices" || list === "batteries" || list === "gatewayModels") return null;
  const wanted = new Set(names);
  if (list !== "scatter") return boundsOf(plan[list].filter((item) => wanted.has(item.name)));
  const discs = plan.scatter.filter((_, i) => wanted.has(String(i)));
  return boundsOf(
    discs.flatMap((disc) => [0, 90, 180, 270].map((to) => destination(disc, to, disc.radiusM))),
  );
}

/**
 * Names the default soil on the fields and nodes that only had it by default, and makes the default an assumed loam.
 * Nothing's soil changes, and a field that then loses its soil cannot take another's.
 */
function pinDefaultSoil(plan: Plan): PlanChange[] {
  const site = new SiteSoils(plan);
  const values = { soil: site.first.name };
  const fields = plan.fields.filter(({ soil }) => soil === null);
  const nodes = plan.nodes.filter((node) => site.nameAt(node) === null && !site.fields.at(node));
  return [
    { kind: "update", list: "fields", names: fields.map(({ name }) => name), values },
    { kind: "update", list: "nodes", names: nodes.map(({ name }) => name), values },
    { kind: "set", part: "defaultSoil", value: "loam" },
  ];
}

/** What used a removed soil is left with none of its own. The soil's days of a season go with it. */
function releaseSoils(plan: Plan, names: string[]): PlanChange[] {
  const uses = ({ soil }: { soil: string | null }) => soil !== null && names.includes(soil);
  const release = <User extends { soil: string | null }>(user: User) =>
    uses(user) ? { ...user, soil: null } : user;
  const lists = ["fields", "zones", "nodes"] as const;
  const inUse = lists.some((list) => plan[list].some(uses));
  const kept = keepDefaultSoil(plan, names);
  return [
    ...(kept.length === 0 && inUse && plan.defaultSoil === "first" ? pinDefaultSoil(plan) : kept),
    ...lists.map((list): PlanChange => {
      const users = plan[list].filter(uses).map(({ name }) => name);
      return { kind: "update", list, names: users, values: { soil: null } };
    }),
    { kind: "set", part: "scatter", value: plan.scatter.map((one) => ({ ...one, node: release(one.node) })) },
    { kind: "set", part: "newNode", value: plan.newNode && release(plan.newNode) },
    { kind: "set", part: "season", value: plan.season.filter((day) => !uses(day)) },
  ];
}

export function removalOf(plan: Plan, { list, names }: Selection): PlanChange[] {
  if (list === "scatter")
    return [
      { kind: "set", part: "scatter", value: plan.scatter.filter((_, i) => !names.includes(String(i))) },
    ];
  return [...(list === "soils" ? releaseSoils(plan, names) : []), { kind: "remove", list, names }];
}

/** What a removal of soils, zones or fields did to the rest of the plan, in sentences. Empty if nothing. */
export function describeReach(before: Plan, after: Plan): string {
  const [was, now] = [before, after].map((plan) => new SiteSoils(plan));
  function countChanged<User extends { name: string }>(
    lists: (plan: Plan) => User[],
    soilOf: (site: SiteSoils, user: User) => Soil,
  ) {
    const old = new Map(lists(before).map((user) => [user.name, soilOf(was, user).layers]));
    return lists(after).filter((user) => soilOf(now, user).layers !== old.get(user.name)).length;
  }
  const counts = {
    field: countChanged(
      (plan) => plan.fields,
      (site, { soil }) => site.named(soil),
    ),
    "soil zone": countChanged(
      (plan) => plan.zones,
      (site, { soil }) => site.named(soil),
    ),
    node: countChanged(
      (plan) => plan.nodes,
      (site, node) => site.at(node),
    ),
  };
  const users = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []));
  const days = before.season.length - after.season.length;
  return [
    users.length > 0 &&
      `That changed the soil of ${listed(users)}. Where none is given, it is ${now.first.name}.`,
    days > 0 && `${counted(days, "day")} of the season went with it.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** Deletes items as one undo step, and says what else that changed. `title` names them. */
export async function deleteItems(selection: Selection, title: string): Promise<void> {
  let before = getPlan();
  await edit(`Delete ${title}`, (plan) => removalOf((before = plan), selection));
  const reach = ["soils", "zones", "fields"].includes(selection.list) && describeReach(before, getPlan());
  if (reach) announce(`Deleted ${title}. ${reach}`);
}
