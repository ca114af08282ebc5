import { DAY_MS } from "../../base/dates.ts";
import type { Progress } from "../../base/errors.ts";
import { median, sumOf } from "../../base/statistics.ts";
import { FrameCount, type FrameList } from "./frames.ts";
import { UNNAMED_RECEIVER, type Device, type SortedLogs } from "./logs.ts";
import type { Uplink, Heard } from "./merge.ts";
import { findOutages, type Witness } from "./outages.ts";
import type { Criteria, Verdict } from "./result.ts";
import { countUpTo, intersectSpans, mergeTimes, timeOutsideMs, type Span } from "./spans.ts";

const MAX_TIMELINE_DAYS = 400;
/** A node relies on the gateways that hear at least this share of what its best one does. */
const MAIN_GATEWAY_SHARE = 0.8;

/** When a node was heard, and how many of its frames arrived. */
export interface NodeActivity {
  frames: FrameCount;
  /** NaN if the logs do not show them. */
  intervalMs: number;
  lastHeardMs: number;
  /** Since it was last heard, and its longest silence before that, both without the outages that ended. */
  idleMs: number;
  maxSilenceMs: number;
  /** The receivers that it relies on, and whether they were still out at the end of the period. */
  receivers: number[];
  isCutOff: boolean;
  /** The share of its uplinks that only gateways outside the plan heard. */
  strangersShare: number;
}

export interface Activity {
  /** By name, for the nodes that the logs hold. */
  nodes: Map<string, NodeActivity>;
  /** For each of the logs' receivers. */
  receivers: { outages: Span[]; devices: number }[];
  firstDay: number;
  days: number;
}

/** What is kept of a device's uplinks until the outages are known. */
interface Track extends FrameList {
  device: Device;
  intervalMs: number;
  /** All its uplinks' times, and those that each receiver heard, in the period or not. */
  allMs: number[];
  /** How many in the period came only through gateways outside the plan. */
  throughStrangers: number;
  witnesses: Map<number, Witness>;
}

interface ActivityOptions {
  logged: Span | null;
  period: Span | null;
  /** Gets each node's uplinks in the period, while they are in memory. */
  inspect?(device: Device, uplinks: Uplink[]): void;
  progress?: Progress;
}

export function readActivity(
  sorted: SortedLogs,
  { logged, period, inspect, progress }: ActivityOptions,
): Activity {
  const isStranger = ({ receiver }: Heard) =>
    receiver !== UNNAMED_RECEIVER && !sorted.receivers[receiver].gateway;
  const tracks = sorted.devices.map((device, i): Track => {
    progress?.(i / sorted.devices.length);
    const uplinks = sorted.uplinksOf(device);
    // An uplink with no time of its own is placed just beside a neighbour.
    const inPeriod = uplinks.filter(
      ({ orderMs }) => !period || !(orderMs < period.fromMs - 0.5 || orderMs > period.toMs + 0.5),
    );
    if (device.node) inspect?.(device, inPeriod);
    const measuredMs = measureIntervalMs(uplinks);
    const timed = uplinks.filter(({ orderMs }) => !Number.isNaN(orderMs));
    const intervalMs = measuredMs || 1000 * (device.node?.intervalS ?? 3600);
    return {
      device,
      intervalMs: measuredMs,
      timesMs: Float64Array.from(inPeriod.map(({ orderMs }) => orderMs)),
      counters: Float64Array.from(inPeriod.map(({ counter }) => counter)),
      allMs: timed.map(({ orderMs }) => orderMs),
      throughStrangers: inPeriod.filter(({ heard }) => heard.every(isStranger)).length,
      witnesses: listWitnesses(timed, intervalMs, sorted.likelyReceiver(device)),
    };
  });

  const witnesses = sorted.receivers.map((): Witness[] => []);
  for (const track of tracks)
    for (const [receiver, witness] of track.witnesses) witnesses[receiver].push(witness);
  const receivers = witnesses.map((own) => ({
    outages: logged ? findOutages(own, logged) : [],
    devices: own.filter(({ heardMs }) => heardMs.length > 1).length,
  }));

  const lastDay = period ? Math.floor(period.toMs / DAY_MS) : 0;
  const days = period ? Math.min(MAX_TIMELINE_DAYS, lastDay - Math.floor(period.fromMs / DAY_MS) + 1) : 0;
  const activity: Activity = { nodes: new Map(), receivers, firstDay: lastDay + 1 - days, days };
  for (const [node, own] of Map.groupBy(tracks, ({ device }) => device.node))
    if (node) activity.nodes.set(node.name, sumUpNode(own, sorted, activity, { logged, period }));
  return activity;
}

