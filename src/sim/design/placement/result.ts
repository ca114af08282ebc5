import type { LatLon } from "../../geo/geodesy.ts";
import type { Working } from "../../link/chance.ts";
import type { PlanChange } from "../../plan/changes.ts";
import type { Moisture } from "../../plan/plan.ts";
import type { NodeChangeKind } from "./options.ts";

export interface PlacedGateway extends LatLon {
  mastM: number;
  name: string;
  /** A sector antenna's aim. */
  bearingDeg: number | null;
  /** What it stands on: a marked site, a field's edge, or other land. */
  on: "marked" | "edge" | "inside";
  /** The marked site's name. */
  site: string | null;
  cost: number;
}

/** One node's change, with its position and mounting afterwards. */
export interface NodeChange extends LatLon {
  name: string;
  kind: NodeChangeKind;
  cost: number;
  depthM: number;
  bearingDeg: number | null;
  antennaHeightM: number | null;
}

/** Why some nodes are not reliable in the plan. */
export interface Blocker {
  code:
    | "noSite"
    | "terrainGap"
    | "moreGateways"
    | "congestion"
    | "fading"
    | "noReadings"
    | "battery"
    | "outOfTime";
  message: string;
  /** Empty when the plan covers an area. */
  nodes: string[];
}

export interface Placement {
  /** The new gateways. */
  gateways: PlacedGateway[];
  nodeChanges: NodeChange[];
  /** Reliable nodes, as simulated, that have their `gatewaysPerNode`; for an area, sample points with the margin. */
  covered: number;
  /** Reliable nodes as the plan's summary will count them, with any number of gateways. */
  reliable: number;
  total: number;
  /** False for an area, and where the total time limit ended first: the counts then rest on the signal alone. */
  simulated: boolean;
  gatewaysPerNode: 1 | 2;
  /** How many nodes to expect to work. Null unless simulated. */
  working: Working | null;
  /** Nodes that stand on posts afterwards. */
  posts: number;
  /** Among the candidates, no plan with fewer new gateways reaches the target, or as much of it as can be reached. */
  lowerBound: number;
  /** Nodes that no allowed site reaches. */
  unreachable: string[];
  /** Unreachable nodes that a site inside a field could reach. */
  reachableFromInside: string[];
  basis: "nodes" | "area";
  /** How many `covered` the target asks for. Null when a number of gateways was given. */
  needed: number | null;
  /** Among the candidates, no plan covers more; with a given number of gateways, no plan of that number. */
  mostCovered: number;
  /** The search stopped at a time limit, so another machine may find another plan. */
  timedOut: boolean;
  /** The least margin of a covered node, at the slowest data rate that it may use. */
  worstMarginDb: number | null;
  /** Of the new gateways and the nodes' changes. */
  cost: number;
  /** Among the candidates, no design that has the signal for as many nodes costs less. Null without `allow`. */
  costLowerBound: number | null;
  /** Gateways beyond those that signal strength needs, added because the simulation lost too many readings. */
  addedForTraffic: number;
  candidates: number;
  moisture: Moisture;
  /** `covered` for other numbers of new gateways. Only this plan's own point had a full search. */
  curve: { gateways: number; covered: number }[];
  /** Each node or sample point, with the index of the new gateway that hears it best, if a new one does. */
  points: (LatLon & { name: string; covered: boolean; gateway: number | null })[];
  blockers: Blocker[];
  /** What was assumed. */
  notes: string[];
  /** Turn the plan into the one that was simulated. */
  changes: PlanChange[];
}
