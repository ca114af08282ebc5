import { sumOf } from "../base/statistics.ts";
import { frameShare, nodeStatus } from "../link/status.ts";
import { MAX_ATTEMPTS } from "../lorawan/class-a.ts";
import { batteryYears, currentDraw } from "../lorawan/energy.ts";
import { batteriesOf, devicesOf, presetNamed } from "../lorawan/presets.ts";
import * as column from "../network/counts.ts";
import { uplinkAirtimeS } from "../network/fleet.ts";
import { isCongested, lostReadings } from "../network/losses.ts";
import { BUSY, COLLIDED, RECEIVED } from "../network/receivers.ts";
import type { GatewayResult, Losses, NodeLink, NodeResult, SimulationResult } from "../network/result.ts";
import type { Plan, Settings } from "../plan/plan.ts";
import { nodeSetups } from "../plan/scatter.ts";
import { interval95 } from "./confidence.ts";
import { workingNodes } from "./working.ts";

/** What some consecutive runs counted. Plain data, so it passes between threads. See counts.ts for the rows. */
export interface Tally {
  firstRun: number;
  /** For each run, the sum of its nodes' rows. */
  runTotals: Float64Array[];
  /** Empty unless the tally has the first run. */
  links: NodeLink[];
  nodeCounts: Float64Array;
  gatewayCounts: Float64Array;
}

/** The result of a plan, from the tallies of all of its runs in any order. */
export function summarise(plan: Plan, tallies: readonly Tally[]): SimulationResult {
  const [first, ...others] = tallies.toSorted((a, b) => a.firstRun - b.firstRun);
  const nodeCounts = first.nodeCounts.slice();
  const gatewayCounts = first.gatewayCounts.slice();
  for (const tally of others) {
    column.addInto(nodeCounts, tally.nodeCounts);
    column.addInto(gatewayCounts, tally.gatewayCounts);
  }
  const runs = [first, ...others].flatMap((tally) => tally.runTotals);
  const total = new Float64Array(column.NODE_COLUMNS);
  for (const run of runs) column.addInto(total, run);

  const nodes = nodeResults(plan, first.links, nodeCounts);
  const meanOfNodes = (key: "der" | "delivered") =>
    sumOf(nodes, (node) => node[key]) / Math.max(1, nodes.length);
  const readings = total[column.READINGS];
  const der = readings > 0 ? derOf(total) : meanOfNodes("der");
  const delivered = readings > 0 ? deliveredOf(total) : meanOfNodes("delivered");
  const runsWithReadings = runs.filter((run) => run[column.READINGS] > 0);
  const simulatedS = runs.length * plan.settings.durationH * 3600;
  return {
    der,
    delivered,
    derInterval: interval95(runsWithReadings.map(derOf), der),
    deliveredInterval: interval95(runsWithReadings.map(deliveredOf), delivered),
    readings,
    uplinks: total[column.UPLINKS],
    collisions: total[column.COLLISIONS],
    losses: lossesOf(total),
    working: workingNodes(plan.settings, nodes),
    nodes,
    gateways: plan.gateways.map(({ name }, i) =>
      gatewayResult(name, gatewayCounts.subarray(i * column.GATEWAY_COLUMNS), simulatedS),
    ),
  };
}

function lossesOf(row: Float64Array): Losses {
  return {
    range: row[column.LOST_RANGE],
    collision: row[column.LOST_COLLISION],
    gatewayBusy: row[column.LOST_GATEWAY_BUSY],
    noAck: row[column.LOST_NO_ACK],
    notSent: row[column.LOST_NOT_SENT],
  };
}

const derOf = (row: Float64Array) =>
  (row[column.READINGS] - lostReadings(lossesOf(row))) / row[column.READINGS];
const deliveredOf = (row: Float64Array) => row[column.DELIVERED] / row[column.READINGS];

