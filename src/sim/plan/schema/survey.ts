import { z } from "zod";
import {
  between,
  flag,
  MOISTURES,
  name,
  note,
  oneOf,
  optional,
  percent,
  position,
  record,
  wholeBetween,
} from "./values.ts";

export const SURVEY_STATES = ["planned", "tested", "installed"] as const;
export const MAX_FORMER_NAMES = 20;

/** How far a node has come on site. The node's own position and depth are the true ones once recorded. */
export const nodeSurveySchema = record({
  state: oneOf(SURVEY_STATES).default("planned"),
  note: note.default(""),
  /** It is one of the few that are buried and tested first. */
  pilot: flag.optional(),
  /** Names that it had in this scenario, oldest first, under which other scenarios still know its measurements. */
  formerNames: z.array(name).max(MAX_FORMER_NAMES).optional(),
  /** Where the plan had it before the surveyor moved it. */
  planned: optional(record({ ...position, depthM: between(0, 20, "m") })),
});

/** How far a gateway has come on site. */
export const gatewaySurveySchema = nodeSurveySchema.extend({
  planned: optional(record({ ...position, mastM: between(0.1, 500, "m") })),
});

const signalDbm = between(-200, 20, "dBm");
const powerDbm = between(-30, 40, "dBm");
const gainDbi = between(-40, 30, "dBi");

/** The sending radio as it stood during a survey. */
const senderSchema = record({
  ...position,
  depthM: between(0, 20, "m"),
  antenna: oneOf(["vertical", "horizontal"]).default("vertical"),
  bearingDeg: optional(between(0, 360, "degrees")),
  antennaHeightM: optional(between(0, 100, "m")),
  gainDbi: gainDbi.default(0),
  /** The node's setting, which counts when the measurement states no power. */
  txDbm: optional(powerDbm),
});

const receiverSchema = record({
  ...position,
  mastM: between(0.1, 500, "m"),
  gainDbi,
  cableLossDb: between(0, 40, "dB"),
  /** Of a sector antenna. */
  bearingDeg: between(0, 360, "degrees").optional(),
  beamWidthDeg: between(1, 360, "degrees").optional(),
});

/** What one survey found on one link at one radio setting, all its packets taken together. */
export const measurementSchema = record({
  /** The file or the day that it came from. */
  survey: name,
  /** A digest of the file's content, by which the same file is known under any name. */
  source: optional(z.string().max(64)),
  node: optional(name),
  gateway: name,
  /** Both ends as they were then, so that later edits do not rewrite the past. Null takes them from the plan. */
  at: optional(senderSchema),
  gatewayAt: optional(receiverSchema),
  heard: flag.default(true),
  /** Medians over the packets. `signalDbm` is the RSSI with the noise taken out. */
  rssiDbm: optional(between(-170, 20, "dBm")),
  snrDb: optional(between(-40, 40, "dB")),
  signalDbm: optional(signalDbm),
  sf: optional(wholeBetween(7, 12)),
  txDbm: optional(powerDbm),
  packets: wholeBetween(0, 1e9).default(1),
  /** Packets that are known to have been sent and not heard. */
  lost: wholeBetween(0, 1e9).default(0),
  /** The standard deviation of signal strength between packets. */
  spreadDb: optional(between(0, 100, "dB")),
  /** How wet the soil was. If nobody said, it is the plan's, and marked as assumed. */
  moisture: oneOf(MOISTURES),
  moistureAssumed: flag.default(false),
  /** The water content that the node itself reported. The link is then predicted at it. */
  vwcPct: optional(percent),
  /** Of the first and the last packet. */
  firstTime: optional(z.string().max(40)),
  time: optional(z.string().max(40)),
}).refine(({ heard, rssiDbm }) => !heard || rssiDbm !== null, "needs an rssiDbm, unless it was not heard");

/** The fit that gave the plan its extra loss and fading, for the report to cite. */
export const calibrationSchema = record({
  date: z.string().max(40),
  links: wholeBetween(1, 1e9),
  extraLossDb: between(-100, 200, "dB"),
  fadingDb: between(0, 30, "dB"),
  /** Both are null in a fit from before they were told apart, which was also made to the knife-edge terrain term. */
  siteDb: optional(between(0, 50, "dB")),
  placeDb: optional(between(0, 50, "dB")),
  /** With no correction at all. */
  rmseBeforeDb: between(0, 1000, "dB"),
  /** On links left out of the fit. */
  rmseAfterDb: between(0, 1000, "dB"),
  surveys: z.array(name).default([]),
  /** What the fit warned of, as sentences. */
  warnings: z.array(note).default([]),
});

export type Sender = z.output<typeof senderSchema>;
export type Receiver = z.output<typeof receiverSchema>;
export type NodeSurvey = z.output<typeof nodeSurveySchema>;
export type Measurement = z.output<typeof measurementSchema>;
