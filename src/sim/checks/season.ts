import { formatDate } from "../base/dates.ts";
import { sumOf } from "../base/statistics.ts";
import { formatNumber } from "../base/units.ts";
import { counted, listed } from "../base/words.ts";
import { buriedNodes, soilsOf } from "../link/site-soils.ts";
import type { Layer, Plan, Soil } from "../plan/plan.ts";
import { layerIndexAt, layerWater } from "../soil/column.ts";
import { soilChanges } from "../soil/default-soil.ts";
import { seasonDayFinder, waterByLayer } from "../soil/season-water.ts";
import type { Problem } from "./problem.ts";

/** The season's water in one soil that holds nodes. */
interface SoilSeason {
  soil: Soil;
  nodes: number;
  /** Each day's water in each of the layers that its nodes' signals cross. */
  waters: { date: string; layer: Layer; vwcPct: number }[];
}

const pct = (value: number) => `${formatNumber(value, 1)}%`;
const quoteNames = (list: SoilSeason[]) => listed(list.map(({ soil }) => `"${soil.name}"`));

/** Caps a water content at the layer's porosity. */
const heldPct = (layer: Layer, vwcPct: number, { settings }: Plan) =>
  layerWater(layer, { ...settings, vwcPct }).vwcPct;

function soilSeasons(plan: Plan): SoilSeason[] {
  const soils = soilsOf(plan);
  const daysOf = seasonDayFinder(plan);
  return [...Map.groupBy(buriedNodes(plan), ({ soil }) => soils[soil])].map(([soil, nodes]) => {
    const deepestM = nodes.reduce((most, { depthM }) => Math.max(most, depthM), 0);
    const crossed = layerIndexAt(soil.layers, deepestM) + 1;
    const waters = [...daysOf(soil).values()].flatMap((day) =>
      waterByLayer(day, soil)
        .slice(0, crossed)
        .map((vwcPct, i) => ({ date: day.date, layer: soil.layers[i], vwcPct })),
    );
    return { soil, nodes: nodes.length, waters };
  });
}

function wetterThanWet(plan: Plan, seasons: SoilSeason[]): Problem[] {
  // To the tenth of a percent that the fix stores.
  const wetFor = ({ layer, vwcPct }: SoilSeason["waters"][number]) =>
    Math.floor(10 * heldPct(layer, vwcPct, plan) + 1e-9) / 10;
  const wetter = seasons
    .map((each) => ({
      ...each,
      waters: each.waters
        .filter((water) => wetFor(water) > water.layer.vwcPct.wet)
        .sort((a, b) => b.vwcPct - a.vwcPct),
    }))
    .filter(({ waters }) => waters.length > 0);
  if (wetter.length === 0) return [];

  const dates = new Set(wetter.flatMap(({ waters }) => waters.map(({ date }) => date)));
  const [peak] = wetter[0].waters;
  const items = wetter.map(({ soil, waters }) => ({
    name: soil.name,
    layers: soil.layers.map((layer) => {
      const wettest = waters.find((water) => water.layer === layer);
      return wettest ? { ...layer, vwcPct: { ...layer.vwcPct, wet: wetFor(wettest) } } : layer;
    }),
  }));
  const own = items.filter(({ name }) => plan.soils.some((soil) => soil.name === name));
  return [
    {
      code: "seasonWetterThanWet",
      severity: "warning",
      message: `On ${counted(dates.size, "day")} the season is wetter than the plan's "wet" for ${quoteNames(wetter)}: up to ${pct(peak.vwcPct)} on ${formatDate(peak.date)}, where "${wetter[0].soil.name}" has ${pct(peak.layer.vwcPct.wet)}. Nodes that look reliable in wet soil may not be on those days.`,
      ...(own.length > 0 && { subjects: { list: "soils", names: own.map(({ name }) => name) } }),
      fixes: [{ label: `Raise "wet" to the season's wettest day`, changes: soilChanges(plan, items) }],
    },
  ];
}

function abovePorosity(plan: Plan, seasons: SoilSeason[]): Problem[] {
  const soaked = seasons.filter(({ waters }) =>
    waters.some(({ layer, vwcPct }) => heldPct(layer, vwcPct, plan) < vwcPct),
  );
  if (soaked.length === 0) return [];
  const message = `The season has more water than the pores of ${quoteNames(soaked)} can hold, so such days are taken as saturated. Check that it is water by volume, and check the bulk density.`;
  return [{ code: "seasonAbovePorosity", severity: "warning", message, fixes: [] }];
}

function withoutSeries(seasons: SoilSeason[]): Problem[] {
  const bare = seasons.filter(({ waters }) => waters.length === 0);
  if (bare.length === 0) return [];
  const nodes = sumOf(bare, (each) => each.nodes);
  const message = `The season has no water content for ${quoteNames(bare)}, so ${counted(nodes, "node is", "nodes are")} unknown on every day and left out of the DER.`;
  return [{ code: "seasonLacksSoil", severity: "warning", message, fixes: [] }];
}

/** Warns when the season is wetter than the "wet" that the ordinary results assume. */
export function wetSeasonProblems(plan: Plan): Problem[] {
  return plan.season.length === 0 ? [] : wetterThanWet(plan, soilSeasons(plan));
}

/** All that a reader of the season's results should know. */
export function seasonProblems(plan: Plan): Problem[] {
  const seasons = soilSeasons(plan);
  return [...wetterThanWet(plan, seasons), ...abovePorosity(plan, seasons), ...withoutSeries(seasons)];
}
