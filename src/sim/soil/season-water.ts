import type { Plan, SeasonDay, Soil } from "../plan/plan.ts";
import { layerIndexAt } from "./column.ts";

/** Gives a soil's days by date. Its own day goes before one for all soils, and of two the wetter counts. */
export function seasonDayFinder({ season }: Pick<Plan, "season">): (soil: Soil) => Map<string, SeasonDay> {
  const series = Map.groupBy(
    season.toSorted((a, b) => a.vwcPct - b.vwcPct),
    ({ soil }) => soil,
  );
  return ({ name }) =>
    new Map([...(series.get(null) ?? []), ...(series.get(name) ?? [])].map((day) => [day.date, day]));
}

/** Each layer's water on a day: that of the wettest channel inside it, or else of the nearest. */
export function waterByLayer({ vwcPct, depths }: SeasonDay, { layers }: Soil): number[] {
  if (!depths?.length) return layers.map(() => vwcPct);
  return layers.map(({ bottomM }, layer) => {
    const topM = layers[layer - 1]?.bottomM ?? 0;
    const inside = depths.filter(({ depthM }) => layerIndexAt(layers, depthM) === layer);
    const offM = ({ depthM }: { depthM: number }) => (depthM <= topM ? topM - depthM : depthM - bottomM);
    const nearestM = Math.min(...depths.map(offM));
    const used = inside.length > 0 ? inside : depths.filter((channel) => offM(channel) < nearestM + 1e-9);
    return Math.max(...used.map((channel) => channel.vwcPct));
  });
}
