import { sumOf } from "../base/statistics.ts";
import { RAD_PER_DEG } from "../geo/angles.ts";
import type { LatLon } from "../geo/geodesy.ts";
import { bearingRad, groundDistanceM, type Place } from "../geo/place.ts";
import type { Settings, Soil } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { gatewayGainDb } from "./budget.ts";
import { freeSpaceDb, levelLossDb, levelTerms, lossTerm, offAimLossDb, type Burial } from "./link-models.ts";
import type { GatewayEnd, LinkEngine, LinkLoss, LossTerm, NodeEnd } from "./link-types.ts";
import { Mast } from "./path/mast.ts";
import { PathTracer, type PathTerms } from "./path/path.ts";
import { pathRows } from "./path/rows.ts";
import { Screen } from "./path/screen.ts";
import { sectorLossDb } from "./sector.ts";
import { SiteSoils } from "./site-soils.ts";

const MIN_RAISED_M = 0.01;
const USUAL_SPOKES = 64;

/** The height of a node's antenna above the ground, or 0 if it is buried. `logdistance` knows no heights. */
export function raisedHeightM(node: Pick<NodeEnd, "antennaHeightM">, settings: Settings): number {
  if (settings.linkModel === "logdistance" || !node.antennaHeightM) return 0;
  return Math.max(MIN_RAISED_M, node.antennaHeightM);
}

/** Only the half-space model tells the two antennas apart. */
export function isHorizontal(node: Pick<NodeEnd, "antenna" | "antennaHeightM">, settings: Settings): boolean {
  return node.antenna === "horizontal" && settings.linkModel === "halfspace" && !node.antennaHeightM;
}

/** The plan's own correction to a node's links: the site's, and for a buried antenna its soil's. */
export function extraLossDb(settings: Settings, node: Pick<NodeEnd, "antennaHeightM">, soil: Soil): number {
  return settings.extraLossDb + (raisedHeightM(node, settings) > 0 ? 0 : soil.extraLossDb);
}

/** A link's terms, and the mast that they were traced from. */
interface KnownPath extends PathTerms {
  mast: Mast;
}

function addPath(link: LinkLoss, path: PathTerms): void {
  link.pathLossDb += path.groundDb + path.terrainDb + path.vegetationDb;
  link.terrainDb = path.terrainDb;
  link.vegetationDb = path.vegetationDb;
  link.terrainGap = path.gap;
  link.terrainErrorDb = path.errorDb;
}

class Engine implements LinkEngine {
  readonly marches: boolean;
  private readonly site: Site;
  private readonly soils: SiteSoils;
  private readonly tracer: PathTracer;
  private readonly screener: Screen;
  private readonly masts = new WeakMap<GatewayEnd, Mast>();
  /** The spot that was asked about last, and its paths by gateway. A scan of depths asks about one many times. */
  private last: { place: Place; raisedM: number; paths: KnownPath[] } | undefined;

  constructor(site: Site) {
    this.site = site;
    this.soils = new SiteSoils(site.plan);
    this.tracer = new PathTracer(site);
    this.marches = this.tracer.marches;
    this.screener = new Screen(this.tracer, this.soils);
  }

  soilAt = (node: LatLon & { soil?: string | null }): Soil => this.soils.at(node);

  losses = (node: NodeEnd, gateways: readonly GatewayEnd[], maxLossDb = Infinity): LinkLoss[] => {
    const { tracer } = this;
    const { place, raisedM, paths } = this.spotOf(node);
    const masts = gateways.map((gateway) => this.mastOf(gateway));
    const links = this.levelLinks(node, gateways, masts, maxLossDb);
    for (let i = 0; i < links.length; i++) {
      if (links[i].pathLossDb === Infinity) continue;
      const mast = masts[i];
      if (paths[i]?.mast !== mast) {
        tracer.trace(mast, place, links[i].distanceM, raisedM);
        const { terrainDb, groundDb, vegetationDb, gap, errorDb } = tracer;
        paths[i] = { mast, terrainDb, groundDb, vegetationDb, gap, errorDb };
      }
      addPath(links[i], paths[i]);
    }
    if (isHorizontal(node, this.soils.conditions) && links.length > 0) this.aim(node, gateways, masts, links);
    return links;
  };

  screen = (
    node: NodeEnd,
    gateways: readonly GatewayEnd[],
    maxLossDb = Infinity,
    spokes = USUAL_SPOKES,
  ): LinkLoss[] => {
    const { tracer } = this;
    const { place, raisedM } = this.spotOf(node);
    const masts = gateways.map((gateway) => this.mastOf(gateway));
    const links = this.levelLinks(node, gateways, masts, maxLossDb);
    const distancesM = new Float64Array(links.length).map((_, i) =>
      links[i].pathLossDb < Infinity ? links[i].distanceM : NaN,
    );
    const marchedDb = this.screener.marchedDb(place, raisedM, masts, distancesM, spokes);
    for (let i = 0; i < links.length; i++) {
      if (links[i].pathLossDb === Infinity) continue;
      tracer.trace(masts[i], place, distancesM[i], raisedM, marchedDb[i]);
      addPath(links[i], tracer);
    }
    if (isHorizontal(node, this.soils.conditions) && node.bearingDeg !== null)
      this.aim(node, gateways, masts, links);
    return links;
  };

