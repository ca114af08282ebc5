import { formatChance, formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { STATUS_COLOURS } from "../../../sim/display/status.ts";
import type { NodeStatus } from "../../../sim/link/status.ts";
import type { ExportItem, Kind } from "./layers.ts";

/** A node is drawn by its status, and anything else by its kind. */
export type LookName = Kind | NodeStatus;

export interface Look {
  colour: string;
  /** For a point. Status shows in the shape as well as in the colour. */
  shape?: "circle" | "triangle" | "cross" | "star" | "square";
}

export const LOOKS: Record<LookName, Look> = {
  reliable: { colour: STATUS_COLOURS.reliable, shape: "circle" },
  marginal: { colour: STATUS_COLOURS.marginal, shape: "triangle" },
  failing: { colour: STATUS_COLOURS.failing, shape: "cross" },
  node: { colour: "#999999", shape: "circle" },
  gateway: { colour: "#cc79a7", shape: "star" },
  site: { colour: "#999999", shape: "square" },
  field: { colour: "#c9b200" },
  zone: { colour: "#a6761d" },
  obstacle: { colour: "#009e73" },
  "no-go area": { colour: "#666666" },
};

export const AREA_OPACITY = 0.15;

/** A node that was not heard where it stands looks failing, whatever was predicted. */
export const lookNameOf = ({ values }: ExportItem) =>
  (values.tested === "notHeard" ? "failing" : (values.status ?? values.kind)) as LookName;

/** What an installer needs at the spot, shortest first: a handheld shows about 30 characters. */
export function describeItem({ values }: ExportItem, units: UnitSystem): string[] {
  const { depthM, probeDepthM, mastM, antenna, bearingDeg, antennaHeightM } = values;
  const { status, tested, simulatedIn, headroomDb, chance, der, gateway } = values;
  const length = (metres: unknown, kind: "depth" | "height") => formatLength(Number(metres), kind, units);
  const lines = [
    depthM != null && `Depth ${length(depthM, "depth")}`,
    probeDepthM != null && `Probe ${length(probeDepthM, "depth")} deep`,
    mastM != null && `Mast ${length(mastM, "height")}`,
    antenna === "horizontal" &&
      `Antenna horizontal, ${bearingDeg === null ? "aimed at the gateway" : `along ${formatNumber(Number(bearingDeg))}°`}`,
    antennaHeightM && `Antenna ${length(antennaHeightM, "height")} above ground`,
    tested === "notHeard" && "Not heard when tested",
    status && `Predicted ${status} in ${simulatedIn}`,
    gateway && `Headroom ${formatMargin(headroomDb as number | null)} dB to ${gateway}`,
    status && `Chance ${formatChance(Number(chance))}`,
    status && `DER ${formatDer(der as number | null)}`,
  ];
  return lines.filter((line): line is string => typeof line === "string");
}
