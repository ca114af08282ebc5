import type { Boundary } from "../../geo/boundary.ts";
import type { LatLon } from "../../geo/geodesy.ts";
import { Outlines, type Stretch } from "../../geo/outlines.ts";
import type { Place } from "../../geo/place.ts";
import type { Site } from "../../plan/site.ts";
import { DB_PER_NEPER } from "../../soil/permittivity.ts";
import { Diffraction } from "./diffraction.ts";
import { intervalsFor, Profile } from "./profile.ts";
import { waveOf } from "./smooth-earth.ts";
import { LEVEL_STEP_M, Terrain } from "./terrain.ts";
import { insideCanopyM, vegetationLossDb } from "./vegetation.ts";

/** For diffraction, a buried antenna stands this far above the ground. */
export const BURIED_HEIGHT_M = 0.1;
const FLAT_RADIUS_M = 1e10;
/** Over level ground, the earth's curve costs under 0.1 dB up to here. */
const CURVE_MATTERS_M = 1000;
const SHORTEST_PATH_M = 1;
/** A wall is never taken as nearer to an antenna than this. */
const NEAREST_WALL_M = 0.25;

/** Something that stands on the ground. */
export interface Cover {
  name: string;
  kind: "crop" | "trees" | "building";
  heightM: number;
  boundary: Boundary;
}

const NOTHING: Stretch<Cover>[] = [];

/** What a path passes through. One that crosses the antimeridian is followed on both sides of it. */
function coverAlong(outlines: Outlines<Cover>, from: LatLon, to: LatLon): Stretch<Cover>[] {
  if (outlines.items.length === 0) return NOTHING;
  if (Math.abs(to.lon - from.lon) <= 180 && Math.abs(to.lon) <= 180) return outlines.along(from, to);
  const toLon = to.lon - 360 * Math.round((to.lon - from.lon) / 360);
  return [-360, 0, 360].flatMap((turn) =>
    outlines.along({ lat: from.lat, lon: from.lon + turn }, { lat: to.lat, lon: toLon + turn }),
  );
}

/** A hill gains no more than its height above the lowest ground explains. Negative, in dB. */
export const greatestGainDb = (dropM: number, mastM: number) => -DB_PER_NEPER * Math.log(1 + dropM / mastM);

/** What lies between a gateway and a node costs. `trace` overwrites the results, so that it allocates little. */
export class PathTracer {
  readonly terrain: Terrain;
  readonly buildings: Outlines<Cover>;
  readonly canopies: Outlines<Cover>;
  readonly profile = new Profile();
  readonly curved: Diffraction;
  readonly flat: Diffraction;
  /** What the real ground and buildings add to the loss over level ground. */
  terrainDb = NaN;
  /** For a raised antenna, what level ground adds to free space. The link models hold it for a buried one. */
  groundDb = NaN;
  vegetationDb = NaN;
  gap = false;
  private readonly frequencyMHz: number;
  /** `lws` and `logdistance` are there to match other work, whose earth is flat. */
  private readonly roundEarth: boolean;

  constructor({ plan, terrain }: Site, frequencyMHz: number) {
    const crops = plan.fields
      .filter((field) => field.cropHeightM > 0)
      .map(({ name, boundary, cropHeightM }): Cover => ({
        name,
        kind: "crop",
        heightM: cropHeightM,
        boundary,
      }));
    this.terrain = new Terrain(terrain);
    this.buildings = new Outlines<Cover>(plan.obstacles.filter(({ kind }) => kind === "building"));
    this.canopies = new Outlines([...crops, ...plan.obstacles.filter(({ kind }) => kind === "trees")]);
    this.curved = new Diffraction(waveOf(frequencyMHz));
    this.flat = new Diffraction(this.curved.wave, FLAT_RADIUS_M);
    this.frequencyMHz = frequencyMHz;
    this.roundEarth = plan.settings.linkModel === "halfspace";
  }