function nodeResults(plan: Plan, links: readonly NodeLink[], nodeCounts: Float64Array): NodeResult[] {
  const { settings } = plan;
  const setups = nodeSetups(plan);
  const devices = devicesOf(plan);
  const batteries = batteriesOf(plan);
  return links.map((link, i) => {
    const setup = setups[i];
    const row = nodeCounts.subarray(i * column.NODE_COLUMNS);
    const readings = row[column.READINGS];
    const mean = readings > 0 ? meanReading(row) : expectedReading(settings, link);
    const losses = lossesOf(row);
    const battery = presetNamed(batteries, setup.battery);
    const use = {
      intervalS: setup.intervalS,
      sf: link.sf,
      txDbm: link.txDbm,
      airtimeS: uplinkAirtimeS(settings, setup, link.sf),
      uplinks: mean.uplinks,
      acksInRx1: mean.acksInRx1,
      acksInRx2: mean.acksInRx2,
    };
    const currentUa = currentDraw(settings, use, presetNamed(devices, setup.device), battery);
    return {
      name: link.name,
      status: nodeStatus(settings, {
        marginDb: link.marginDb,
        terrainGap: link.terrainGap,
        der: mean.der,
        readings,
      }),
      lat: link.lat,
      lon: link.lon,
      gateway: link.gateway,
      sf: link.sf,
      txDbm: link.txDbm,
      confirmed: link.confirmed,
      distanceM: link.distanceM,
      pathLossDb: link.pathLossDb,
      terrainDb: link.terrainDb,
      terrainGap: link.terrainGap,
      terrainErrorDb: link.terrainErrorDb,
      soil: link.soil,
      headroomDb: link.headroomDb,
      chance: link.chance,
      congested: isCongested(settings, { losses, readings, downlinkMarginDb: link.downlinkMarginDb }),
      tested: null,
      marginDb: link.marginDb,
      uplinkMarginDb: link.uplinkMarginDb,
      downlinkMarginDb: link.downlinkMarginDb,
      der: mean.der,
      delivered: mean.delivered,
      readings,
      uplinks: row[column.UPLINKS],
      collisions: row[column.COLLISIONS],
      losses,
      batteryYears: batteryYears(battery, currentUa),
      currentUa,
    };
  });
}

function meanReading(row: Float64Array) {
  const readings = row[column.READINGS];
  return {
    der: derOf(row),
    delivered: deliveredOf(row),
    uplinks: row[column.UPLINKS] / readings,
    acksInRx1: row[column.ACKS_IN_RX1] / readings,
    acksInRx2: row[column.ACKS_IN_RX2] / readings,
  };
}

/** For a node that took no reading: what its margins and the fading would give with no other traffic. */
function expectedReading({ fadingDb }: Settings, link: NodeLink): ReturnType<typeof meanReading> {
  const chance = (marginDb: number | null) => (marginDb === null ? 0 : frameShare(marginDb, fadingDb));
  const heard = chance(link.uplinkMarginDb);
  if (!link.confirmed) return { der: heard, delivered: heard, uplinks: 1, acksInRx1: 0, acksInRx2: 0 };
  const unanswered = 1 - heard * chance(link.downlinkMarginDb);
  let uplinks = 0;
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) uplinks += unanswered ** attempt;
  const der = 1 - unanswered ** MAX_ATTEMPTS;
  return { der, delivered: 1 - (1 - heard) ** MAX_ATTEMPTS, uplinks, acksInRx1: der, acksInRx2: 0 };
}

function gatewayResult(name: string, row: Float64Array, simulatedS: number): GatewayResult {
  const airtimeS = row[column.AIRTIME_US] / 1e6;
  return {
    name,
    nodes: row[column.OWN_NODES],
    received: row[RECEIVED],
    collisions: row[COLLIDED],
    missedBusy: row[BUSY],
    downlinks: row[column.DOWNLINKS],
    acksNotSent: row[column.ACKS_NOT_SENT],
    airtimeS,
    airtimePct: (100 * airtimeS) / simulatedS,
  };
}
