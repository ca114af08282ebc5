import type { Plan } from "./plan.ts";
import type { UplinkLog } from "./uplink-log.ts";

/** An elevation raster in its own coordinate system. Plain data, so it passes between threads. */
export interface ElevationGrid {
  /** Changes whenever the content does, so caches may be keyed by it. */
  id: string;
  name: string;
  /** A definition that proj4 takes, datum shift included. Geographic grids are in degrees, x being longitude. */
  crs: string;
  /** The centre of the first cell, in the units of `crs`. */
  originX: number;
  originY: number;
  /** From one column, and one row, to the next. `stepY` is negative when the first row is the northernmost. */
  stepX: number;
  stepY: number;
  width: number;
  height: number;
  /** For terrain made from points: the standard deviation of their heights about the surface. */
  noiseM?: number;
  /** Row by row. NaN is a gap. */
  elevationsM: Float32Array;
}

/** All that a calculation needs: the plan, and the ground under it. Where grids overlap, the finest wins. */
export interface Site {
  plan: Plan;
  terrain: ElevationGrid[];
  /** What the network server logged, once the plan is built. */
  logs?: UplinkLog[];
}
