import { z } from "zod";
import { gatewaySurveySchema, nodeSurveySchema } from "./survey.ts";
import {
  between,
  eui,
  flag,
  money,
  name,
  oneOf,
  optional,
  percent,
  position,
  record,
  wholeBetween,
} from "./values.ts";

const powerDbm = between(-30, 40, "dBm");
const gainDbi = between(-40, 30, "dBi");

export const mastM = between(0.1, 500, "m");

export const gatewaySchema = record({
  name,
  ...position,
  mastM: mastM.default(6),
  gainDbi: gainDbi.default(3),
  cableLossDb: between(0, 40, "dB").default(0),
  /** Null means as much as the sub-band allows, but no more than 27 dBm EIRP. */
  txDbm: optional(powerDbm),
  /** A sector antenna's aim, clockwise from true north. Null is an antenna that hears all round. */
  bearingDeg: optional(between(0, 360, "degrees")),
  /** A sector antenna's width between its half-power points. */
  beamWidthDeg: between(1, 360, "degrees").default(120),
  /** The name of a model, from the catalogue or the plan's own. */
  model: optional(name),
  /** Null is mains at a marked site that has it, and solar elsewhere. */
  power: optional(oneOf(["mains", "solar"])),
  survey: optional(gatewaySurveySchema),
  eui: optional(eui),
  /** The whole installed cost. Null takes it from the plan's prices. */
  cost: optional(money),
});

/** All of a node but its name and place. */
export const nodeSetupShape = {
  depthM: between(0, 20, "m").default(0.3),
  /** Where it measures, if that is apart from the radio. It has no effect on the link. */
  probeDepthM: optional(between(0, 20, "m")),
  antenna: oneOf(["vertical", "horizontal"]).default("vertical"),
  /** A horizontal antenna's axis, clockwise from true north. Null aims it at the best gateway. */
  bearingDeg: optional(between(0, 360, "degrees")),
  /** An antenna this high above the ground, at the surface or on a post. Null or 0 leaves it buried with the node. */
  antennaHeightM: optional(between(0, 100, "m")),
  /** Null takes the soil of the zone, or else the field, that the node lies in. */
  soil: optional(name),
  sf: oneOf(["auto", 7, 8, 9, 10, 11, 12]).default("auto"),
  /** Null is 20 dBm, or the region's limit if that is lower. */
  txDbm: optional(powerDbm),
  gainDbi: gainDbi.default(0),
  confirmed: flag.default(false),
  intervalS: between(0.1, 31_622_400, "s").default(600),
  payloadBytes: wholeBetween(0, 255).default(10),
  /** Names of presets, built in or the plan's own. Null takes the default one. */
  device: optional(name),
  battery: optional(name),
};

export const nodeSetupSchema = record(nodeSetupShape);

export const nodeSchema = record({
  name,
  ...position,
  ...nodeSetupShape,
  /** A soil that its imported row named and the plan lacked. The import that brings that soil links it. */
  awaitedSoil: name.nullish(),
  /** A design leaves it as it is. */
  locked: flag.default(false),
  devEui: optional(eui),
  survey: optional(nodeSurveySchema),
});

/** Nodes at random places in a disc, evenly by area. Each run takes other places from the seed. */
export const scatterSchema = record({
  count: wholeBetween(0, 10_000_000),
  ...position,
  radiusM: between(0, 500_000, "m"),
  /** Null leaves `node.confirmed` in force for all of them. */
  confirmedPct: optional(percent),
  node: nodeSetupSchema.prefault({}),
});

export type Gateway = z.output<typeof gatewaySchema>;
export type PlanNode = z.output<typeof nodeSchema>;
export type NodeSetup = z.output<typeof nodeSetupSchema>;
export type Scatter = z.output<typeof scatterSchema>;
