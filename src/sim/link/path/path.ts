import type { Outlines, Stretch } from "../../geo/outlines.ts";
import type { Place } from "../../geo/place.ts";
import type { Site } from "../../plan/site.ts";
import { UNKNOWN_TERRAIN_ERROR_DB } from "../chance.ts";
import type { Marcher } from "../march/marcher.ts";
import { MAX_SLOPE } from "../march/march.ts";
import { Ray } from "../march/ray.ts";
import { linkConditions } from "../site-soils.ts";
import { buildingsOf, canopiesOf, coverAlong, type Cover } from "./covers.ts";
import type { Mast } from "./mast.ts";
import { hillGainDb, P1812 } from "./p1812.ts";
import { Profile } from "./profile.ts";
import { FAR_SEAM_M, marchHoldsAt, shareByBuildings, shareByDistance, shareBySlope } from "./seams.ts";
import { Terrain } from "./terrain.ts";
import { insideCanopyM, vegetationLossDb } from "./vegetation.ts";

const MIN_PATH_M = 1;
/** Any terrain may gain this much. Only a mast that stands high above the ground gains more. */
const USUAL_GAIN_LIMIT_DB = 10;
/** At best, the ground's reflection doubles the field at a raised antenna. */
const MAX_GROUND_GAIN_DB = 6.1;

/** What a path adds to the link model's loss. */
export interface PathTerms {
  /** What the real ground and buildings add to the loss over level ground. */
  terrainDb: number;
  /** For a raised antenna, what level ground adds to free space. The link models hold it for a buried one. */
  groundDb: number;
  vegetationDb: number;
  gap: boolean;
  /** The standard deviation of the error in `terrainDb`. */
  errorDb: number;
}

const ray = new Ray();

/** Works out what lies between a gateway and a node. `trace` overwrites the results, so that it allocates little. */
export class PathTracer implements PathTerms {
  readonly terrain: Terrain;
  readonly buildings: Outlines<Cover>;
  readonly canopies: Outlines<Cover>;
  readonly p1812: P1812;
  /** Whether the march serves the link's frequency. */
  readonly marchHolds: boolean;
  /** Whether it also has terrain or buildings to march over. */
  readonly marches: boolean;
  terrainDb = NaN;
  groundDb = NaN;
  vegetationDb = NaN;
  gap = false;
  errorDb = NaN;
  /** How much of the term is the march's, from 0 to 1. */
  marchShare = NaN;
  readonly frequencyMHz: number;
  private readonly gainLimitDb: number | null;
  /** `lws` and `logdistance` are there to match other work, so they keep its flat earth and its level ground. */
  private readonly halfspace: boolean;
  private readonly profile = new Profile();
  /** Whether `profile` is that of the path in hand. Most paths need none. */
  private sampled = false;

  constructor({ plan, terrain }: Site) {
    const { frequencyMHz, linkModel, terrainGainLimitDb } = linkConditions(plan.settings);
    this.terrain = new Terrain(terrain);
    this.buildings = buildingsOf(plan);
    this.canopies = canopiesOf(plan);
    this.halfspace = linkModel === "halfspace";
    this.p1812 = new P1812(frequencyMHz, this.halfspace);
    this.marchHolds = marchHoldsAt(frequencyMHz);
    this.marches = this.marchHolds && terrain.length + this.buildings.items.length > 0;
    this.frequencyMHz = frequencyMHz;
    this.gainLimitDb = terrainGainLimitDb;
  }

  crossesCover(gateway: Place, node: Place): boolean {
    const { buildings, canopies } = this;
    if (buildings.items.length + canopies.items.length === 0) return false;
    return coverAlong(canopies, gateway, node).length > 0 || coverAlong(buildings, gateway, node).length > 0;
  }

  /** The most that `terrainDb` and `groundDb` can gain together on any path to this mast. */
  maxGainDb(mast: Mast, raisedM: number): number {
    const groundDb = raisedM > 0 ? MAX_GROUND_GAIN_DB : 0;
    if (this.terrain.rasters.length + this.buildings.items.length === 0) return groundDb;
    return groundDb + this.limitFor(mast.groundM - this.terrain.lowestM || 0, mast);
  }

  /** The ground and buildings for a march from one place to another, and on to the end of its last step. */
  layRay(
    marcher: Marcher,
    from: Place,
    to: Place,
    distanceM: number,
    buildings: readonly Stretch<Cover>[],
  ): Ray {
    const length = distanceM / marcher.setup.mesh.stepM;
    ray.begin(marcher.stepsTo(distanceM));
    ray.knownSteps = this.terrain.readSteps(from, to, length, ray.steps, ray.groundM);
    for (const { item, start, end } of buildings) ray.addBuilding(start * length, end * length, item.heightM);
    return ray;
  }

