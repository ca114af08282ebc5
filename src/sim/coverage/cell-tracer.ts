import { groundDistanceM } from "../geo/place.ts";
import type { GatewayEnd } from "../link/link-types.ts";
import { Mast } from "../link/path/mast.ts";
import { PathTracer } from "../link/path/path.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Site } from "../plan/site.ts";
import { CellPlaces } from "./cells.ts";
import type { CoverageGrid } from "./grid.ts";

/**
 * What terrain, buildings and vegetation add between one gateway and each cell. This is the costly half of a
 * map, and it does not depend on moisture, depth or radio, so it is worth keeping.
 */
export interface Trace {
  lossDb: Float32Array;
  /** 1 where the path crosses a gap in the terrain. */
  gap: Uint8Array;
  /** `LinkLoss.terrainErrorDb`, in tenths of a dB. */
  errorTenthsDb: Uint8Array;
}

/** Fills one gateway's trace, a cell at a time. */
export class CellTracer {
  readonly tracer: PathTracer;
  readonly places: CellPlaces;
  readonly mast: Mast;
  readonly raisedM: number;
  private readonly trace: Trace;

  constructor(site: Site, grid: CoverageGrid, gateway: GatewayEnd, raisedM: number, trace: Trace) {
    this.tracer = new PathTracer(site);
    this.places = new CellPlaces(grid, this.tracer.terrain);
    this.mast = new Mast(this.tracer.terrain, new SiteSoils(site.plan), gateway);
    this.raisedM = raisedM;
    this.trace = trace;
  }

  /** As for a node at the cell's centre. `marchedDb` stands in for its own march. */
  traceCell(cell: number, marchedDb?: number): void {
    const { tracer, mast } = this;
    const place = this.places.at(cell);
    tracer.trace(mast, place, groundDistanceM(mast.place, place), this.raisedM, marchedDb);
    this.store(cell, tracer.terrainDb + tracer.groundDb + tracer.vegetationDb, tracer.gap, tracer.errorDb);
  }

  store(cell: number, lossDb: number, gap: boolean, errorDb: number): void {
    this.trace.lossDb[cell] = lossDb;
    this.trace.gap[cell] = gap ? 1 : 0;
    this.trace.errorTenthsDb[cell] = 10 * errorDb + 0.5;
  }
}
