import { clamp } from "../base/numbers.ts";
import { boundsOf, contains, type Boundary } from "../geo/boundary.ts";
import type { Field, Plan, Zone } from "../plan/plan.ts";
import type { SiteSoils } from "./site-soils.ts";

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