  /**
   * `raisedM` is the height of the node's antenna, or 0 if it is buried. `marchedDb` stands in for the path's
   * own march: a value from spokes near it, or NaN to do without.
   */
  trace(mast: Mast, node: Place, distanceM: number, raisedM: number, marchedDb?: number): void {
    const { terrain, p1812 } = this;
    this.terrainDb = this.groundDb = this.vegetationDb = this.marchShare = 0;
    this.sampled = false;
    const hasTerrain = terrain.rasters.length > 0;
    const endM = terrain.elevationM(node);
    this.gap =
      hasTerrain &&
      (Number.isNaN(mast.groundM + endM) ||
        (!terrain.surelyCovers(mast.place, node) && this.profileOf(mast, node, distanceM).gap));
    this.errorDb =
      hasTerrain && !this.gap ? terrain.errorDbAlong(mast.place, node) : UNKNOWN_TERRAIN_ERROR_DB;
    if (distanceM < MIN_PATH_M) return;

    const canopies = coverAlong(this.canopies, mast.place, node);
    if (canopies.length > 0) {
      const insideM = insideCanopyM(this.profileOf(mast, node, distanceM), mast.heightM, raisedM, canopies);
      this.vegetationDb = vegetationLossDb(insideM, this.frequencyMHz);
    }

    const buildings = coverAlong(this.buildings, mast.place, node);
    const shaped = hasTerrain || buildings.length > 0;
    let share = shaped || this.halfspace ? shareByDistance(distanceM) : 0;
    if (!this.marchHolds || (shaped && Number.isNaN(marchedDb))) share = 0;
    if (share > 0) {
      const fallM = mast.heightM - raisedM - this.riseM(mast, node, endM, distanceM, raisedM);
      share = Math.min(share, shareBySlope(fallM / distanceM), shareByBuildings(buildings, distanceM));
    }
    this.marchShare = share;

    if (share < 1) {
      if (shaped) p1812.over(this.profileOf(mast, node, distanceM), buildings, mast.heightM, raisedM);
      else p1812.overLevel(distanceM, mast.heightM, raisedM);
      this.terrainDb = (1 - share) * (distanceM > FAR_SEAM_M ? this.farDb(raisedM, share) : p1812.terrainDb);
      this.groundDb = p1812.groundDb;
    } else if (raisedM > 0 && !this.halfspace) {
      p1812.overLevel(distanceM, mast.heightM, raisedM);
      this.groundDb = p1812.groundDb;
    }
    if (share > 0 && raisedM > 0 && this.halfspace)
      this.groundDb += share * (mast.marcher(raisedM).levelDb(distanceM) - this.groundDb);
    if (share > 0 && shaped)
      this.terrainDb += share * (marchedDb ?? this.marchDb(mast, node, distanceM, raisedM, buildings));
    if (this.terrainDb < 0) this.limitGain(mast, node, distanceM);
  }

  /** The ground of the path that is being traced, or that was traced last. */
  profileOf(mast: Mast, node: Place, distanceM: number): Profile {
    if (!this.sampled) this.terrain.sample(mast.place, node, distanceM, this.profile);
    this.sampled = true;
    return this.profile;
  }

  /** Far away, a buried node gets no gain. The earth's curve, which the march leaves out, counts where that ends. */
  private farDb(raisedM: number, marchShare: number): number {
    const { p1812 } = this;
    const curveDb = marchShare > 0 ? p1812.curveDb() : 0;
    return Math.max(raisedM > 0 ? -Infinity : 0, p1812.terrainDb - curveDb);
  }

  private marchDb(
    mast: Mast,
    node: Place,
    distanceM: number,
    raisedM: number,
    buildings: readonly Stretch<Cover>[],
  ) {
    const marcher = mast.marcher(raisedM);
    return marcher.termDb(this.layRay(marcher, mast.place, node, distanceM, buildings), distanceM);
  }

  /** From the mast's foot to the ground at the node. Across a gap it is looked for only if it could be steep. */
  private riseM(mast: Mast, node: Place, endM: number, distanceM: number, raisedM: number): number {
    if (!this.gap) return endM - mast.groundM || 0;
    const { lowestM, highestM } = this.terrain;
    if (highestM - lowestM + mast.heightM + raisedM < MAX_SLOPE * distanceM) return 0;
    const profile = this.profileOf(mast, node, distanceM);
    return profile.endM - profile.startM;
  }

  private limitFor(dropM: number, mast: Mast): number {
    return this.gainLimitDb ?? Math.max(USUAL_GAIN_LIMIT_DB, hillGainDb(dropM, mast.heightM));
  }

  /** Noise in a raster fakes gains, and an optimiser seeks them out. Ground that is only guessed earns none. */
  private limitGain(mast: Mast, node: Place, distanceM: number): void {
    let limitDb = this.gap ? 0 : this.limitFor(0, mast);
    if (-this.terrainDb > limitDb && !this.gap && this.gainLimitDb === null) {
      const { startM, lowestM } = this.profileOf(mast, node, distanceM);
      limitDb = this.limitFor(startM - lowestM, mast);
    }
    this.terrainDb = Math.max(this.terrainDb, 0 - limitDb);
  }
}
