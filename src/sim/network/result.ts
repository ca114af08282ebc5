import type { Working } from "../link/chance.ts";
import type { NodeStatus } from "../link/status.ts";
import type { CurrentDraw } from "../lorawan/energy.ts";

/** Lost readings by cause, summed over runs. */
export interface Losses {
  range: number;
  collision: number;
  gatewayBusy: number;
  noAck: number;
  notSent: number;
}

/** A node's link to its best gateway. The figures are null when the plan has no gateway. */
export interface NodeLink {
  name: string;
  lat: number;
  lon: number;
  gateway: string | null;
  sf: number;
  txDbm: number;
  confirmed: boolean;
  distanceM: number | null;
  pathLossDb: number | null;
  terrainDb: number | null;
  /** The uplink's, or for a confirmed node the smaller of the two below. */
  marginDb: number | null;
  uplinkMarginDb: number | null;
  downlinkMarginDb: number | null;
  /** The link crosses a gap in the terrain. Such a node is never called reliable. */
  terrainGap: boolean;
  /** The standard deviation of the error in `terrainDb`. */
  terrainErrorDb: number;
  /** The margin at the slowest rate that the node may use. */
  headroomDb: number | null;
  /** The chance, from 0 to 1, that the link will carry 80% of its frames once the node is buried. */
  chance: number;
  soil: string;
}

export interface NodeResult extends NodeLink {
  status: NodeStatus;
  /** It fails because of other traffic, and so does not count as working whatever its chance. */
  congested: boolean;
  /** What a test or the logs found where the node stands. `chance` then follows that, and `status` stays the prediction. */
  tested: "heard" | "notHeard" | null;
  /** With no readings in the simulated time, these two come from the link alone, and the node is not reliable. */
  der: number;
  delivered: number;
  readings: number;
  uplinks: number;
  /** Uplinks that a collision destroyed at its best gateway. */
  collisions: number;
  losses: Losses;
  batteryYears: number;
  currentUa: CurrentDraw;
}

export interface GatewayResult {
  name: string;
  /** How many nodes have it as their best gateway. */
  nodes: number;
  /** Uplinks within its range: received, destroyed by a collision, or missed while it was busy. */
  received: number;
  collisions: number;
  missedBusy: number;
  downlinks: number;
  /** Confirmed uplinks of its nodes that arrived, but that no gateway was free to answer. */
  acksNotSent: number;
  /** Time spent transmitting, summed over runs, and as a share of the simulated time. */
  airtimeS: number;
  airtimePct: number;
}

export interface SimulationResult {
  der: number;
  delivered: number;
  /** 95% intervals of the mean over runs; null for a single run. */
  derInterval: [low: number, high: number] | null;
  deliveredInterval: [low: number, high: number] | null;
  readings: number;
  uplinks: number;
  /** Uplinks that a collision destroyed at their best gateway. */
  collisions: number;
  losses: Losses;
  working: Working;
  /** The plan's nodes in order, then the first run's scatter. */
  nodes: NodeResult[];
  gateways: GatewayResult[];
}
