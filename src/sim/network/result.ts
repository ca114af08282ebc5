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
}

export interface NodeResult extends NodeLink {
  status: NodeStatus;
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
  /** The plan's nodes in order, then the first run's scatter. */
  nodes: NodeResult[];
  gateways: GatewayResult[];
}
