import { areaM2, type Boundary } from "../geo/boundary.ts";
import { fieldSoils } from "../link/field-soils.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { NodeResult } from "../network/result.ts";
import type { Field, Plan } from "../plan/plan.ts";

export interface FieldRow {
  name: string;
  areaM2: number;
  /** The soils of its land, the most widespread first, and then those that only its nodes have. */
  soils: string[];
  /** Some of its land has no soil from a zone or from the field, and takes the plan's default. */
  soilAssumed: boolean;
  nodes: number;
  /** Null without a result. */
  reliable: number | null;
  /** From 0 to 1. Null where it is not known. */
  coveredShare: number | null;
}

const areas = new WeakMap<Boundary, number>();

/** Remembered, because the window asks after every edit. */
export function fieldAreaM2({ boundary }: Field): number {
  if (!areas.has(boundary)) areas.set(boundary, areaM2(boundary));
  return areas.get(boundary)!;
}

/** A row for each field. Where fields overlap, a node counts in the first. `coveredShares` go by field name. */
export function fieldRows(
  plan: Plan,
  results: readonly NodeResult[] | null | undefined,
  coveredShares?: ReadonlyMap<string, number | null>,
): FieldRow[] {
  const site = new SiteSoils(plan);
  const nodes: readonly (NodeResult | Plan["nodes"][number])[] = results ?? plan.nodes;
  const nodesByField = Map.groupBy(nodes, (node) => site.fields.at(node));
  return plan.fields.map((field) => {
    const inside = nodesByField.get(field) ?? [];
    const soils = fieldSoils(plan, site, field);
    return {
      name: field.name,
      areaM2: fieldAreaM2(field),
      soils: [
        ...new Set([
          ...soils.map((soil) => site.named(soil).name),
          ...inside.flatMap(({ soil }) => soil ?? []),
        ]),
      ],
      soilAssumed: soils.includes(null),
      nodes: inside.length,
      reliable: results
        ? inside.filter((node) => "status" in node && node.status === "reliable").length
        : null,
      coveredShare: coveredShares?.get(field.name) ?? null,
    };
  });
}
