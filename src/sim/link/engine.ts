import { RAD_PER_DEG } from "../geo/angles.ts";
import type { LatLon } from "../geo/geodesy.ts";
import { bearingRad, groundDistanceM, type Place } from "../geo/place.ts";
import type { Settings, Soil } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { gatewayGainDb } from "./budget.ts";
import { terrainErrorDb, UNKNOWN_TERRAIN_ERROR_DB } from "./chance.ts";
import { freeSpaceDb, levelLossDb, levelTerms, lossTerm, offAimLossDb, type Burial } from "./link-models.ts";
import type { GatewayEnd, LinkEngine, LinkLoss, LossTerm, NodeEnd } from "./link-types.ts";
import { PathTracer } from "./path/path.ts";
import { SiteSoils } from "./site-soils.ts";

const LOWEST_RAISED_M = 0.01;

/** The height of a node's antenna above the ground, or 0 if it is buried. `logdistance` knows no heights. */
export function raisedHeightM(node: Pick<NodeEnd, "antennaHeightM">, settings: Settings): number {
  if (settings.linkModel === "logdistance" || !node.antennaHeightM) return 0;
  return Math.max(LOWEST_RAISED_M, node.antennaHeightM);
}

/** Only the half-space model tells the two antennas apart. */
export function isHorizontal(node: Pick<NodeEnd, "antenna" | "antennaHeightM">, settings: Settings): boolean {
  return node.antenna === "horizontal" && settings.linkModel === "halfspace" && !node.antennaHeightM;
}

class Engine implements LinkEngine {
  private readonly soils: SiteSoils;
  private readonly tracer: PathTracer;
  private readonly terrainErrorDb: number;
  private readonly places = new WeakMap<LatLon, Place>();

  constructor(site: Site) {
    this.soils = new SiteSoils(site.plan);
    this.tracer = new PathTracer(site, this.soils.conditions.frequencyMHz);
    const errorsDb = this.tracer.terrain.rasters.map(({ cellM }) => terrainErrorDb(cellM));
    this.terrainErrorDb = errorsDb.length > 0 ? Math.max(...errorsDb) : UNKNOWN_TERRAIN_ERROR_DB;
  }

  soilAt = (node: LatLon & { soil?: string | null }): Soil => this.soils.at(node);

  losses = (node: NodeEnd, gateways: readonly GatewayEnd[], maxLossDb = Infinity): LinkLoss[] => {
    const { tracer } = this;
    const { conditions } = this.soils;
    // Remembering a node pays only when it saves a map projection.
    const place = tracer.terrain.rasters.length > 0 ? this.place(node) : tracer.terrain.place(node);
    const soil = this.soils.at(node);
    const burial = this.burial(node, soil);
    const raisedM = raisedHeightM(node, conditions);
    const extraDb = this.extraDb(soil, raisedM);
    const links: LinkLoss[] = [];
    for (const gateway of gateways) {
      const { mastM } = gateway;
      const from = this.place(gateway);
      const distanceM = groundDistanceM(from, place);
      const modelDb =
        raisedM > 0
          ? freeSpaceDb(Math.hypot(distanceM, mastM - raisedM), conditions.frequencyMHz)
          : levelLossDb(conditions, burial, distanceM, mastM);
      const excessDb = modelDb + extraDb - maxLossDb;
      if (excessDb > 0 && (raisedM > 0 || excessDb + tracer.minTerrainDb(from, mastM) > 0)) {
        links.push({
          distanceM,
          pathLossDb: Infinity,
          terrainDb: 0,
          vegetationDb: 0,
          terrainGap: false,
          terrainErrorDb: 0,
        });
        continue;
      }
      tracer.trace(from, place, distanceM, mastM, raisedM);
      const { terrainDb, vegetationDb } = tracer;

      const pathLossDb = modelDb + tracer.groundDb + terrainDb + vegetationDb + extraDb;
      links.push({
        distanceM,
        pathLossDb,
        terrainDb,
        vegetationDb,
        terrainGap: tracer.gap,
        terrainErrorDb: tracer.gap ? UNKNOWN_TERRAIN_ERROR_DB : this.terrainErrorDb,
      });
    }
    if (burial.horizontal && gateways.length > 0) this.aim(node, place, burial, gateways, links);
    return links;
  };

  terms = (node: NodeEnd, gateways: readonly GatewayEnd[], index: number): LossTerm[] => {
    const { conditions } = this.soils;
    const { distanceM, pathLossDb, terrainDb, vegetationDb } = this.losses(node, gateways)[index];
    const { mastM } = gateways[index];
    const soil = this.soils.at(node);
    const raisedM = raisedHeightM(node, conditions);
    const extraDb = this.extraDb(soil, raisedM);
    const model =
      raisedM > 0
        ? [lossTerm("distance", freeSpaceDb(Math.hypot(distanceM, mastM - raisedM), conditions.frequencyMHz))]
        : levelTerms(conditions, this.burial(node, soil), distanceM, mastM);
    const restDb = model.reduce(
      (db, term) => db - term.lossDb,
      pathLossDb - terrainDb - vegetationDb - extraDb,
    );
    const others = [
      lossTerm(raisedM > 0 ? "ground" : "aim", restDb),
      lossTerm("terrain", terrainDb),
      lossTerm("vegetation", vegetationDb),
      lossTerm("extra", extraDb),
    ];
    return [...model, ...others.filter((term) => Math.abs(term.lossDb) > 1e-9)];
  };

  private burial(node: NodeEnd, soil: Soil): Burial {
    const horizontal = isHorizontal(node, this.soils.conditions);
    return { column: this.soils.column(soil), depthM: node.depthM, horizontal };
  }

  private extraDb(soil: Soil, raisedM: number): number {
    return this.soils.conditions.extraLossDb + (raisedM > 0 ? 0 : soil.extraLossDb);
  }

  private place(position: LatLon): Place {
    let place = this.places.get(position);
    if (place?.lat !== position.lat || place.lon !== position.lon)
      this.places.set(position, (place = this.tracer.terrain.place(position)));
    return place;
  }

  /** Adds to each link, so far taken as aimed at, what it loses by lying off the antenna's axis. */
  private aim(
    node: NodeEnd,
    place: Place,
    burial: Burial,
    gateways: readonly GatewayEnd[],
    links: LinkLoss[],
  ) {
    const { conditions } = this.soils;
    let aimed = -1;
    if (node.bearingDeg === null) {
      const netLossDb = (i: number) => links[i].pathLossDb - gatewayGainDb(gateways[i]);
      aimed = links.reduce((best, _, i) => (netLossDb(i) < netLossDb(best) ? i : best), 0);
    }
    const axisRad =
      aimed < 0 ? node.bearingDeg! * RAD_PER_DEG : bearingRad(place, this.place(gateways[aimed]));
    const upright = { ...burial, horizontal: false };
    for (const [i, link] of links.entries()) {
      if (i === aimed) continue;
      link.pathLossDb += offAimLossDb(
        levelLossDb(conditions, burial, link.distanceM, gateways[i].mastM),
        levelLossDb(conditions, upright, link.distanceM, gateways[i].mastM),
        Math.cos(bearingRad(place, this.place(gateways[i])) - axisRad),
      );
    }
  }
}

/**
 * Path losses over a site. Making one is cheap. The nodes and gateways that it is asked about need not be
 * the plan's; passing the same objects again saves locating them again.
 */
export function createLinkEngine(site: Site): LinkEngine {
  return new Engine(site);
}
