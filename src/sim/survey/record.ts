import type { PlanChange } from "../plan/changes.ts";
import type { Gateway, PlanNode } from "../plan/plan.ts";
import type { Change } from "../plan/project-changes.ts";
import type { NodeSurvey } from "../plan/schema/survey.ts";
import type { Moisture } from "../plan/schema/values.ts";
import { receiverOf, senderOf } from "./ends.ts";
import { Packets } from "./packets.ts";

export const surveyOf = (node: PlanNode): NodeSurvey =>
  node.survey ?? { state: "planned", note: "", planned: null };

export function noteOnNodes(nodes: readonly PlanNode[], values: Partial<NodeSurvey>): PlanChange {
  const items = nodes.map((node) => ({ name: node.name, survey: { ...surveyOf(node), ...values } }));
  return { kind: "updateEach", list: "nodes", items };
}

/** Gives a node its true position or depth. The first such move keeps where the plan had it. */
export function recordPlace(
  node: PlanNode,
  place: Partial<Pick<PlanNode, "lat" | "lon" | "depthM">>,
): PlanChange {
  const { lat, lon, depthM } = node;
  const survey = { ...surveyOf(node), planned: node.survey?.planned ?? { lat, lon, depthM } };
  return { kind: "update", list: "nodes", names: [node.name], values: { ...place, survey } };
}

export interface Reading {
  /** Null if the gateway did not hear it. */
  rssiDbm: number | null;
  snrDb: number | null;
  sf: number | null;
  txDbm: number | null;
  moisture: Moisture;
  /** Local time in ISO 8601. Each day's readings make one survey. */
  time: string;
}

/** Stores a test reading, and marks a planned node as tested. */
export function recordReading(node: PlanNode, gateway: Gateway, reading: Reading): Change[] {
  const { rssiDbm, snrDb, ...conditions } = reading;
  const packets = new Packets();
  if (rssiDbm === null) packets.lost++;
  else packets.add(rssiDbm, snrDb);
  const measurement = {
    survey: `Test readings ${reading.time.slice(0, 10)}`,
    node: node.name,
    gateway: gateway.name,
    at: senderOf(node),
    gatewayAt: receiverOf(gateway),
    ...packets.summary(),
    ...conditions,
  };
  const tested = surveyOf(node).state === "planned" ? [noteOnNodes([node], { state: "tested" })] : [];
  return [...tested, { kind: "spliceMeasurements", insert: [measurement] }];
}
