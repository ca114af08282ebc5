import type { LatLon } from "../../geo/geodesy.ts";
import type { PlanChange } from "../../plan/changes.ts";
import type { Moisture } from "../../plan/plan.ts";

export interface PlacedGateway extends LatLon {
  mastM: number;
  name: string;
  /** What it stands on: a marked site, a field's edge, or other land. */
  on: "marked" | "edge" | "inside";
  /** The marked site's name. */
  site: string | null;
  cost: number;
}

/** Why some nodes are not reliable in the plan. */
export interface Blocker {
  code: "noSite" | "terrainGap" | "moreGateways" | "congestion" | "fading" | "noReadings";
  message: string;
  /** Empty when the plan covers an area. */
  nodes: string[];
}

export interface Placement {
  /** The new gateways. */
  gateways: PlacedGateway[];
  /** Reliable nodes, as simulated with the new gateways; for an area, sample points with the required margin. */
  covered: number;
  total: number;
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
  /** The solver stopped at its time limit, so another machine may find another plan. */
  timedOut: boolean;
  /** The least margin of a covered node, at the slowest data rate that it may use. */
  worstMarginDb: number | null;
  /** Of the new gateways. */
  cost: number;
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