  crossesCover(gateway: Place, node: Place): boolean {
    const { buildings, canopies } = this;
    if (buildings.items.length + canopies.items.length === 0) return false;
    return coverAlong(canopies, gateway, node).length > 0 || coverAlong(buildings, gateway, node).length > 0;
  }

  /** The least that `terrainDb` can be on any buried node's path to this mast. */
  minTerrainDb(gateway: Place, mastM: number): number {
    let dropM = 0;
    const groundM = this.terrain.elevationM(gateway);
    for (const { lowestM } of this.terrain.rasters) if (groundM - lowestM > dropM) dropM = groundM - lowestM;
    return greatestGainDb(dropM, mastM);
  }

  /** `raisedM` is the height of the node's antenna, or 0 if it is buried. */
  trace(gateway: Place, node: Place, distanceM: number, mastM: number, raisedM: number): void {
    const { profile, curved, flat } = this;
    const hasTerrain = this.terrain.rasters.length > 0;
    this.terrainDb = this.groundDb = this.vegetationDb = 0;
    this.gap = false;
    if (distanceM < SHORTEST_PATH_M) {
      this.gap = hasTerrain && Number.isNaN(this.terrain.elevationM(node));
      return;
    }

    const canopies = coverAlong(this.canopies, gateway, node);
    const buildings = coverAlong(this.buildings, gateway, node);
    const shaped = hasTerrain || buildings.length > 0;
    if (shaped || canopies.length > 0) {
      this.terrain.sample(gateway, node, distanceM, profile);
      this.gap = profile.gap;
    }
    if (canopies.length > 0)
      this.vegetationDb = vegetationLossDb(
        insideCanopyM(profile, mastM, raisedM, canopies),
        this.frequencyMHz,
      );

    const curves = this.roundEarth && distanceM > CURVE_MATTERS_M;
    if (!shaped && !curves && raisedM === 0) return;
    const intervals = shaped ? profile.intervals : intervalsFor(distanceM, LEVEL_STEP_M);
    curved.begin(distanceM, intervals, mastM, raisedM || BURIED_HEIGHT_M);
    flat.begin(distanceM, intervals, mastM, raisedM || BURIED_HEIGHT_M);
    const levelDb = flat.levelDb();
    if (raisedM > 0) this.groundDb = levelDb;
    if (!shaped) {
      if (distanceM > CURVE_MATTERS_M) this.terrainDb = curved.levelDb() - levelDb;
      return;
    }

    let terrainDb = this.diffractionDb(buildings, raisedM === 0) - levelDb;
    if (raisedM === 0 && terrainDb < 0)
      terrainDb = Math.max(terrainDb, greatestGainDb(profile.startM - profile.lowestM, mastM));
    // Ground that is only guessed earns no gain.
    this.terrainDb = this.gap ? Math.max(0, terrainDb) : terrainDb;
  }

  /** The worst of the bare profile, the profile with its buildings, and (`clip`) the profile without its humps. */
  private diffractionDb(buildings: readonly Stretch<Cover>[], clip: boolean): number {
    const { profile, curved } = this;
    curved.setProfile(profile.reliefM);
    let lossDb = curved.lossDb();
    if (buildings.length > 0) {
      // Walls go in at their true places, since a barn can fall between two points of a coarse profile.
      for (const { item, start, end } of buildings) {
        this.addWall(start, item.heightM);
        this.addWall(end, item.heightM);
      }
      lossDb = Math.max(lossDb, curved.lossDb());
    }
    if (!clip || !profile.humped) return lossDb;
    curved.setProfile(profile.reliefM, true);
    return Math.max(lossDb, curved.lossDb());
  }

  private addWall(share: number, heightM: number): void {
    const { distanceM } = this.profile;
    const xM = Math.max(NEAREST_WALL_M, Math.min(distanceM - NEAREST_WALL_M, share * distanceM));
    this.curved.addEdge(xM, this.profile.reliefAt(share) + heightM);
  }
}
