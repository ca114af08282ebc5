import { sum } from "../../../sim/base/statistics.ts";
import { counted } from "../../../sim/base/words.ts";
import { applyChanges } from "../../../sim/plan/changes.ts";
import type { Measurement, PlanNode } from "../../../sim/plan/plan.ts";
import { logAssets } from "../../../sim/plan/project.ts";
import type { LoggedRadio, UplinkLog } from "../../../sim/plan/uplink-log.ts";
import { receiverOf, senderOf } from "../../../sim/survey/ends.ts";
import { summariseLinks } from "../../../sim/survey/health/links.ts";
import { ONE_OF_SEVERAL, UNNAMED, type LogContent } from "../../../sim/survey/health/log-builder.ts";
import { SortedLogs } from "../../../sim/survey/health/logs.ts";
import { SAME_TIME_MS, type Uplink } from "../../../sim/survey/health/merge.ts";
import type { UplinkDataset } from "../../formats/uplinks/uplink.ts";
import { timeIn } from "../../formats/uplinks/values.ts";
import type { ImportContext } from "../importer.ts";
import { noteSeveralGateways, takeOnlyGateway } from "./gateway-column.ts";
import type { PlanMatching } from "./matching.ts";
import { readPayloads } from "./payloads.ts";
import type { Summary } from "./tally.ts";

export interface MatchedLog extends LogContent {
  uplinks: number;
  /** The plan's nodes that it holds uplinks of. */
  nodes: PlanNode[];
}

/** A log with each radio marked with what it is taken for, and its payloads read. */
export function matchLog(dataset: UplinkDataset, matching: PlanMatching, context: ImportContext): MatchedLog {
  const { columns } = dataset.log;
  const gateways = nameGateways(dataset.log, context);
  const mark = (radio: LoggedRadio, item?: Pick<PlanNode, "name" | "lat" | "lon">): LoggedRadio =>
    item ? { ...radio, takenFor: { name: item.name, lat: item.lat, lon: item.lon } } : radio;
  const nodes = dataset.log.devices.map((radio) => matching.nodes.find(radio, 0));
  readPayloads(dataset, nodes, context);
  return {
    devices: dataset.log.devices.map((radio, i) => mark(radio, nodes[i])),
    gateways: gateways.map((radio) => mark(radio, matching.gateways.find(radio, 0))),
    columns,
    uplinks: columns.continues.length - sum(columns.continues),
    nodes: [...new Set(nodes)].filter((node) => node !== undefined),
  };
}

/** The log's gateways, with the plan's only one for the levels that name none. */
function nameGateways({ gateways, columns }: LogContent, context: ImportContext): LoggedRadio[] {
  const count = (code: number) =>
    columns.gateway.reduce((rows, each, row) => rows + Number(each === code && columns.rssiDbm[row] < 0), 0);
  noteSeveralGateways(count(ONE_OF_SEVERAL), context);
  const unnamed = count(UNNAMED);
  if (unnamed === 0) return gateways;
  if (context.plan.gateways.length !== 1 || gateways.length > 0) {
    context.note(
      "",
      `${counted(unnamed, "packet names", "packets name")} no gateway, and cannot calibrate the plan.`,
    );
    return gateways;
  }
  for (const [row, code] of columns.gateway.entries()) if (code === UNNAMED) columns.gateway[row] = 0;
  return [{ name: takeOnlyGateway(context).name, eui: null }];
}

/** What a log adds to the earlier ones. It also counts the packets that match nothing. */
export function summariseLog(
  log: MatchedLog,
  earlier: UplinkLog[],
  matching: PlanMatching,
  context: ImportContext,
) {
  const plan = applyChanges(context.plan, [
    ...matching.nodes.recordEuis(),
    ...matching.gateways.recordEuis(),
  ]);
  const sorted = new SortedLogs(plan, [...earlier, log]);
  const own = sorted.devices.filter(({ entries }) => entries.some(([index]) => index === earlier.length));
  const older = new OlderSurveys(context);
  const summaries: Summary[] = [];
  const heardBy = new Int32Array(sorted.receivers.length);
  let added = 0;
  for (const [i, device] of own.entries()) {
    context.progress(i / own.length);
    const uplinks = sorted.uplinksOf(device);
    added += uplinks.filter((uplink) => uplink.log === earlier.length).length;
    const { node } = device;
    for (const { heard } of uplinks) for (const { receiver } of heard) heardBy[receiver]++;
    if (!node) {
      matching.nodes.find(device.identity, uplinks.length);
      continue;
    }
    older.tickOff(node.name, uplinks);
    for (const { receiver, ...packets } of summariseLinks(uplinks, earlier.length)) {
      const { gateway } = sorted.receivers[receiver];
      if (!gateway) continue;
      const ends = {
        node: node.name,
        at: senderOf(node),
        gateway: gateway.name,
        gatewayAt: receiverOf(gateway),
      };
      summaries.push({ ...packets, ...ends, txDbm: null, moisture: null });
    }
  }
  for (const receiver of new Set(sorted.receiverIndexes.at(-1)))
    if (!sorted.receivers[receiver].gateway)
      matching.gateways.find(sorted.receivers[receiver].identity, heardBy[receiver]);
  const whose = earlier.length > 0 ? "the log repeats, or the project already has" : "the log repeats";
  if (added < log.uplinks)
    context.note("", `Skipped ${counted(log.uplinks - added, "uplink")} that ${whose}.`);
  return { summaries, added, superseded: older.covered() };
}

/** Surveys that were stored without their uplinks. One whose packets a log holds again gives way to it. */
class OlderSurveys {
  readonly #measurements: Measurement[];
  readonly #byNode: Map<string | null, Measurement[]>;
  readonly #found = new Set<Measurement>();

  constructor({ project }: ImportContext) {
    const digests = new Set(logAssets(project).map(({ digest }) => digest));
    this.#measurements = project.measurements.filter(({ source }) => source && !digests.has(source));
    this.#byNode = Map.groupBy(this.#measurements, ({ node }) => node);
  }

  /** A measurement is found when the node sent an uplink at its time, and enough before it. */
  tickOff(node: string, uplinks: Uplink[]): void {
    for (const measurement of this.#byNode.get(node) ?? []) {
      const lastMs = timeIn(measurement.time) ?? NaN;
      const at = uplinks.findLastIndex(({ timeMs }) => Math.abs(timeMs - lastMs) <= SAME_TIME_MS);
      // A log's events were once counted one by one, and a server gives up to two for an uplink.
      if (at >= 0 && 2 * (at + 1) >= measurement.packets) this.#found.add(measurement);
    }
  }

  covered(): string[] {
    return [...Map.groupBy(this.#measurements, ({ survey }) => survey)]
      .filter(([, own]) => own.every((each) => this.#found.has(each)))
      .map(([survey]) => survey);
  }
}
