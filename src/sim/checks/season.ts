import { formatDate } from "../base/dates.ts";
import { sumOf } from "../base/statistics.ts";
import { formatNumber } from "../base/units.ts";
import { counted, listed } from "../base/words.ts";
import { buriedNodes, soilsOf } from "../link/site-soils.ts";
import type { PlanChange } from "../plan/changes.ts";
import type { Layer, Plan, Soil } from "../plan/plan.ts";
import { layerIndexAt, layerWater } from "../soil/column.ts";
import type { Problem } from "./problem.ts";

/** What the season says of a soil that holds nodes. */
interface SoilSeason {
  soil: Soil;
  nodes: number;
  /** Those that its nodes' signals cross. */
  layers: Layer[];
  /** Water content by date. */
  days: Map<string, number>;
}

const pct = (value: number) => `${formatNumber(value, 1)}%`;
const quoted = (list: SoilSeason[]) => listed(list.map(({ soil }) => `"${soil.name}"`));
const peakOf = ({ days }: SoilSeason) => [...days].reduce((most, day) => (day[1] > most[1] ? day : most));

/** As much of `vwcPct` as the layer's pores take. */
const held = (layer: Layer, vwcPct: number, { settings }: Plan) =>
  layerWater(layer, { ...settings, vwcPct }).vwcPct;

function soilSeasons(plan: Plan): SoilSeason[] {
  const soils = soilsOf(plan);
  const rising = plan.season.toSorted((a, b) => a.vwcPct - b.vwcPct);
  const series = Map.groupBy(rising, ({ soil }) => soil);
  return [...Map.groupBy(buriedNodes(plan), ({ soil }) => soils[soil])].map(([soil, nodes]) => {
    const deepestM = nodes.reduce((most, { depthM }) => Math.max(most, depthM), 0);
    const days = [...(series.get(null) ?? []), ...(series.get(soil.name) ?? [])];
    return {
      soil,
      nodes: nodes.length,
      layers: soil.layers.slice(0, layerIndexAt(soil.layers, deepestM) + 1),
      days: new Map(days.map(({ date, vwcPct }) => [date, vwcPct])),
    };
  });
}

function wetterThanWet(plan: Plan, seasons: SoilSeason[]): Problem[] {
  // To the tenth of a percent that the fix stores.
  const wetFor = (layer: Layer, vwcPct: number) => Math.floor(10 * held(layer, vwcPct, plan) + 1e-9) / 10;
  const exceeded = ({ layers }: SoilSeason, vwcPct: number) =>
    layers.filter((layer) => wetFor(layer, vwcPct) > layer.vwcPct.wet);
  const wetter = seasons.filter((each) => each.days.size > 0 && exceeded(each, peakOf(each)[1]).length > 0);
  if (wetter.length === 0) return [];

  const dates = wetter.flatMap((each) =>
    [...each.days].flatMap(([date, vwcPct]) => (exceeded(each, vwcPct).length > 0 ? [date] : [])),
  );
  const [date, peakPct] = peakOf(wetter[0]);
  const wetPct = Math.min(...exceeded(wetter[0], peakPct).map((layer) => layer.vwcPct.wet));
  const items = wetter.map((each) => {
    const [, peak] = peakOf(each);
    const raised = exceeded(each, peak);
    const layers = each.soil.layers.map((layer) =>
      raised.includes(layer) ? { ...layer, vwcPct: { ...layer.vwcPct, wet: wetFor(layer, peak) } } : layer,
    );
    return { name: each.soil.name, layers };
  });
  const change: PlanChange = { kind: plan.soils.length > 0 ? "updateEach" : "add", list: "soils", items };
  return [
    {
      code: "seasonWetterThanWet",
      severity: "warning",
      message: `On ${counted(new Set(dates).size, "day")} the season is wetter than the plan's "wet" for ${quoted(wetter)}: up to ${pct(peakPct)} on ${formatDate(date)}, where "${wetter[0].soil.name}" has ${pct(wetPct)}. Nodes that look reliable in wet soil may not be on those days.`,
      ...(plan.soils.length > 0 && { subjects: { list: "soils", names: items.map(({ name }) => name) } }),
      fixes: [{ label: `Raise "wet" to the season's wettest day`, changes: [change] }],
    },
  ];
}

function abovePorosity(plan: Plan, seasons: SoilSeason[]): Problem[] {
  const soaked = seasons.filter((each) => {
    const peak = each.days.size > 0 ? peakOf(each)[1] : 0;
    return each.layers.some((layer) => held(layer, peak, plan) < peak);
  });
  if (soaked.length === 0) return [];
  const message = `The season has more water than the pores of ${quoted(soaked)} can hold, so such days are taken as saturated. Check that it is water by volume, and check the bulk density.`;
  return [{ code: "seasonAbovePorosity", severity: "warning", message, fixes: [] }];
}

function withoutSeries(seasons: SoilSeason[]): Problem[] {
  const bare = seasons.filter(({ days }) => days.size === 0);
  if (bare.length === 0) return [];
  const nodes = sumOf(bare, (each) => each.nodes);
  const message = `The season has no water content for ${quoted(bare)}, so ${counted(nodes, "node is", "nodes are")} unknown on every day and left out of the DER.`;
  return [{ code: "seasonLacksSoil", severity: "warning", message, fixes: [] }];
}

/** What the season says against the plan's ordinary results. */
export function wetSeasonProblems(plan: Plan): Problem[] {
  return plan.season.length === 0 ? [] : wetterThanWet(plan, soilSeasons(plan));
}

/** All that a reader of the season's results should know. */
export function seasonProblems(plan: Plan): Problem[] {
  const seasons = soilSeasons(plan);
  return [...wetterThanWet(plan, seasons), ...abovePorosity(plan, seasons), ...withoutSeries(seasons)];
}
