import { dateOfDay, dayNumber, spanOf } from "../base/dates.ts";
import { plannedUplinks } from "../checks/setup.ts";
import { soilsOf } from "../link/site-soils.ts";
import type { Plan } from "../plan/plan.ts";
import { seasonDayFinder, waterByLayer } from "../soil/season-water.ts";

/** For each of `soilsOf(plan)`, the day's water content and that of each layer. Null is unknown. */
export type Water = ({ vwcPct: number; layersPct: number[] } | null)[];

/** Every day from the season's first to its last. Nothing is interpolated. */
export function dailyWater(plan: Plan): { date: string; water: Water }[] {
  const { from, days } = spanOf(plan.season);
  const soils = soilsOf(plan);
  const series = soils.map(seasonDayFinder(plan));
  return Array.from({ length: days }, (_, offset) => {
    const date = dateOfDay(dayNumber(from) + offset);
    const water = soils.map((soil, index) => {
      const day = series[index].get(date);
      return day ? { vwcPct: day.vwcPct, layersPct: waterByLayer(day, soil) } : null;
    });
    return { date, water };
  });
}

/** The plan with each layer at its water content. A soil without one is taken as wet. */
export function planWithWater(plan: Plan, water: Water): Plan {
  const soils = soilsOf(plan).map((soil, index) => {
    const layers = water[index]?.layersPct.map((pct, i) => ({
      ...soil.layers[i],
      // The march runs over the soil at typical water, so with that unchanged every day shares it.
      vwcPct: { ...soil.layers[i].vwcPct, wet: pct },
    }));
    return layers ? { ...soil, layers } : soil;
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
  const waters = new Set(
    days.map((day) => JSON.stringify(day.map(({ vwcPct, depths }) => depths ?? vwcPct))),
  );
  return waters.size * plannedUplinks(plan);
}
