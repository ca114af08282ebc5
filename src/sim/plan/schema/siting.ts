import { z } from "zod";
import { mastM } from "./radios.ts";
import { boundary, flag, money, name, optional, position, record } from "./values.ts";

/** A place where a gateway may stand: a barn, a pole, a pivot. */
export const markedSiteSchema = record({
  name,
  ...position,
  /** The antenna height that the structure gives. Null needs a mast. */
  mastM: optional(mastM),
  /** Whether it has power and backhaul. */
  serviced: flag.default(true),
});

/** Land where no gateway may stand. */
export const noGoAreaSchema = record({ name, boundary });

/** In the user's own currency. */
export const pricesSchema = record({
  currency: z.string().max(10).default(""),
  node: money.default(150),
  gateway: money.default(600),
  masts: z
    .array(record({ mastM, cost: money }))
    .min(1)
    .max(10)
    .default([
      { mastM: 3, cost: 100 },
      { mastM: 6, cost: 250 },
      { mastM: 10, cost: 700 },
    ]),
  /** What each adds to one node. */
  post: money.default(60),
  flatAntenna: money.default(10),
  /** Added for a site without power or backhaul. */
  unservicedSite: money.default(500),
});

export type MarkedSite = z.output<typeof markedSiteSchema>;
export type Prices = z.output<typeof pricesSchema>;
