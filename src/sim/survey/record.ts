import { InputError } from "../base/errors.ts";
import { course } from "../geo/geodesy.ts";
import type { PlanChange } from "../plan/changes.ts";
import type { Gateway, Measurement, Plan, PlanNode } from "../plan/plan.ts";
import type { Change } from "../plan/project-changes.ts";
import type { NodeSurvey, Receiver, Sender } from "../plan/schema/survey.ts";
import { eui, type Moisture } from "../plan/schema/values.ts";
import { validate } from "../plan/validate.ts";
import { isUnchanged, receiverOf, senderOf } from "./ends.ts";
import { parseDeviceLabel } from "./label.ts";
import { measuredItemFinder, sharedNameOf } from "./names.ts";
import { Packets } from "./packets.ts";
import { reviseMeasurements } from "./surveys.ts";

export type TruePlace = Partial<Pick<PlanNode, "lat" | "lon" | "depthM">>;
export type TrueMast = Partial<Pick<Gateway, "lat" | "lon" | "mastM">>;
type Noted = Partial<Pick<NodeSurvey, "state" | "note" | "pilot">>;

/** A longer move is more likely the wrong node, or a mistyped position, than a better spot. */
const MAX_USUAL_MOVE_M = 100;
/** A radio found deeper than this, and than twice what was planned, was more likely measured in another unit. */
const MAX_USUAL_DEPTH_M = 1.5;

const UNVISITED = { state: "planned", note: "", planned: null } as const;

export const surveyOf = <Item extends PlanNode | Gateway>(item: Item) =>
  (item.survey ?? UNVISITED) as NonNullable<Item["survey"]>;

export function noteOnNodes(nodes: readonly PlanNode[], values: Noted): PlanChange {
  const items = nodes.map((node) => ({ name: node.name, survey: { ...surveyOf(node), ...values } }));
  return { kind: "updateEach", list: "nodes", items };
}

export function noteOnGateway(gateway: Gateway, values: Noted): PlanChange {
  return {
    kind: "updateEach",
    list: "gateways",
    items: [{ name: gateway.name, survey: { ...surveyOf(gateway), ...values } }],
  };
}

/** A gateway with its true position or mast. The first such move keeps where the plan had it. */
export function placeGateway(gateway: Gateway, place: TrueMast): Gateway {
  const { lat, lon, mastM } = gateway;
  return {
    ...gateway,
    ...place,
    survey: { ...surveyOf(gateway), planned: gateway.survey?.planned ?? { lat, lon, mastM } },
  };
}

/** A node with its true position or depth. The first such move keeps where the plan had it. */
export function placeNode(node: PlanNode, place: TruePlace): PlanNode {
  const { lat, lon, depthM } = node;
  return {
    ...node,
    ...place,
    survey: { ...surveyOf(node), planned: node.survey?.planned ?? { lat, lon, depthM } },
  };
}

/**
 * Whether a true position or depth corrects the plan, so that it held for the node's readings too. That is so
 * the first time that each is recorded. After that, the node was moved.
 */
function isCorrection(item: PlanNode | Gateway, place: TruePlace | TrueMast): boolean {
  const planned = item.survey?.planned;
  return !planned || Object.keys(place).every((key) => Reflect.get(planned, key) === Reflect.get(item, key));
}

/** Carries the measurements that were stored with a planned position, depth or mast over to the true one. */
export function correctMeasurements(
  plan: Plan,
  measurements: readonly Measurement[],
  list: "nodes" | "gateways",
  places: ReadonlyMap<string, TruePlace | TrueMast>,
): Change[] {
  const find = measuredItemFinder<PlanNode | Gateway>(plan[list]);
  const [nameKey, endKey] =
    list === "nodes" ? (["node", "at"] as const) : (["gateway", "gatewayAt"] as const);
  const placeOf = (end: Sender | Receiver | PlanNode | Gateway) => ({
    lat: end.lat,
    lon: end.lon,
    heightM: "mastM" in end ? end.mastM : -end.depthM,
  });
  return reviseMeasurements(measurements, (each) => {
    const end = each[endKey];
    const item = find(each[nameKey], end);
    const place = item && places.get(item.name);
    if (!place || !end || !isCorrection(item, place)) return each;
    // A reading that was made where it says, such as a walk test's, keeps its own place.
    return isUnchanged(placeOf(end), placeOf(item)) ? { ...each, [endKey]: { ...end, ...place } } : each;
  });
}

/** Gives a node or a gateway its true place, and corrects its measurements. */
export function recordPlace(
  plan: Plan,
  measurements: readonly Measurement[],
  item: PlanNode | Gateway,
  place: TruePlace | TrueMast,
): Change[] {
  const change =
    "depthM" in item
      ? ({ kind: "updateEach", list: "nodes", items: [placeNode(item, place)] } satisfies PlanChange)
      : ({ kind: "updateEach", list: "gateways", items: [placeGateway(item, place)] } satisfies PlanChange);
  return [change, ...correctMeasurements(plan, measurements, change.list, new Map([[item.name, place]]))];
}

/** What is so far from the plan that the user should be asked first. */
export function doubtAbout(
  item: PlanNode | Gateway,
  place: TruePlace,
): { movedM: number } | { depthM: number } | null {
  const movedM = course(item, { ...item, ...place }).distanceM;
  if (movedM > MAX_USUAL_MOVE_M) return { movedM };
  const { depthM = 0 } = place;
  return "depthM" in item && depthM > Math.max(MAX_USUAL_DEPTH_M, 2 * item.depthM) ? { depthM } : null;
}

/** The DevEUI in a typed or scanned text. Refuses one that another node has. */
export function readDevEui(nodes: readonly PlanNode[], name: string, text: string): string {
  const { devEui } = parseDeviceLabel(text);
  const owner = nodes.find((node) => node.devEui === devEui && node.name !== name);
  if (owner) throw new InputError(`${devEui} is already the DevEUI of ${owner.name}.`);
  return devEui;
}

export function readGatewayEui(gateways: readonly Gateway[], name: string, text: string): string {
  const value = validate(eui, text, "A gateway's EUI");
  const owner = gateways.find((gateway) => gateway.eui === value && gateway.name !== name);
  if (owner) throw new InputError(`${value} is already the EUI of ${owner.name}.`);
  return value;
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

/** A test reading of a node as it now stands. */
export function measurementOf(node: PlanNode, gateway: Gateway, reading: Reading) {
  const { rssiDbm, snrDb, ...conditions } = reading;
  const packets = new Packets();
  if (rssiDbm === null) packets.lost++;
  else packets.add(rssiDbm, snrDb);
  return {
    survey: `Test readings ${reading.time.slice(0, 10)}`,
    node: sharedNameOf(node),
    gateway: sharedNameOf(gateway),
    at: senderOf(node),
    gatewayAt: receiverOf(gateway),
    ...packets.summary(),
    ...conditions,
  };
}

/** Stores a test reading, and marks a planned node as tested. */
export function recordReading(node: PlanNode, gateway: Gateway, reading: Reading): Change[] {
  const tested = surveyOf(node).state === "planned" ? [noteOnNodes([node], { state: "tested" })] : [];
  return [...tested, { kind: "spliceMeasurements", insert: [measurementOf(node, gateway, reading)] }];
}
