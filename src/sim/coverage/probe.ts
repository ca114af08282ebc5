import type { z } from "zod";
import { formatInterval } from "../base/durations.ts";
import { formatLength, formatNumber, type UnitSystem } from "../base/units.ts";
import { counted } from "../base/words.ts";
import { linkBudget } from "../link/budget.ts";
import { newNodeSetup } from "../link/new-node.ts";
import { mountingOf } from "../plan/mounting.ts";
import type { Settings } from "../plan/plan.ts";
import { nodeSetupShape } from "../plan/schema/radios.ts";
import { record } from "../plan/schema/values.ts";
import type { LayerName } from "./layer-names.ts";

const { depthM, antenna, antennaHeightM, sf, txDbm, gainDbi, confirmed, intervalS, payloadBytes } =
  nodeSetupShape;
const probeShape = {
  depthM,
  antenna,
  antennaHeightM,
  sf,
  txDbm,
  gainDbi,
  confirmed,
  intervalS,
  payloadBytes,
};
export const probeSchema = record(probeShape);

/** The node that a coverage map supposes in every cell. A horizontal antenna is aimed at its best gateway. */
export type Probe = z.output<typeof probeSchema>;

const KEYS = Object.keys(probeShape) as (keyof Probe)[];

/** The node that the plan's tools place, which is the one that its map shows. */
export function usualProbe(plan: Parameters<typeof newNodeSetup>[0]): Probe {
  const setup = newNodeSetup(plan);
  return Object.fromEntries(KEYS.map((name) => [name, setup[name]])) as Probe;
}

/** What follows "a node": "0.3 m deep, flat". */
export function describeProbe(probe: Probe, layer: LayerName, units: UnitSystem = "metric"): string {
  const lie = probe.antenna === "horizontal" ? "flat" : "upright";
  if (layer === "depth") return `buried ${lie}`;
  if (mountingOf(probe) === "surface") return "at the surface";
  if (probe.antennaHeightM) return `on a ${formatLength(probe.antennaHeightM, "height", units)} post`;
  return `${formatLength(probe.depthM, "depth", units)} deep, ${lie}`;
}

/** All else of the node that a layer depends on: "20 dBm", "0 dBi", "SF7 to SF10", and so on. */
export function describeRadio(probe: Probe, settings: Settings): string[] {
  const { txDbm, sfs, highestSf } = linkBudget(settings, probe);
  return [
    `${formatNumber(txDbm, 1)} dBm`,
    `${formatNumber(probe.gainDbi, 1)} dBi`,
    sfs.length > 1 ? `SF${sfs[0]} to SF${highestSf}` : `SF${highestSf}`,
    probe.confirmed ? "confirmed" : "unconfirmed",
    `${counted(probe.payloadBytes, "byte")} every ${formatInterval(probe.intervalS)}`,
  ];
}
