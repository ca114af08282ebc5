import type { LatLon } from "../geo/geodesy.ts";
import type { Gateway, NodeSetup, Soil } from "../plan/plan.ts";

/** What the path loss needs to know of each end. A plan's nodes and gateways fit these. */
export type NodeEnd = LatLon &
  Pick<NodeSetup, "depthM" | "antenna" | "bearingDeg" | "antennaHeightM" | "soil">;
export type GatewayEnd = LatLon &
  Pick<Gateway, "mastM"> &
  Partial<Pick<Gateway, "gainDbi" | "cableLossDb" | "bearingDeg" | "beamWidthDeg">>;

export interface LinkLoss {
  /** Along the ground. */
  distanceM: number;
  /** The whole loss, the same in both directions. Antenna gains are excluded, but not what an antenna loses off its aim. */
  pathLossDb: number;
  /** With buildings. */
  terrainDb: number;
  vegetationDb: number;
  /** The path crosses ground that the plan's terrain does not cover, so the loss is not sure. */
  terrainGap: boolean;
  /** The standard deviation of the error in `terrainDb`. */
  terrainErrorDb: number;
}

export interface LossTerm {
  key: string;
  label: string;
  /** Each crop and belt has a term of its own, whose key is `vegetation`. */
  cover?: { kind: string; name: string };
  lossDb: number;
}

/** Path losses over one site, at its plan's moisture and frequency. Made by `createLinkEngine(site)`. */
export interface LinkEngine {
  /** Whether links cost a march each. On level, bare ground they do not. */
  readonly marches: boolean;
  /**
   * One loss for each gateway, in order. A horizontal antenna with no bearing is aimed at the best of them.
   * A link that must lose more than `maxLossDb`, whatever its profile, may come back untraced, as Infinity.
   * Each link is marched along its own bearing, once: other soil, depth, radios and engines use that march again.
   */
  losses(node: NodeEnd, gateways: readonly GatewayEnd[], maxLossDb?: number): LinkLoss[];
  /**
   * An estimate of `losses` for many candidate gateways, from marches out of the node along at most `spokes`
   * bearings. With 0 spokes it is delta-Bullington's. A horizontal antenna with no bearing is aimed at each.
   */
  screen(node: NodeEnd, gateways: readonly GatewayEnd[], maxLossDb?: number, spokes?: number): LinkLoss[];
  /** The terms that add up to `losses(node, gateways)[index].pathLossDb`. */
  terms(node: NodeEnd, gateways: readonly GatewayEnd[], index: number): LossTerm[];
  /** The node's own soil, else its zone's, else its field's, else the plan's default. */
  soilAt(node: LatLon & { soil?: string | null }): Soil;
}
