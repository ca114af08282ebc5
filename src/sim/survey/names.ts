// All scenarios share the measurements, which name their nodes and gateways. A scenario may have renamed one.
import { course, type LatLon } from "../geo/geodesy.ts";
import type { Gateway, Measurement, PlanNode } from "../plan/plan.ts";

/**
 * Finds the item that a measurement's name stands for: by its name or a former one. Where a new item has taken
 * over a former name, the measurement belongs to the one nearer to where it was made.
 */
export function measuredItemFinder<Item extends PlanNode | Gateway>(items: readonly Item[]) {
  const claims = Map.groupBy(
    [
      ...items.map((item) => ({ name: item.name, item })),
      ...items.flatMap((item) => item.survey?.formerNames?.map((name) => ({ name, item })) ?? []),
    ],
    ({ name }) => name as Measurement["node"],
  );
  return (name: Measurement["node"], at?: LatLon | null): Item | undefined => {
    const found = claims.get(name);
    if (!found || found.length === 1 || !at) return found?.[0].item;
    return found.toSorted((a, b) => course(at, a.item).distanceM - course(at, b.item).distanceM)[0].item;
  };
}

/** The name under which every scenario knows an item's measurements. */
export const sharedNameOf = (item: PlanNode | Gateway) => item.survey?.formerNames?.[0] ?? item.name;
