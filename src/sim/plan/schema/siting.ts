import { z } from "zod";
import { mastM } from "./radios.ts";
import { boundary, flag, money, mustBe, name, oneOf, optional, percent, position, record } from "./values.ts";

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

/** The prices that a plan starts with. They are made up, and are marked wherever they are shown. */
export const SAMPLE_PRICES = {
  node: 150,
  gateway: 600,
  post: 60,
  flatAntenna: 10,
  unservicedSite: 500,
  backhaulPerYear: 120,
  serverPerYear: 240,
  battery: 15,
};
export type SampleKey = keyof typeof SAMPLE_PRICES;

export const SAMPLE_MASTS = [
  { mastM: 3, cost: 100 },
  { mastM: 6, cost: 250 },
  { mastM: 10, cost: 700 },
];
export const MAX_MASTS = 10;

const modelPrices = z
  .array(record({ name, cost: money }), mustBe("a list"))
  .max(1000)
  .default([]);

function isLocale(tag: string): boolean {
  try {
    return Intl.NumberFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** In the user's own currency, before tax. */
export const pricesSchema = record({
  /** An ISO 4217 code, a symbol, or any word. */
  currency: z.string().max(10).default(""),
  /** Whose way of writing amounts to follow. Null is that of the currency's own country. */
  locale: optional(z.string().refine(isLocale, mustBe("a language tag such as de-DE"))),
  /** For a device or a gateway model that has no price of its own. */
  node: money.default(SAMPLE_PRICES.node),
  gateway: money.default(SAMPLE_PRICES.gateway),
  devices: modelPrices,
  gatewayModels: modelPrices,
  /** A mast without `sample` is one while it costs what a sample does. */
  masts: z
    .array(record({ mastM, cost: money, sample: flag.optional() }))
    .min(1)
    .max(MAX_MASTS)
    .default(SAMPLE_MASTS),
  /** What each adds to one node. */
  post: money.default(SAMPLE_PRICES.post),
  flatAntenna: money.default(SAMPLE_PRICES.flatAntenna),
  /** Added to a gateway. */
  sectorAntenna: money.default(0),
  /** Solar power and backhaul, for a gateway at a site that lacks them. */
  unservicedSite: money.default(SAMPLE_PRICES.unservicedSite),
  /** In place of that, for a gateway on the mains. Null is the same price. */
  mainsConnection: optional(money),
  /** Labour, for installing one of each. */
  nodeLabour: money.default(0),
  postLabour: money.default(0),
  gatewayLabour: money.default(0),
  /** For each gateway. */
  backhaulPerYear: money.default(SAMPLE_PRICES.backhaulPerYear),
  serverPerYear: money.default(SAMPLE_PRICES.serverPerYear),
  /** For changing one node's battery. */
  battery: money.default(SAMPLE_PRICES.battery),
  taxName: name.default("Tax"),
  taxPct: percent.default(0),
  /** Prices that are the user's own even where they equal the sample. */
  confirmed: z.array(oneOf(Object.keys(SAMPLE_PRICES) as SampleKey[])).default([]),
});

export type MarkedSite = z.output<typeof markedSiteSchema>;
export type Prices = z.output<typeof pricesSchema>;
