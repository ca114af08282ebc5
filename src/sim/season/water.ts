import { dateOfDay, dayNumber, spanOf } from "../base/dates.ts";
import { plannedUplinks } from "../checks/setup.ts";
import { soilsOf } from "../link/site-soils.ts";
import type { Plan } from "../plan/plan.ts";

/** A water content for each of `soilsOf(plan)`. Null is unknown. */
export type Water = (number | null)[];

/**
 * Every day from the season's first to its last. A soil's own value goes before one for all soils, and of
 * two for the same day the wetter counts. Nothing is interpolated.
 */
export function dailyWater(plan: Plan): { date: string; water: Water }[] {
  const { from, days } = spanOf(plan.season);
  const byDate = Map.groupBy(plan.season, ({ date }) => date);
  const soils = soilsOf(plan);
  return Array.from({ length: days }, (_, day) => {
    const date = dateOfDay(dayNumber(from) + day);
    const bySoil = new Map<string | null, number>();
    for (const { soil, vwcPct } of byDate.get(date) ?? [])
      bySoil.set(soil, Math.max(vwcPct, bySoil.get(soil) ?? 0));
    return { date, water: soils.map(({ name }) => bySoil.get(name) ?? bySoil.get(null) ?? null) };
  });
}

/** The plan with each soil at its water content, top to bottom. A soil without one is taken as wet. */
export function planWithWater(plan: Plan, water: Water): Plan {
  const soils = soilsOf(plan).map((soil, index) => {
    const pct = water[index];
    if (pct === null) return soil;
    const vwcPct = { dry: pct, typical: pct, wet: pct };
    return { ...soil, layers: soil.layers.map((layer) => ({ ...layer, vwcPct })) };
  });
  return {
    ...plan,
    soils,
    defaultSoil: "first",
    settings: { ...plan.settings, moisture: "wet", vwcPct: null },
  };
}

/** About how many uplinks the season's simulations take, with days of equal water content counted once. */
export function seasonUplinks(plan: Plan): number {
  const days = [...Map.groupBy(plan.season, ({ date }) => date).values()];
  const waters = new Set(days.map((day) => day.map(({ vwcPct }) => vwcPct).join()));
  return waters.size * plannedUplinks(plan);
}
