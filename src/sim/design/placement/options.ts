import { z } from "zod";
import { USUAL_POST_HEIGHT_M } from "../../plan/mounting.ts";
import { gatewaySchema, mastM } from "../../plan/schema/radios.ts";
import { pricesSchema } from "../../plan/schema/siting.ts";
import { between, flag, MOISTURES, oneOf, optional, record, wholeBetween } from "../../plan/schema/values.ts";
import { DEFAULT_SETBACK_M } from "../setback.ts";

export const SITE_RULES = ["edges", "marked", "anywhere"] as const;
export const NODE_CHANGE_KINDS = ["flat", "post", "move"] as const;
export type NodeChangeKind = (typeof NODE_CHANGE_KINDS)[number];

export const POST_HEIGHT_RANGE_M = [0.2, 10] as const;
export const MOVE_RADIUS_RANGE_M = [1, 500] as const;
const DEFAULT_MOVE_RADIUS_M = 20;

export const placementOptionsSchema = record({
  /** The share of nodes, or of the fields' area, to make reliable. Give this or `count`. */
  targetPct: optional(between(0, 100, "%")),
  /** How many new gateways to place. */
  count: optional(wholeBetween(1, 500)),
  /** Marked sites are always allowed; "edges" adds the fields' edges, and "anywhere" their insides too. */
  sites: oneOf(SITE_RULES).default("edges"),
  /** The one mast height to use. Null chooses from the price list. */
  mastM: optional(mastM),
  /** Replaces the plan's prices. */
  prices: optional(pricesSchema),
  /** "count" takes the cheapest of the smallest plans; "cost" takes the cheapest, even with more gateways. */
  minimize: optional(oneOf(["count", "cost"])),
  /** Gateways that are installed stay in any case. */
  keepExisting: flag.default(true),
  gatewaysPerNode: oneOf([1, 2]).default(1),
  moisture: oneOf(MOISTURES).default("wet"),
  gainDbi: gatewaySchema.shape.gainDbi,
  cableLossDb: gatewaySchema.shape.cableLossDb,
  model: gatewaySchema.shape.model,
  power: gatewaySchema.shape.power,
  /** Gives the new gateways a sector antenna, aimed as suits each site. Null is one that hears all round. */
  beamWidthDeg: optional(between(10, 360, "degrees")),
  /** The changes that may be made to nodes, at the least cost in all. Null plans gateways alone. */
  allow: optional(z.array(oneOf(NODE_CHANGE_KINDS))),
  postHeightM: between(...POST_HEIGHT_RANGE_M, "m").default(USUAL_POST_HEIGHT_M),
  moveRadiusM: between(...MOVE_RADIUS_RANGE_M, "m").default(DEFAULT_MOVE_RADIUS_M),
  setbackM: between(0, 500, "m").default(DEFAULT_SETBACK_M),
  /** With `allow`: headroom beyond the needed margin, for every node that can have it. */
  extraHeadroomDb: between(0, 40, "dB").default(0),
  /** The most candidates to try, each mast height at a site counting as one. */
  maxCandidates: wholeBetween(10, 50_000).default(5000),
  /** For the solver. Null suits it to the number of nodes. */
  timeLimitS: optional(between(0, 86_400, "s")),
  /** For the whole run. */
  totalTimeLimitS: optional(between(1, 86_400, "s")),
  /** For the lengths in the notes. */
  units: oneOf(["metric", "us"]).default("metric"),
})
  .refine(
    ({ targetPct, count }) => (targetPct === null) !== (count === null),
    "must give either a target or a number of gateways, and not both",
  )
  .transform((options) => ({ ...options, minimize: options.minimize ?? (options.allow ? "cost" : "count") }));

export type PlacementOptions = z.output<typeof placementOptionsSchema>;
export type PlacementOptionsInput = z.input<typeof placementOptionsSchema>;
