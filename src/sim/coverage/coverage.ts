import type { Progress } from "../base/errors.ts";
import { linkBudget } from "../link/budget.ts";
import { isHorizontal, raisedHeightM } from "../link/engine.ts";
import { freeSpaceDb, levelLossDb } from "../link/link-models.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Settings, Soil } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { BurialTable } from "./burial.ts";
import { cellSoils } from "./cells.ts";
import { DistanceTable } from "./distance-table.ts";
import { DerEstimate } from "./expected-der.ts";
import type { CoverageGrid } from "./grid.ts";
import type { LayerName } from "./layer-names.ts";
import type { Probe } from "./probe.ts";
import { RunLinks, type Tables } from "./run-links.ts";
import { traceGateway, type Trace } from "./trace.ts";

export interface CoverageQuery {
  grid: CoverageGrid;
  layer: LayerName;
  probe: Probe;
  /** Marches few spokes, to keep up with a drag. The edges of shadows are then rough. */
  draft?: boolean;
}

export interface Coverage extends CoverageQuery {
  /** Row by row, NaN outside the area. Gateways count from 1, and 0 is "none" for an SF, a gateway or a depth. */
  values: Float32Array;
  /** 1 where the value rests on a path across a gap in the terrain. */
  unsure: Uint8Array;
  /** A sentence for the legend, if the whole layer is only rough. */
  caution?: string;
}

const ROUGH_DER =
  "Confirmed traffic is heavy here, so these values can be off by 0.2 either way. Place a node to simulate it.";

/** The height at which a query's traces end. Burial depth is about a buried antenna, whatever the probe has. */
export function tracedHeightM({ layer, probe }: CoverageQuery, settings: Settings): number {
  return layer === "depth" ? 0 : raisedHeightM(probe, settings);
}

function tablesFor(soils: SiteSoils, soil: Soil, mastM: number, query: CoverageQuery): Tables {
  const { conditions } = soils;
  const raisedM = tracedHeightM(query, conditions);
  const horizontal = isHorizontal({ ...query.probe, antennaHeightM: raisedM }, conditions);
  const column = soils.column(soil);
  const lossDb = (distanceM: number, depthM: number, flat: boolean) =>
    conditions.extraLossDb +
    (raisedM > 0
      ? freeSpaceDb(Math.hypot(distanceM, mastM - raisedM), conditions.frequencyMHz)
      : levelLossDb(conditions, { column, depthM, horizontal: flat }, distanceM, mastM) + soil.extraLossDb);
  return {
    aimed: new DistanceTable((distanceM) => lossDb(distanceM, query.probe.depthM, horizontal)),
    upright: new DistanceTable((distanceM) => lossDb(distanceM, query.probe.depthM, false)),
    burial: new BurialTable((distanceM, depthM) => lossDb(distanceM, depthM, horizontal)),
  };
}

/** The column after the last one, from `first` on, that has the same number. */
function endOfRun(numbers: Uint16Array, first: number): number {
  let end = first + 1;
  while (end < numbers.length && numbers[end] === numbers[first]) end++;
  return end;
}

/** One layer of the map, from a trace for each of the plan's gateways. */
export function coverageFrom(
  site: Site,
  query: CoverageQuery,
  traces: readonly Trace[],
  progress?: Progress,
): Coverage {
  const { plan } = site;
  const { grid, layer, probe } = query;
  const siteSoils = new SiteSoils(plan);
  const { soils, numbers } = cellSoils(plan, grid);
  const tables = soils.map((soil) => {
    const masts = [...new Set(plan.gateways.map(({ mastM }) => mastM))];
    const byMast = new Map(masts.map((mastM) => [mastM, tablesFor(siteSoils, soil, mastM, query)]));
    return plan.gateways.map(({ mastM }) => byMast.get(mastM)!);
  });
  const budget = linkBudget(plan.settings, probe);
  const links = new RunLinks(plan, grid, traces, budget, isHorizontal(probe, plan.settings));
  const estimate = layer === "der" ? new DerEstimate(site) : null;
  const derOf = estimate?.forNode(probe);
  const valueOf =
    layer === "der"
      ? (column: number) => derOf!(links.lossesDb(column), links.best[column])
      : links[layer].bind(links);

  const values = new Float32Array(numbers.length).fill(NaN);
  const unsure = new Uint8Array(numbers.length);
  function fill(rowStart: number, first: number, end: number): void {
    for (let column = first; column < end; column++) {
      values[rowStart + column] = valueOf(column);
      unsure[rowStart + column] = links.unsure(column);
    }
  }
  for (let row = 0; row < grid.height; row++) {
    if (row % 32 === 0) progress?.(row / grid.height);
    const rowNumbers = numbers.subarray(row * grid.width, (row + 1) * grid.width);
    for (let first = 0, end; first < grid.width; first = end) {
      end = endOfRun(rowNumbers, first);
      if (rowNumbers[first] === 0) continue;
      links.moveTo(row, first, end, tables[rowNumbers[first] - 1]);
      fill(row * grid.width, first, end);
    }
  }
  return { grid, layer, probe, values, unsure, ...(estimate?.isRough && { caution: ROUGH_DER }) };
}

/** A whole map on this thread. */
export function computeCoverage(site: Site, query: CoverageQuery, progress?: Progress): Coverage {
  const { settings, gateways } = site.plan;
  const raisedM = tracedHeightM(query, settings);
  const traces = gateways.map((gateway, i) =>
    traceGateway(site, query.grid, gateway, {
      raisedM,
      draft: query.draft,
      progress: (fraction) => progress?.((i + fraction) / gateways.length),
    }),
  );
  return coverageFrom(site, query, traces, () => progress?.(1));
}
