import { bearingRad, type Place } from "../geo/place.ts";
import type { LinkBudget } from "../link/budget.ts";
import { linkChance } from "../link/chance.ts";
import { offAimLossDb } from "../link/link-models.ts";
import { sectorLossDb } from "../link/sector.ts";
import type { Gateway, Plan, Settings } from "../plan/plan.ts";
import type { BurialTable } from "./burial.ts";
import { CellPlaces, placeOf } from "./cells.ts";
import { stepOf, type DistanceTable } from "./distance-table.ts";
import type { CoverageGrid } from "./grid.ts";
import type { Trace } from "./trace.ts";

/** The level-ground losses of the probe in one soil, under one mast. Extra losses are included. */
export interface Tables {
  aimed: DistanceTable;
  upright: DistanceTable;
  burial: BurialTable;
}

/** The links to one gateway. The arrays are by column. */
interface Links {
  gateway: Gateway;
  place: Place;
  trace: Trace;
  gainDb: number;
  marginDb: (pathLossDb: number) => number;
  steps: Float64Array;
  sectorsDb: Float64Array;
  lossesDb: Float64Array;
}

/**
 * The probe's links from a run of cells that share a row and a soil. Each stage is a short loop of its own,
 * since a fresh process spends longer compiling one deep chain of calls than running it.
 */
export class RunLinks {
  /** By column, the gateway that the cell's value rests on: at first, the one that hears it loudest. */
  readonly best: Int32Array;
  private readonly links: Links[];
  private readonly places: CellPlaces;
  private readonly settings: Settings;
  private readonly budget: LinkBudget;
  private readonly horizontal: boolean;
  private readonly cellLossesDb: Float64Array;
  /** The cell in column 0 of the run's row. */
  private rowStart = 0;
  private tables: Tables[] = [];

  constructor(
    { gateways, settings }: Plan,
    grid: CoverageGrid,
    traces: readonly Trace[],
    budget: LinkBudget,
    horizontal: boolean,
  ) {
    this.best = new Int32Array(grid.width);
    this.links = gateways.map((gateway, i) => ({
      gateway,
      place: placeOf(gateway),
      trace: traces[i],
      gainDb: budget.rxDbm(gateway, 0),
      marginDb: budget.marginFinder(gateway),
      steps: new Float64Array(grid.width),
      sectorsDb: new Float64Array(grid.width),
      lossesDb: new Float64Array(grid.width),
    }));
    this.places = new CellPlaces(grid);
    this.settings = settings;
    this.budget = budget;
    this.horizontal = horizontal;
    this.cellLossesDb = new Float64Array(gateways.length);
  }

  /** Takes the columns from `first` to before `end`. `tables` has one entry for each gateway. */
  moveTo(row: number, first: number, end: number, tables: Tables[]): void {
    this.rowStart = row * this.best.length;
    this.tables = tables;
    this.best.fill(0, first, end);
    for (let i = 0; i < this.links.length; i++) {
      const links = this.links[i];
      this.places.distancesM(links.place, row, first, end, links.steps);
      this.addUp(links, tables[i].aimed, first, end);
      if (links.gateway.bearingDeg !== null) this.addSector(links, first, end);
      if (i > 0) this.keepLoudest(i, first, end);
    }
  }

  /** Turns the distances in `steps` into steps as it goes. */
  private addUp({ steps, lossesDb, trace }: Links, table: DistanceTable, first: number, end: number): void {
    for (let column = first; column < end; column++) {
      steps[column] = stepOf(steps[column]);
      lossesDb[column] = table.at(steps[column]) + trace.lossDb[this.rowStart + column];
    }
  }

  private addSector({ gateway, place, sectorsDb, lossesDb }: Links, first: number, end: number): void {
    for (let column = first; column < end; column++) {
      sectorsDb[column] = sectorLossDb(gateway, place, this.places.at(this.rowStart + column));
      lossesDb[column] += sectorsDb[column];
    }
  }

  private keepLoudest(i: number, first: number, end: number): void {
    const { best, links } = this;
    const { gainDb, lossesDb } = links[i];
    for (let column = first; column < end; column++) {
      const loudest = links[best[column]];
      if (gainDb - lossesDb[column] > loudest.gainDb - loudest.lossesDb[column]) best[column] = i;
    }
  }

  /** A cell's loss to each gateway, with a horizontal antenna aimed at the best. The next call overwrites it. */
  lossesDb(column: number): Float64Array {
    const { cellLossesDb, links, tables } = this;
    for (let i = 0; i < links.length; i++) cellLossesDb[i] = links[i].lossesDb[column];
    if (!this.horizontal) return cellLossesDb;
    const best = this.best[column];
    const place = this.places.at(this.rowStart + column);
    const axisRad = bearingRad(place, links[best].place);
    for (let i = 0; i < links.length; i++) {
      if (i === best) continue;
      const step = links[i].steps[column];
      const cosine = Math.cos(bearingRad(place, links[i].place) - axisRad);
      cellLossesDb[i] += offAimLossDb(tables[i].aimed.at(step), tables[i].upright.at(step), cosine);
    }
    return cellLossesDb;
  }

  /** 1 where the cell's value rests on a path across a gap. */
  unsure(column: number): number {
    return this.links[this.best[column]].trace.gap[this.rowStart + column];
  }

  margin(column: number): number {
    const { marginDb, lossesDb } = this.links[this.best[column]];
    return marginDb(lossesDb[column]);
  }

  sf(column: number): number {
    const { gateway, lossesDb } = this.links[this.best[column]];
    const lossDb = lossesDb[column];
    return lossDb <= this.budget.reliableLossDb(gateway) ? this.budget.sfFor(gateway, lossDb) : 0;
  }

  gateway(column: number): number {
    const { gateway, lossesDb } = this.links[this.best[column]];
    return lossesDb[column] <= this.budget.maxLossDb(gateway) ? this.best[column] + 1 : 0;
  }

  heard(column: number): number {
    const lossesDb = this.lossesDb(column);
    let count = 0;
    for (let i = 0; i < lossesDb.length; i++) {
      const { gateway, trace } = this.links[i];
      if (!(lossesDb[i] <= this.budget.maxLossDb(gateway))) continue;
      count++;
      if (trace.gap[this.rowStart + column]) this.best[column] = i;
    }
    return count;
  }

  depth(column: number): number {
    const { gateway, trace, sectorsDb, steps } = this.links[this.best[column]];
    const allowedDb =
      this.budget.reliableLossDb(gateway) - trace.lossDb[this.rowStart + column] - sectorsDb[column];
    return this.tables[this.best[column]].burial.deepestM(steps[column], allowedDb);
  }

  chance(column: number): number {
    const { gateway, trace, lossesDb } = this.links[this.best[column]];
    const headroomDb = this.budget.maxLossDb(gateway) - lossesDb[column];
    return linkChance(this.settings, headroomDb, trace.errorTenthsDb[this.rowStart + column] / 10);
  }
}
