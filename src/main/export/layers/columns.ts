import type { LengthKind } from "../../../sim/base/units.ts";

/** One attribute of an exported item. Keys are those of the plan and of `simulate --json`. */
export interface Column {
  key: string;
  /** For a spreadsheet. A length gets its unit added. */
  heading: string;
  type: "text" | "real" | "integer" | "boolean";
  /** How many are shown; the value itself is never rounded. */
  decimals?: number;
  length?: LengthKind;
}

const text = (key: string, heading: string): Column => ({ key, heading, type: "text" });
const flag = (key: string, heading: string): Column => ({ key, heading, type: "boolean" });
const integer = (key: string, heading: string): Column => ({ key, heading, type: "integer" });
const real = (key: string, heading: string, decimals?: number): Column => ({
  key,
  heading,
  type: "real",
  decimals,
});
const length = (key: string, heading: string, kind: LengthKind, decimals: number): Column => ({
  ...real(key, heading, decimals),
  length: kind,
});

const NAME = text("name", "Name");
const PLACE = [NAME, real("lat", "Latitude", 7), real("lon", "Longitude", 7)];
const MAST = length("mastM", "Mast", "height", 1);
const GAIN = real("gainDbi", "Gain (dBi)");
const POWER = real("txDbm", "Tx power (dBm)");
const SOIL = text("soil", "Soil");
export const KIND = text("kind", "Kind");

/** What was planned and what came of it are kept apart, so that an automatic `sf` is automatic when imported. */
export const NODE_COLUMNS = [
  ...PLACE,
  length("depthM", "Depth", "depth", 2),
  text("status", "Status"),
  real("marginDb", "Margin (dB)", 2),
  real("der", "DER", 3),
  real("delivered", "Delivered", 3),
  real("batteryYears", "Life (years)", 1),
  text("gateway", "Best gateway"),
  length("distanceM", "Distance", "distance", 0),
  integer("sfUsed", "SF used"),
  real("txUsedDbm", "Tx used (dBm)"),
  real("pathLossDb", "Path loss (dB)", 1),
  real("terrainDb", "Terrain loss (dB)", 1),
  flag("terrainGap", "Terrain gap"),
  text("simulatedIn", "Simulated in"),
  text("inField", "In field"),
  SOIL,
  text("antenna", "Antenna"),
  real("bearingDeg", "Bearing (deg)"),
  length("antennaHeightM", "Antenna height", "height", 2),
  text("sf", "SF"),
  POWER,
  GAIN,
  flag("confirmed", "Confirmed"),
  real("intervalS", "Interval (s)"),
  integer("payloadBytes", "Payload (bytes)"),
  text("device", "Device"),
  text("battery", "Battery"),
  text("devEui", "DevEUI"),
];

export const GATEWAY_COLUMNS = [
  ...PLACE,
  MAST,
  GAIN,
  real("cableLossDb", "Cable loss (dB)"),
  POWER,
  text("eui", "EUI"),
  real("cost", "Cost"),
  integer("nodesServed", "Nodes served"),
];

export const SITE_COLUMNS = [...PLACE, MAST, flag("serviced", "Serviced")];

export const FIELD_COLUMNS = [
  NAME,
  SOIL,
  length("cropHeightM", "Crop height", "height", 1),
  length("tillageDepthM", "Tillage depth", "depth", 2),
  real("areaHa", "Area (ha)", 2),
];

export const OBSTACLE_COLUMNS = [
  NAME,
  text("obstacleKind", "Obstacle kind"),
  length("heightM", "Height", "height", 1),
];

export const NO_GO_COLUMNS = [NAME];
