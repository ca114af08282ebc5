import { z } from "zod";
import { between, flag, MOISTURES, oneOf, optional, percent, record, wholeBetween } from "./values.ts";

export const REGION_NAMES = ["US915", "AU915", "EU868", "AS923", "IN865", "KR920", "CN470", "EU433"] as const;

/** At 125 kHz, from SF7 upward. Spreading factors past its end keep the chip's figures. */
const sensitivities = z
  .array(between(-170, -60, "dBm"))
  .min(1)
  .max(6);

export const settingsSchema = record({
  region: oneOf(REGION_NAMES).default("US915"),
  /** Replaces the region's uplink channels. */
  channelsMHz: optional(
    z
      .array(between(100, 3000, "MHz"))
      .min(1, "needs at least one channel")
      .max(96),
  ),
  bandwidthKHz: oneOf([125, 250, 500]).default(125),
  codingRate: oneOf(["4/5", "4/6", "4/7", "4/8"]).default("4/5"),
  /** The highest spreading factor that `sf: "auto"` may choose. Null leaves it to the region. */
  maxSf: optional(wholeBetween(7, 12)),
  gatewayChip: oneOf(["SX1301", "SX1302"]).default("SX1301"),
  nodeChip: oneOf(["SX1262", "SX1276"]).default("SX1262"),
  gatewaySensitivityDbm: optional(sensitivities),
  nodeSensitivityDbm: optional(sensitivities),
  linkModel: oneOf(["halfspace", "lws", "logdistance"]).default("halfspace"),
  /** The defaults are free space at 1 m near 900 MHz, and a usual rural exponent. */
  logDistance: record({
    lossAt1mDb: between(-100, 300, "dB").default(31.7),
    exponent: between(0, 10).default(2.7),
  }).prefault({}),
  dielectric: oneOf(["mironov", "peplinski"]).default("mironov"),
  moisture: oneOf(MOISTURES).default("wet"),
  collisions: oneOf(["energy", "lorasim", "aloha"]).default("energy"),
  arrivals: oneOf(["jittered", "periodic", "exponential"]).default("jittered"),
  /** Null follows the region's rules; 100 is no limit. */
  dutyCyclePct: optional(between(0.001, 100, "%")),
  /** Null follows the region's usual rule. */
  dwellLimit: optional(flag),
  /** For studies: replaces the frequency at which losses are computed. */
  frequencyMHz: optional(between(30, 30_000, "MHz")),
  /** For studies: replaces the water content of every soil. */
  vwcPct: optional(percent),
  fadingDb: between(0, 30, "dB").default(3),
  extraLossDb: between(-100, 200, "dB").default(0),
  requiredMarginDb: between(0, 100, "dB").default(10),
  /** Standard deviations of the model's lasting errors: that of the whole site, and that of each node's place. */
  siteDb: between(0, 50, "dB").default(8),
  placeDb: between(0, 50, "dB").default(6),
  /** The most that terrain may add to a signal. Null works it out from the relief, and 0 counts on no gain. */
  terrainGainLimitDb: optional(between(0, 1000, "dB")),
  /** Nodes whose battery lasts less than this are flagged. */
  targetLifeYears: between(0, 50, "years").default(5),
  durationH: between(0.001, 1_000_000, "h").default(24),
  runs: wholeBetween(1, 100_000).default(1),
  seed: wholeBetween(0, 2 ** 32 - 1).default(1),
});

export type Settings = z.output<typeof settingsSchema>;
export type RegionName = (typeof REGION_NAMES)[number];