  terms = (node: NodeEnd, gateways: readonly GatewayEnd[], index: number): LossTerm[] => {
    const { conditions } = this.soils;
    const link = this.losses(node, gateways)[index];
    const { distanceM } = link;
    const { place, raisedM } = this.spotOf(node);
    const mast = this.mastOf(gateways[index]);
    const soil = this.soils.at(node);
    const model =
      raisedM > 0
        ? [
            lossTerm(
              "distance",
              freeSpaceDb(Math.hypot(distanceM, mast.heightM - raisedM), conditions.frequencyMHz),
            ),
          ]
        : levelTerms(conditions, this.burial(node, soil), distanceM, mast.heightM);
    const others = [
      ...pathRows(this.site, mast, place, raisedM, link),
      lossTerm("sector", sectorLossDb(gateways[index], mast.place, place)),
      lossTerm("extra", extraLossDb(conditions, node, soil)),
    ];
    const restDb = link.pathLossDb - sumOf([...model, ...others], ({ lossDb }) => lossDb);
    const rest = lossTerm(raisedM > 0 ? "ground" : "aim", restDb);
    return [...model, ...[rest, ...others].filter((term) => Math.abs(term.lossDb) > 1e-9)];
  };

  /** Each link before its path is traced, or Infinity if no path could bring it under `maxLossDb`. */
  private levelLinks(
    node: NodeEnd,
    gateways: readonly GatewayEnd[],
    masts: readonly Mast[],
    maxLossDb: number,
  ): LinkLoss[] {
    const { conditions } = this.soils;
    const { place, raisedM } = this.spotOf(node);
    const soil = this.soils.at(node);
    const burial = this.burial(node, soil);
    const extraDb = extraLossDb(conditions, node, soil);
    return masts.map((mast, i) => {
      const distanceM = groundDistanceM(mast.place, place);
      const modelDb =
        raisedM > 0
          ? freeSpaceDb(Math.hypot(distanceM, mast.heightM - raisedM), conditions.frequencyMHz)
          : levelLossDb(conditions, burial, distanceM, mast.heightM);
      const lossDb = modelDb + extraDb + sectorLossDb(gateways[i], mast.place, place);
      const hopeless = lossDb > maxLossDb && lossDb - this.tracer.maxGainDb(mast, raisedM) > maxLossDb;
      const pathLossDb = hopeless ? Infinity : lossDb;
      return { distanceM, pathLossDb, terrainDb: 0, vegetationDb: 0, terrainGap: false, terrainErrorDb: 0 };
    });
  }

  private burial(node: NodeEnd, soil: Soil): Burial {
    const horizontal = isHorizontal(node, this.soils.conditions);
    return { column: this.soils.column(soil), depthM: node.depthM, horizontal };
  }

  private spotOf(node: NodeEnd) {
    const raisedM = raisedHeightM(node, this.soils.conditions);
    const { last } = this;
    if (last?.place.lat === node.lat && last.place.lon === node.lon && last.raisedM === raisedM) return last;
    return (this.last = { place: this.tracer.terrain.place(node), raisedM, paths: [] as KnownPath[] });
  }

  private mastOf(gateway: GatewayEnd): Mast {
    let mast = this.masts.get(gateway);
    if (mast?.place.lat !== gateway.lat || mast.place.lon !== gateway.lon || mast.heightM !== gateway.mastM)
      this.masts.set(gateway, (mast = new Mast(this.tracer.terrain, this.soils, gateway)));
    return mast;
  }

  /** Adds to each link, so far taken as aimed at, what it loses by lying off the antenna's axis. */
  private aim(node: NodeEnd, gateways: readonly GatewayEnd[], masts: readonly Mast[], links: LinkLoss[]) {
    const { conditions } = this.soils;
    const { place } = this.spotOf(node);
    const burial = this.burial(node, this.soils.at(node));
    let aimed = -1;
    if (node.bearingDeg === null) {
      const netLossDb = (i: number) => links[i].pathLossDb - gatewayGainDb(gateways[i]);
      aimed = links.reduce((best, _, i) => (netLossDb(i) < netLossDb(best) ? i : best), 0);
    }
    const axisRad = aimed < 0 ? node.bearingDeg! * RAD_PER_DEG : bearingRad(place, masts[aimed].place);
    const upright = { ...burial, horizontal: false };
    for (const [i, link] of links.entries()) {
      if (i === aimed || link.pathLossDb === Infinity) continue;
      link.pathLossDb += offAimLossDb(
        levelLossDb(conditions, burial, link.distanceM, gateways[i].mastM),
        levelLossDb(conditions, upright, link.distanceM, gateways[i].mastM),
        Math.cos(bearingRad(place, masts[i].place) - axisRad),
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
