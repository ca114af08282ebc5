import type { Stretch } from "../../geo/outlines.ts";
import { DB_PER_NEPER } from "../../soil/permittivity.ts";
import { BURIED_HEIGHT_M, FLAT_RADIUS_M } from "./bullington.ts";
import type { Cover } from "./covers.ts";
import { Diffraction, waveOf } from "./diffraction.ts";
import { intervalsFor, type Profile } from "./profile.ts";
import { LEVEL_STEP_M } from "./terrain.ts";

/** Over level ground, the earth's curve costs under 0.1 dB up to here. */
const CURVE_MATTERS_M = 1000;
/** A wall is never taken as nearer to an antenna than this. */
const NEAREST_WALL_M = 0.25;

/** What a mast gains by standing `dropM` above the lowest ground: it acts as a taller one. */
export const hillGainDb = (dropM: number, mastM: number) => DB_PER_NEPER * Math.log(1 + dropM / mastM);

/** The terrain term by delta-Bullington, for where the march does not hold. Each call overwrites the results. */
export class P1812 {
  readonly curved: Diffraction;
  readonly flat: Diffraction;
  /** As in `PathTracer`. */
  terrainDb = NaN;
  groundDb = NaN;
  private readonly roundEarth: boolean;

  /** Without `roundEarth`, level ground costs a buried node nothing. */
  constructor(frequencyMHz: number, roundEarth: boolean) {
    this.curved = new Diffraction(waveOf(frequencyMHz));
    this.flat = new Diffraction(this.curved.wave, FLAT_RADIUS_M);
    this.roundEarth = roundEarth;
  }

  overLevel(distanceM: number, mastM: number, raisedM: number): void {
    this.terrainDb = this.groundDb = 0;
    const curves = distanceM > CURVE_MATTERS_M;
    if (raisedM === 0 && !(curves && this.roundEarth)) return;
    this.begin(distanceM, intervalsFor(distanceM, LEVEL_STEP_M), mastM, raisedM);
    if (curves) this.terrainDb = this.curveDb();
  }

  /** What the earth's curve would cost the last path, were it level. */
  curveDb(): number {
    return this.curved.levelDb() - this.flat.levelDb();
  }

  over(profile: Profile, buildings: readonly Stretch<Cover>[], mastM: number, raisedM: number): void {
    const levelDb = this.begin(profile.distanceM, profile.intervals, mastM, raisedM);
    this.terrainDb = this.diffractionDb(profile, buildings, raisedM === 0) - levelDb;
    if (raisedM === 0 && this.terrainDb < 0)
      this.terrainDb = Math.max(this.terrainDb, 0 - hillGainDb(profile.startM - profile.lowestM, mastM));
  }

  /** Returns the loss over flat, level ground. */
  private begin(distanceM: number, intervals: number, mastM: number, raisedM: number): number {
    this.curved.begin(distanceM, intervals, mastM, raisedM || BURIED_HEIGHT_M);
    this.flat.begin(distanceM, intervals, mastM, raisedM || BURIED_HEIGHT_M);
    const levelDb = this.flat.levelDb();
    this.groundDb = raisedM > 0 ? levelDb : 0;
    return levelDb;
  }

  /** The worst of the bare profile, the profile with its buildings, and (`clip`) the profile without its humps. */
  private diffractionDb(profile: Profile, buildings: readonly Stretch<Cover>[], clip: boolean): number {
    const { curved } = this;
    curved.setProfile(profile.reliefM);
    let lossDb = curved.lossDb();
    if (buildings.length > 0) {
      // Walls go in at their true places, since a barn can fall between two points of a coarse profile.
      for (const { item, start, end } of buildings) {
        this.addWall(profile, start, item.heightM);
        this.addWall(profile, end, item.heightM);
      }
      lossDb = Math.max(lossDb, curved.lossDb());
    }
    if (!clip || !profile.humped) return lossDb;
    curved.setProfile(profile.reliefM, true);
    return Math.max(lossDb, curved.lossDb());
  }

  private addWall(profile: Profile, share: number, heightM: number): void {
    const { distanceM } = profile;
    const xM = Math.max(NEAREST_WALL_M, Math.min(distanceM - NEAREST_WALL_M, share * distanceM));
    this.curved.addEdge(xM, profile.reliefAt(share) + heightM);
  }
}
