import type { z } from "zod";
import { formatLength, type UnitSystem } from "../base/units.ts";
import type { Plan } from "../plan/plan.ts";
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
const MAX_NODES_COUNTED = 2000;

/** The commonest setup among the plan's nodes, or that of a new node. */
export function usualProbe(plan: Pick<Plan, "nodes" | "scatter">): Probe {
  const setups = [
    ...plan.nodes.slice(0, MAX_NODES_COUNTED).map((node) => ({ node, count: 1 })),
    ...plan.scatter,
  ];
  const counts = new Map<string, number>();
  let usual = { node: probeSchema.parse({}), count: 0 };
  for (const { node, count } of setups) {
    const key = KEYS.map((name) => node[name]).join();
    counts.set(key, (counts.get(key) ?? 0) + count);
    if (counts.get(key)! > usual.count) usual = { node, count: counts.get(key)! };
  }
  return Object.fromEntries(KEYS.map((name) => [name, usual.node[name]])) as Probe;
}

/** What follows "a node": "0.3 m deep, horizontal". */
export function describeProbe(probe: Probe, layer: LayerName, units: UnitSystem = "metric"): string {
  if (layer === "depth") return `buried, ${probe.antenna}`;
  if (probe.antennaHeightM) return `raised ${formatLength(probe.antennaHeightM, "height", units)}`;
  return `${formatLength(probe.depthM, "depth", units)} deep${probe.antenna === "horizontal" ? ", horizontal" : ""}`;
}
