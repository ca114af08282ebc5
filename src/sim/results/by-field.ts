import { clamp } from "../base/numbers.ts";
import { areaM2, boundsOf, contains, type Boundary } from "../geo/boundary.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { NodeResult } from "../network/result.ts";
import type { Field, Plan, Zone } from "../plan/plan.ts";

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

const SAMPLES_IN_ALL = 50_000;
/** Boundaries from two sources never quite meet, so a smaller share of a field is no soil of its own. */
const MIN_SHARE = 0.01;

const sampled = new WeakMap<Boundary, { zones: Zone[]; shares: Map<string | null, number> }>();

/** The share of a field that each zone's soil takes, from a grid of points. Null is the land in no zone. */
function zoneShares(plan: Plan, site: SiteSoils, { boundary }: Field): Map<string | null, number> {
  const known = sampled.get(boundary);
  if (known?.zones === plan.zones) return known.shares;
  const side =
    plan.zones.length === 0 ? 0 : clamp(Math.floor(Math.sqrt(SAMPLES_IN_ALL / plan.fields.length)), 4, 32);
  const { west, south, east, north } = boundsOf([{ boundary }])!;
  const soils = Array.from({ length: side * side }, (_, i) => ({
    lat: south + ((Math.floor(i / side) + 0.5) / side) * (north - south),
    lon: west + (((i % side) + 0.5) / side) * (east - west),
  }))
    .filter((point) => contains(boundary, point))
    .map((point) => site.zones.at(point)?.soil ?? null);
  const shares = new Map<string | null, number>(soils.length === 0 ? [[null, 1]] : []);
  for (const soil of soils) shares.set(soil, (shares.get(soil) ?? 0) + 1 / soils.length);
  sampled.set(boundary, { zones: plan.zones, shares });
  return shares;
}

/** The soils of a field's land, the most widespread first. Null stands for the plan's default. */
export function fieldSoils(plan: Plan, site: SiteSoils, field: Field): (string | null)[] {
  const widespread = [...zoneShares(plan, site, field)].filter(([, share]) => share >= MIN_SHARE);
  return [...new Set(widespread.sort((a, b) => b[1] - a[1]).map(([soil]) => soil ?? field.soil))];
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