/** The median time from one frame to the next. NaN if no two have times. */
function measureIntervalMs(uplinks: readonly Uplink[]): number {
  const intervalsMs: number[] = [];
  for (let i = 1; i < uplinks.length; i++) {
    const step = uplinks[i].counter - uplinks[i - 1].counter;
    const intervalMs = (uplinks[i].timeMs - uplinks[i - 1].timeMs) / (Number.isNaN(step) ? 1 : step);
    if (intervalMs > 0 && intervalMs < Infinity) intervalsMs.push(intervalMs);
  }
  return median(intervalsMs);
}

function listWitnesses(uplinks: readonly Uplink[], intervalMs: number, likely: number): Map<number, Witness> {
  const witnesses = new Map<number, Witness>();
  for (const { orderMs, counter, heard } of uplinks)
    for (const each of heard) {
      const receiver = each.receiver === UNNAMED_RECEIVER ? likely : each.receiver;
      const witness = witnesses.get(receiver);
      if (witness) witness.heardMs.push(orderMs);
      else witnesses.set(receiver, { heardMs: [orderMs], intervalMs, priorMs: counter * intervalMs });
    }
  return witnesses;
}

/** The plan's gateways go before strangers'. Each is judged by the time in which it was on. */
function findMainReceivers(
  { witnesses, allMs }: Track,
  sorted: SortedLogs,
  { receivers }: Activity,
): number[] {
  const shares = [...witnesses].map(([receiver, { heardMs }]) => {
    const inOutages = receivers[receiver].outages.reduce(
      (count, { fromMs, toMs }) => count + countUpTo(allMs, toMs - 1) - countUpTo(allMs, fromMs),
      0,
    );
    return { receiver, share: heardMs.length / Math.max(1, allMs.length - inOutages) };
  });
  const ours = shares.filter(({ receiver }) => sorted.receivers[receiver].gateway);
  const candidates = ours.length > 0 ? ours : shares;
  const best = candidates.reduce((most, { share }) => Math.max(most, share), 0);
  return candidates.filter(({ share }) => share >= MAIN_GATEWAY_SHARE * best).map(({ receiver }) => receiver);
}

function sumUpNode(
  tracks: Track[],
  sorted: SortedLogs,
  activity: Activity,
  { logged, period }: ActivityOptions,
): NodeActivity {
  const frames = new FrameCount(activity.firstDay, activity.days);
  let [receivers, outages]: [number[], Span[]] = [[], []];
  // The radio that was heard last speaks for the node.
  const inOrder = tracks.toSorted((a, b) => (a.allMs.at(-1) ?? 0) - (b.allMs.at(-1) ?? 0));
  for (const track of inOrder) {
    receivers = findMainReceivers(track, sorted, activity);
    const each = receivers.map((receiver) => activity.receivers[receiver].outages);
    outages = each.length > 0 ? each.reduce(intersectSpans) : [];
    frames.add(track, outages);
  }

  const allMs = mergeTimes(tracks.map((track) => track.timesMs));
  const timesMs = allMs.subarray(0, countUpTo(allMs, Infinity));
  const lastHeardMs = timesMs.at(-1) ?? NaN;
  const endMs = Math.min(period?.toMs ?? NaN, logged?.toMs ?? NaN);
  const ended = outages.filter(({ toMs }) => toMs < endMs);
  let maxSilenceMs = 0;
  for (const [i, timeMs] of timesMs.entries()) {
    const sinceMs = timesMs[i - 1] ?? period!.fromMs;
    if (timeMs - sinceMs > maxSilenceMs)
      maxSilenceMs = Math.max(maxSilenceMs, timeOutsideMs(ended, sinceMs, timeMs));
  }
  return {
    frames,
    intervalMs: inOrder.at(-1)!.intervalMs,
    lastHeardMs,
    idleMs: timeOutsideMs(ended, lastHeardMs, period?.toMs ?? NaN),
    maxSilenceMs,
    receivers,
    strangersShare: sumOf(tracks, (track) => track.throughStrangers) / Math.max(1, allMs.length),
    isCutOff: outages.some(
      ({ fromMs, toMs }) => fromMs < endMs && toMs >= endMs && !(fromMs - lastHeardMs > DAY_MS),
    ),
  };
}

/** How long a node may go unheard. `plannedS` stands in where the logs show no interval. */
export function allowedSilenceMs(node: NodeActivity, plannedS: number, criteria: Criteria): number {
  const intervalMs = node.intervalMs || 1000 * plannedS;
  return Math.max(3_600_000 * criteria.silentAfterH, criteria.silentAfterIntervals * intervalMs);
}

/** The verdict that follows from the frames alone, or null if they are in order. */
export function judgeFrames(
  node: NodeActivity | undefined,
  plannedS: number,
  criteria: Criteria,
): Exclude<Verdict, "pass" | "weak"> | null {
  if (!node?.frames.received) return "neverHeard";
  if (node.idleMs > allowedSilenceMs(node, plannedS, criteria)) return "silent";
  return (node.frames.delivery ?? 1) < criteria.minDelivery ? "lossy" : null;
}
