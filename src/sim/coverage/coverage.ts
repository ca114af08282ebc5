import type { Progress } from "../base/errors.ts";
import { bearingRad, type Place } from "../geo/place.ts";
import { linkBudget, type LinkBudget } from "../link/budget.ts";
import { linkChance } from "../link/chance.ts";
import { isHorizontal, raisedHeightM } from "../link/engine.ts";
import { freeSpaceDb, levelLossDb, offAimLossDb } from "../link/link-models.ts";
import { sectorLossDb } from "../link/sector.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Gateway, Plan, Settings, Soil } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { BurialTable } from "./burial.ts";
import { CellPlaces, cellSoils, placeOf } from "./cells.ts";
import { DistanceTable, stepOf } from "./distance-table.ts";
import { DerEstimate } from "./expected-der.ts";
import type { CoverageGrid } from "./grid.ts";
import type { LayerName } from "./layer-names.ts";
import type { Probe } from "./probe.ts";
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

/** The level-ground losses of the probe in one soil, under one mast. Extra losses are included. */
interface Tables {
  aimed: DistanceTable;
  upright: DistanceTable;
  burial: BurialTable;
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

/** The probe's links from one cell at a time. */
class CellLinks {
  /** By gateway. */
  readonly lossDb: Float64Array;
  private readonly steps: Float64Array;
  private readonly sectorsDb: Float64Array;
  private readonly settings: Settings;
  /** The gateway that the cell's value rests on: at first, the one that hears it loudest. */
  best = 0;
  private cell = 0;
  private tables: Tables[] = [];
  private readonly gateways: Gateway[];
  private readonly points: Place[];
  private readonly gainsDb: Float64Array;
  private readonly places: CellPlaces;
  private readonly traces: readonly Trace[];
  private readonly budget: LinkBudget;
  private readonly marginsDb: ((pathLossDb: number) => number)[];

  constructor(
    { gateways, settings }: Plan,
    grid: CoverageGrid,
    traces: readonly Trace[],
    budget: LinkBudget,
  ) {
    this.gateways = gateways;
    this.points = gateways.map(placeOf);
    this.gainsDb = Float64Array.from(gateways, (gateway) => budget.rxDbm(gateway, 0));
    this.places = new CellPlaces(grid);
    this.traces = traces;
    this.budget = budget;
    this.marginsDb = gateways.map((gateway) => budget.marginFinder(gateway));
    this.lossDb = new Float64Array(gateways.length);
    this.settings = settings;
    this.sectorsDb = new Float64Array(gateways.length);
    this.steps = new Float64Array(gateways.length);
  }

  moveTo(cell: number, tables: Tables[]): void {
    const { lossDb, gainsDb, steps } = this;
    let best = 0;
    for (let i = 0; i < lossDb.length; i++) {
      steps[i] = stepOf(this.places.distanceM(this.points[i], cell));
      lossDb[i] = tables[i].aimed.at(steps[i]) + this.traces[i].lossDb[cell];
      if (this.gateways[i].bearingDeg !== null)
        lossDb[i] += this.sectorsDb[i] = sectorLossDb(this.gateways[i], this.points[i], this.places.at(cell));
      if (gainsDb[i] - lossDb[i] > gainsDb[best] - lossDb[best]) best = i;
    }
    this.cell = cell;
    this.tables = tables;
    this.best = best;
  }

  /** Adds what a horizontal antenna, aimed at the best gateway, loses towards the others. */
  aim(): void {
    const { lossDb, steps, tables, points } = this;
    const place = this.places.at(this.cell);
    const axisRad = bearingRad(place, points[this.best]);
    for (let i = 0; i < lossDb.length; i++) {
      if (i === this.best) continue;
      const cosine = Math.cos(bearingRad(place, points[i]) - axisRad);
      lossDb[i] += offAimLossDb(tables[i].aimed.at(steps[i]), tables[i].upright.at(steps[i]), cosine);
    }
  }

  margin(): number {
    return this.marginsDb[this.best](this.lossDb[this.best]);
  }

  sf(): number {
    const gateway = this.gateways[this.best];
    const lossDb = this.lossDb[this.best];
    return lossDb <= this.budget.reliableLossDb(gateway) ? this.budget.sfFor(gateway, lossDb) : 0;
  }

  gateway(): number {
    return this.hears(this.best) ? this.best + 1 : 0;
  }

  heard(): number {
    let count = 0;
    for (let i = 0; i < this.lossDb.length; i++) {
      if (!this.hears(i)) continue;
      count++;
      if (this.traces[i].gap[this.cell]) this.best = i;
    }
    return count;
  }

  depth(): number {
    const allowedDb =
      this.budget.reliableLossDb(this.gateways[this.best]) -
      this.traces[this.best].lossDb[this.cell] -
      this.sectorsDb[this.best];
    return this.tables[this.best].burial.deepestM(this.steps[this.best], allowedDb);
  }

  chance(): number {
    const headroomDb = this.budget.maxLossDb(this.gateways[this.best]) - this.lossDb[this.best];
    return linkChance(this.settings, headroomDb, this.traces[this.best].errorTenthsDb[this.cell] / 10);
  }

  private hears(i: number): boolean {
    return this.lossDb[i] <= this.budget.maxLossDb(this.gateways[i]);
  }
}

/** A loop of its own is compiled once, where one in a long function is compiled again and again. */
function forCovered(numbers: Uint16Array, first: number, end: number, visit: (cell: number) => void): void {
  for (let cell = first; cell < end; cell++) if (numbers[cell] > 0) visit(cell);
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
  const links = new CellLinks(plan, grid, traces, linkBudget(plan.settings, probe));
  const estimate = layer === "der" ? new DerEstimate(site) : null;
  const derOf = estimate?.forNode(probe);
  const valueOf = layer === "der" ? () => derOf!(links.lossDb, links.best) : links[layer].bind(links);
  const aims = (layer === "der" || layer === "heard") && isHorizontal(probe, plan.settings);

  const values = new Float32Array(numbers.length).fill(NaN);
  const unsure = new Uint8Array(numbers.length);
  function fill(cell: number): void {
    links.moveTo(cell, tables[numbers[cell] - 1]);
    if (aims) links.aim();
    values[cell] = valueOf();
    unsure[cell] = traces[links.best].gap[cell];
  }
  for (let row = 0; row < grid.height; row++) {
    if (row % 32 === 0) progress?.(row / grid.height);
    forCovered(numbers, row * grid.width, (row + 1) * grid.width, fill);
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
