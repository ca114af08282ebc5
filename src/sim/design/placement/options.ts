import type { z } from "zod";
import { gatewaySchema, mastM } from "../../plan/schema/radios.ts";
import { pricesSchema } from "../../plan/schema/siting.ts";
import { between, flag, MOISTURES, oneOf, optional, record, wholeBetween } from "../../plan/schema/values.ts";

export const SITE_RULES = ["edges", "marked", "anywhere"] as const;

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
  minimize: oneOf(["count", "cost"]).default("count"),
  keepExisting: flag.default(true),
  gatewaysPerNode: oneOf([1, 2]).default(1),
  moisture: oneOf(MOISTURES).default("wet"),
  gainDbi: gatewaySchema.shape.gainDbi,
  cableLossDb: gatewaySchema.shape.cableLossDb,
  /** The most candidates to try, each mast height at a site counting as one. */
  maxCandidates: wholeBetween(10, 50_000).default(5000),
  /** For the solver. Null suits it to the number of nodes. */
  timeLimitS: optional(between(0, 86_400, "s")),
}).refine(
  ({ targetPct, count }) => (targetPct === null) !== (count === null),
  "must give either a target or a number of gateways, and not both",
);

export type PlacementOptions = z.output<typeof placementOptionsSchema>;
export type PlacementOptionsInput = z.input<typeof placementOptionsSchema>;
