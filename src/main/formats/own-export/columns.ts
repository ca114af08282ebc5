// The columns of Loamlink's own exports, which the exporters write and the field pack's importer reads back.
import { lengthUnit, type LengthKind, type UnitSystem } from "../../../sim/base/units.ts";
import { SURVEY_STATES } from "../../../sim/plan/schema/survey.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";

export type Value = string | number | boolean | null;

/** One attribute of an exported item. Keys are those of the plan and of `simulate --json`. */
export interface Column {
  key: string;
  /** For a spreadsheet. A length gets its unit added. */
  heading: string;
  type: "text" | "real" | "integer" | "boolean";
  /** How many are shown; the value itself is never rounded. */
  decimals?: number;
  length?: LengthKind;
  /** It follows from the plan, and an import ignores it. */
  derived?: boolean;
  /** The installer fills it in. All else is read-only in a field pack's form. */
  onSite?: boolean;
  /** Only a field pack has it. */
  packOnly?: boolean;
  choices?: readonly string[];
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
const derived = (...columns: Column[]) => columns.map((column) => ({ ...column, derived: true }));
const onSite = (...columns: Column[]) => columns.map((column) => ({ ...column, onSite: true }));
const packOnly = (...columns: Column[]) => columns.map((column) => ({ ...column, packOnly: true }));

export const headingOf = ({ heading, length: kind }: Column, units: UnitSystem) =>
  kind ? `${heading} (${lengthUnit(kind, units).symbol})` : heading;

const NAME = text("name", "Name");
const PLACE = [NAME, real("lat", "Latitude", 7), real("lon", "Longitude", 7)];
const MAST = length("mastM", "Mast", "height", 1);
const GAIN = real("gainDbi", "Gain (dBi)");
const POWER = real("txDbm", "Tx power (dBm)");
const BEARING = real("bearingDeg", "Bearing (deg)");
const SOIL = text("soil", "Soil");
const STATE = { ...text("state", "State"), choices: SURVEY_STATES };
const NOTE = text("note", "Note");
export const KIND = text("kind", "Kind");
/** The row's values when it was exported, by which an import tells what was edited since, and where. */
export const BASELINE: Column = { ...text("asExported", "As exported"), packOnly: true };

/** A test reading. A pack leaves them empty. */
export const READING_COLUMNS: Column[] = packOnly(
  ...onSite(
    real("rssi", "RSSI (dBm)"),
    real("snr", "SNR (dB)"),
    { ...text("heard", "Heard"), choices: ["yes", "no"] },
    text("testGateway", "Test gateway"),
    { ...integer("testSf", "Test SF"), choices: ["7", "8", "9", "10", "11", "12"] },
    real("testTxDbm", "Test power (dBm)"),
    { ...text("moisture", "Soil that day"), choices: MOISTURES },
  ),
);

/** What was planned and what came of it are kept apart, so that an automatic `sf` is automatic when imported. */
const NODE_COLUMNS = [
  ...PLACE,
  length("depthM", "Depth", "depth", 2),
  ...derived(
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
  ),
  SOIL,
  text("antenna", "Antenna"),
  BEARING,
  length("antennaHeightM", "Antenna height", "height", 2),
  text("sf", "SF"),
  POWER,
  GAIN,
  flag("confirmed", "Confirmed"),
  real("intervalS", "Interval (s)"),
  integer("payloadBytes", "Payload (bytes)"),
  text("device", "Device"),
  text("battery", "Battery"),
  ...onSite(text("devEui", "DevEUI"), STATE, ...packOnly(length("trueDepthM", "True depth", "depth", 2))),
  ...READING_COLUMNS,
  ...onSite(NOTE),
  length("probeDepthM", "Probe depth", "depth", 2),
  flag("locked", "Locked"),
  flag("pilot", "Pilot"),
  ...derived(
    text("mounting", "Mounting"),
    real("headroomDb", "Headroom (dB)", 0),
    real("chance", "Chance", 2),
    text("tested", "Tested"),
    text("inZone", "In zone"),
    text("soilUsed", "Soil used"),
  ),
];

const GATEWAY_COLUMNS = [
  ...PLACE,
  MAST,
  GAIN,
  real("cableLossDb", "Cable loss (dB)"),
  POWER,
  ...onSite(text("eui", "EUI")),
  real("cost", "Cost"),
  ...derived(integer("nodesServed", "Nodes served")),
  ...onSite(STATE, ...packOnly(length("trueMastM", "True mast", "height", 1)), NOTE),
  text("model", "Model"),
  text("power", "Supply"),
  BEARING,
  real("beamWidthDeg", "Beam width (deg)"),
];

/** By the plan's lists. `kind` is what a row's own column says, and `importer` what reads such rows. */
export const LAYERS = {
  nodes: { kind: "node", title: "Nodes", importer: "nodes", columns: NODE_COLUMNS },
  gateways: { kind: "gateway", title: "Gateways", importer: "gateways", columns: GATEWAY_COLUMNS },
  sites: {
    kind: "site",
    title: "Sites",
    importer: "sites",
    columns: [...PLACE, MAST, flag("serviced", "Serviced")],
  },
  fields: {
    kind: "field",
    title: "Fields",
    importer: "fields",
    columns: [
      NAME,
      SOIL,
      length("cropHeightM", "Crop height", "height", 1),
      length("tillageDepthM", "Tillage depth", "depth", 2),
      ...derived(real("areaHa", "Area (ha)", 2)),
      flag("postsAllowed", "Posts allowed"),
    ],
  },
  zones: { kind: "zone", title: "Soil zones", importer: "zones", columns: [NAME, SOIL] },
  obstacles: {
    kind: "obstacle",
    title: "Obstacles",
    importer: "obstacles",
    columns: [NAME, text("obstacleKind", "Obstacle kind"), length("heightM", "Height", "height", 1)],
  },
  noGoAreas: { kind: "no-go area", title: "No-go areas", importer: "no-go", columns: [NAME] },
} as const satisfies Record<string, { kind: string; title: string; importer: string; columns: Column[] }>;

export type LayerName = keyof typeof LAYERS;
export const LAYER_NAMES = Object.keys(LAYERS) as LayerName[];

export const columnsOf = (list: LayerName): readonly Column[] => LAYERS[list].columns;
