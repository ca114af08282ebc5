import { boundsOf } from "../geo/boundary.ts";
import { destination } from "../geo/geodesy.ts";
import { bearingRad, earthCentred, groundDistanceM, type Place } from "../geo/place.ts";
import { MARCH_RANGE_M } from "../link/march/march.ts";
import { FULL_TURN_RAD } from "../link/path/fan.ts";
import type { CellTracer } from "./cell-tracer.ts";

const BEARINGS = 720;
const RINGS_PER_E_FOLD = 3;
/** Enough for any distance on earth. */
const RINGS = 10 * RINGS_PER_E_FOLD;
const UNTRACED = -Infinity;

/**
 * The loss to far cells that lie off the terrain. Their paths end over ground that is only guessed to be level,
 * so the loss changes slowly with distance. It is traced on a few rings, and interpolated between them.
 */
export class BeyondTerrain {
  private readonly cells: CellTracer;
  /** By bearing × RINGS + ring. NaN where the ring lies on the terrain. */
  private readonly lossesDb = new Float32Array(BEARINGS * RINGS).fill(UNTRACED);
  /** The first ring that lies beyond every crop, belt and building. */
  private readonly firstRing: number;

  constructor(cells: CellTracer) {
    this.cells = cells;
    const bounds = boundsOf([...cells.tracer.canopies.items, ...cells.tracer.buildings.items]);
    const corners = bounds
      ? [bounds.west, bounds.east].flatMap((lon) => [bounds.south, bounds.north].map((lat) => ({ lat, lon })))
      : [];
    const reachesM = corners.map((corner) => groundDistanceM(cells.mast.place, earthCentred(corner)));
    this.firstRing = Math.ceil(ringAt(Math.max(MARCH_RANGE_M, ...reachesM)));
  }

  /** As `Trace.lossDb`, for a place off the terrain. NaN if its path must be traced whole. */
  lossDb(place: Place, distanceM: number): number {
    const at = ringAt(distanceM);
    if (at < this.firstRing) return NaN;
    const ring = at | 0;
    const bearing =
      Math.round((bearingRad(this.cells.mast.place, place) / FULL_TURN_RAD + 1) * BEARINGS) % BEARINGS;
    const nearDb = this.onRing(bearing, ring);
    if (Number.isNaN(nearDb)) return NaN;
    // Past the horizon the loss grows in step with distance, not with its logarithm.
    const share = Math.expm1((at - ring) / RINGS_PER_E_FOLD) / Math.expm1(1 / RINGS_PER_E_FOLD);
    return nearDb + (this.onRing(bearing, ring + 1) - nearDb) * share;
  }

  private onRing(bearing: number, ring: number): number {
    const at = bearing * RINGS + ring;
    if (this.lossesDb[at] !== UNTRACED) return this.lossesDb[at];
    const { tracer, mast, raisedM } = this.cells;
    const distanceM = MARCH_RANGE_M * Math.exp(ring / RINGS_PER_E_FOLD);
    const place = tracer.terrain.place(destination(mast.place, (360 * bearing) / BEARINGS, distanceM));
    this.lossesDb[at] = NaN;
    if (Number.isNaN(tracer.terrain.elevationM(place))) {
      tracer.trace(mast, place, distanceM, raisedM);
      this.lossesDb[at] = tracer.terrainDb + tracer.groundDb + tracer.vegetationDb;
    }
    return this.lossesDb[at];
  }
}

const ringAt = (distanceM: number) => RINGS_PER_E_FOLD * Math.log(distanceM / MARCH_RANGE_M);
