import { RAD_PER_DEG } from "../../geo/angles.ts";
import type { Gateway, Plan, PlanNode } from "../../plan/plan.ts";
import type { Change } from "../../plan/project-changes.ts";
import type { Project } from "../../plan/project.ts";
import type { UplinkColumns, UplinksAsset, Identity } from "../../plan/uplink-log.ts";
import { reviseMeasurements } from "../surveys.ts";
import type { LogContent } from "./log-builder.ts";
import { gatewayMatcher, nodeMatcher } from "./matcher.ts";
import { addHeard, mergeUplinks, type Uplink } from "./merge.ts";

/** A gateway that the logs name, with the plan's gateway that it is. */
export interface Receiver {
  identity: Identity;
  gateway?: Gateway;
}

/** The receiver of the receptions whose gateway a log does not name. */
export const UNNAMED_RECEIVER = 0;

/** One radio in the logs. A node whose radio was replaced has several, each with a counter of its own. */
export interface Device {
  identity: Identity;
  node?: PlanNode;
  /** Each log's index, and the device's index in that log. */
  entries: [log: number, device: number][];
}

/** Logs sorted onto a plan's nodes and gateways. */
export class SortedLogs {
  readonly devices: Device[];
  /** The unnamed one, the plan's gateways, and then the strangers. */
  readonly receivers: Receiver[] = [{ identity: { name: "unnamed", eui: null } }];
  readonly #gateways: readonly Gateway[];
  readonly #logs: readonly LogContent[];
  /** For each log, the receiver of each of its gateways. */
  readonly receiverIndexes: number[][];
  #firstRows: number[][][] | undefined;

  constructor(plan: Plan, logs: readonly LogContent[]) {
    this.#logs = logs;
    this.devices = groupDevices(plan, logs);
    const gateways = gatewayMatcher(plan);
    this.#gateways = plan.gateways;
    const indexes = new Map<Gateway | string, number>();
    for (const gateway of plan.gateways)
      indexes.set(gateway, this.receivers.push({ identity: gateway, gateway }) - 1);
    this.receiverIndexes = logs.map((log) =>
      log.gateways.map((radio) => {
        const gateway = gateways.find(radio);
        const key = gateway ?? radio.eui ?? radio.name!;
        if (!indexes.has(key)) indexes.set(key, this.receivers.push({ identity: radio, gateway }) - 1);
        return indexes.get(key)!;
      }),
    );
  }

  nearestGateway({ lat, lon }: PlanNode): Gateway | undefined {
    const scale = Math.cos(lat * RAD_PER_DEG);
    const apart = (gateway: Gateway) => Math.hypot(gateway.lat - lat, scale * (gateway.lon - lon));
    return this.#gateways.reduce(
      (best, each) => (apart(each) < apart(best) ? each : best),
      this.#gateways[0],
    );
  }

  /** Who is taken to have heard a device, in the search for outages, where the log does not say. */
  likelyReceiver({ node }: Device): number {
    const gateway = node && this.nearestGateway(node);
    return gateway ? 1 + this.#gateways.indexOf(gateway) : UNNAMED_RECEIVER;
  }

  /** In the order of their sending, each once. They are made anew at each call, so that few are in memory. */
  uplinksOf({ entries }: Device): Uplink[] {
    const firstRows = (this.#firstRows ??= this.#logs.map(listFirstRows));
    const lists = [...Map.groupBy(entries, ([log]) => log)].map(([log, own]) => {
      const rows = own.flatMap(([, device]) => firstRows[log][device]);
      if (own.length > 1) rows.sort((a, b) => a - b);
      return rows.map((row) => readUplink(this.#logs[log].columns, row, log, this.receiverIndexes[log]));
    });
    return mergeUplinks(lists.filter((list) => list.length > 0));
  }
}

function groupDevices(plan: Plan, logs: readonly LogContent[]): Device[] {
  const nodes = nodeMatcher(plan);
  const all = logs.flatMap(({ devices }, log) =>
    devices.map((radio, index) => ({ radio, node: nodes.find(radio), log, index })),
  );
  return [...Map.groupBy(all, ({ node, radio }) => node ?? radio.eui ?? radio.name).values()].flatMap(
    (own) => {
      const usualEui = own.findLast(({ radio }) => radio.eui)?.radio.eui;
      return [...Map.groupBy(own, ({ radio }) => radio.eui ?? usualEui).values()].map((same) => ({
        identity: same.at(-1)!.radio,
        node: same[0].node,
        entries: same.map(({ log, index }): [number, number] => [log, index]),
      }));
    },
  );
}

/** For each device, the row at which each of its uplinks starts. */
function listFirstRows({ devices, columns: { device, continues } }: LogContent): number[][] {
  const rows = devices.map((): number[] => []);
  for (let row = 0; row < device.length; row++) if (!continues[row]) rows[device[row]].push(row);
  return rows;
}

/** Undoes the rounding to 32 bits, so that 5.8 dB reads as it was logged. */
const restore = (value: number) => Math.round(value * 1000) / 1000;

function readUplink(columns: UplinkColumns, first: number, log: number, receivers: number[]): Uplink {
  const uplink: Uplink = {
    timeMs: columns.timeMs[first],
    orderMs: columns.timeMs[first],
    counter: columns.counter[first],
    sf: columns.sf[first],
    vwcPct: restore(columns.vwcPct[first]),
    batteryV: restore(columns.batteryV[first]),
    batteryPct: restore(columns.batteryPct[first]),
    log,
    heard: [],
  };
  for (let row = first; row === first || columns.continues[row]; row++) {
    const gateway = columns.gateway[row];
    const receiver = gateway < 0 ? UNNAMED_RECEIVER : receivers[gateway];
    addHeard(uplink, {
      receiver,
      rssiDbm: restore(columns.rssiDbm[row]),
      snrDb: restore(columns.snrDb[row]),
      log,
    });
  }
  return uplink;
}

/** Removes a log, and the measurements that were drawn from it. */
export function removeLog({ measurements }: Project, { id, digest }: UplinksAsset): Change[] {
  return [
    ...reviseMeasurements(measurements, (each) => (each.source === digest ? null : each)),
    { kind: "removeAsset", id },
  ];
}
