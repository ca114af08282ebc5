import { boundsOf } from "../../sim/geo/boundary.ts";
import { destination } from "../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Plan } from "../../sim/plan/plan.ts";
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

/** Fields and nodes that had a removed soil go back to their default one. Its days of a season go with it. */
function releaseSoils(plan: Plan, names: string[]): PlanChange[] {
  const uses = ({ soil }: { soil: string | null }) => soil !== null && names.includes(soil);
  const users = (list: "fields" | "nodes") => plan[list].filter(uses).map((item) => item.name);
  const scatter = plan.scatter.map((one) =>
    uses(one.node) ? { ...one, node: { ...one.node, soil: null } } : one,
  );
  return [
    { kind: "update", list: "fields", names: users("fields"), values: { soil: null } },
    { kind: "update", list: "nodes", names: users("nodes"), values: { soil: null } },
    { kind: "set", part: "scatter", value: scatter },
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
