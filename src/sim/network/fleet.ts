import { fromDb } from "../base/numbers.ts";
import { seedFor } from "../base/random.ts";
import { heardLosses } from "../link/heard-losses.ts";
import type { LinkEngine } from "../link/link-types.ts";
import { nodeLinks } from "../link/node-links.ts";
import { FRAME_OVERHEAD_BYTES, timeOnAirS } from "../lorawan/airtime.ts";
import type { NodeSetup, Plan, Settings } from "../plan/plan.ts";
import type { SimulatedNode } from "../plan/scatter.ts";
import {
  AIRTIME_S,
  BEST_GATEWAY,
  CONFIRMED,
  HIGH_KEY,
  INTERVAL_S,
  LOW_KEY,
  REALS,
  SF,
  TX_MW,
  WHOLES,
} from "./node-rows.ts";
import type { NodeLink } from "./result.ts";

export function uplinkAirtimeS(
  settings: Settings,
  node: Pick<NodeSetup, "payloadBytes">,
  sf: number,
): number {
  const modulation = { sf, bandwidthKHz: settings.bandwidthKHz };
  return timeOnAirS(modulation, node.payloadBytes + FRAME_OVERHEAD_BYTES, settings.codingRate);
}

/** The nodes of a run, as the rows that node-rows.ts lays out. */
export class Fleet {
  readonly size: number;
  readonly reals: Float64Array;
  readonly wholes: Int32Array;
  /** The path's loss and the node's antenna gain as a power ratio, by node × gateways + gateway. */
  readonly pathGain: Float64Array;
  private readonly plan: Plan;

  constructor(plan: Plan, size: number) {
    this.plan = plan;
    this.size = size;
    this.reals = new Float64Array(size * REALS);
    this.wholes = new Int32Array(size * WHOLES);
    this.pathGain = new Float64Array(size * plan.gateways.length);
  }

  bestGateway(node: number): number {
    return this.wholes[node * WHOLES + BEST_GATEWAY];
  }

  /** Works out a node's links and puts it at `index`. */
  place(index: number, node: SimulatedNode, engine: LinkEngine): NodeLink {
    const { reals, wholes } = this;
    const { settings, gateways } = this.plan;
    const {
      budget,
      losses,
      best: link,
    } = nodeLinks(engine, settings, node, gateways, heardLosses(engine, settings, node, gateways));
    const sf = link?.sf ?? budget.highestSf;

    wholes[index * WHOLES + SF] = sf;
    wholes[index * WHOLES + CONFIRMED] = Number(node.confirmed);
    wholes[index * WHOLES + BEST_GATEWAY] = link?.gateway ?? -1;
    reals[index * REALS + INTERVAL_S] = node.intervalS;
    reals[index * REALS + AIRTIME_S] = uplinkAirtimeS(settings, node, sf);
    reals[index * REALS + TX_MW] = fromDb(budget.txDbm);
    wholes[index * WHOLES + LOW_KEY] = seedFor(settings.seed, "low", node.name);
    wholes[index * WHOLES + HIGH_KEY] = seedFor(settings.seed, "high", node.name);
    for (let i = 0; i < losses.length; i++)
      this.pathGain[index * losses.length + i] = fromDb(budget.pathGainDb(losses[i].pathLossDb));

    return {
      name: node.name,
      lat: node.lat,
      lon: node.lon,
      gateway: link && gateways[link.gateway].name,
      sf,
      txDbm: budget.txDbm,
      confirmed: node.confirmed,
      distanceM: link && link.distanceM,
      pathLossDb: link && link.pathLossDb,
      terrainDb: link && link.terrainDb,
      marginDb: link && link.marginDb,
      uplinkMarginDb: link && link.uplinkMarginDb,
      downlinkMarginDb: link && link.downlinkMarginDb,
      terrainGap: link?.terrainGap ?? false,
      terrainErrorDb: link?.terrainErrorDb ?? 0,
      headroomDb: link && link.headroomDb,
      chance: link?.chance ?? 0,
      soil: engine.soilAt(node).name,
    };
  }
}
