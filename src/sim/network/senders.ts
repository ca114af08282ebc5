import { mix32 } from "../base/random.ts";
import { MAX_ATTEMPTS } from "../lorawan/class-a.ts";
import { radioPlan } from "../lorawan/radio-plan.ts";
import type { Settings } from "../plan/plan.ts";
import { Calendar } from "./calendar.ts";
import { LOST_NOT_SENT, NODE_COLUMNS, READINGS, UPLINKS } from "./counts.ts";
import { FOR_CHANNEL, FOR_GAP, frameKey, unit } from "./draws.ts";
import type { Fleet } from "./fleet.ts";
import {
  AIRTIME_S,
  ARRIVED,
  ATTEMPT,
  CHANNEL,
  DUE_S,
  FRAME_KEY,
  HIGH_KEY,
  INTERVAL_S,
  LOW_KEY,
  READING,
  REALS,
  WHOLES,
} from "./node-rows.ts";

/** The rows of this many nodes stay in the processor's cache by themselves. */
const NODES_IN_CACHE = 3000;

/**
 * When each node sends, and on which channel: its readings, its retries and its duty cycle. Nothing outside a
 * node affects it while it waits, so its next uplink is known, and queued, as soon as the last is settled.
 */
export class Senders {
  /** Nodes by the start of their next uplink. */
  declare readonly queue: Calendar;
  declare private readonly reals: Float64Array;
  declare private readonly wholes: Int32Array;
  /** When each node may next use each uplink sub-band, indexed by node × sub-bands + sub-band. */
  declare private readonly opensS: Float64Array;
  declare private readonly subBandOf: Uint8Array;
  /** Each sub-band's off time per second on air. */
  declare private readonly offRatio: Float64Array;
  declare private readonly openChannels: Uint8Array;
  declare private readonly counts: Uint32Array;
  declare private readonly durationS: number;
  declare private readonly jittered: boolean;
  declare private readonly exponential: boolean;
  declare private readonly runKey: number;
  declare private readonly pathGain: Float64Array;
  declare private readonly gateways: number;
  private readonly fetched = new Float64Array(1);

  constructor(settings: Settings, fleet: Fleet, run: number, counts: Uint32Array) {
    const { channels, subBands } = radioPlan(settings);
    const used = [...new Set(channels.map(({ subBand }) => subBand))];
    this.subBandOf = Uint8Array.from(channels, ({ subBand }) => used.indexOf(subBand));
    this.offRatio = Float64Array.from(used, (subBand) => 1 / subBands[subBand].dutyCycle - 1);
    this.openChannels = new Uint8Array(channels.length);
    this.reals = fleet.reals;
    this.wholes = fleet.wholes;
    let readingsPerS = 0;
    for (let node = 0; node < fleet.size; node++) readingsPerS += 1 / this.reals[node * REALS + INTERVAL_S];
    this.queue = new Calendar(fleet.size, readingsPerS, fleet.size > NODES_IN_CACHE ? this : undefined);
    this.pathGain = fleet.pathGain;
    this.gateways = fleet.pathGain.length / Math.max(1, fleet.size);
    this.opensS = new Float64Array(fleet.size * used.length);
    this.counts = counts;
    this.durationS = settings.durationH * 3600;
    this.jittered = settings.arrivals === "jittered";
    this.exponential = settings.arrivals === "exponential";
    this.runKey = mix32(run);
    for (let node = 0; node < fleet.size; node++) {
      this.wholes[node * WHOLES + READING] = -1;
      if (this.exponential) this.drawGap(node, 0, this.keyOf(node, 0, 0));
      else this.drawDue(node);
      this.queueNextReading(node, 0);
    }
  }

  /** Reads a node's rows into the processor's cache all at once, so that its uplink waits for none of them. */
  comingUp(node: number): void {
    const { reals, wholes, counts } = this;
    this.fetched[0] =
      reals[node * REALS] +
      wholes[node * WHOLES] +
      wholes[node * WHOLES + WHOLES - 1] +
      counts[node * NODE_COLUMNS] +
      counts[node * NODE_COLUMNS + UPLINKS] +
      this.opensS[node * this.offRatio.length] +
      this.pathGain[node * this.gateways];
  }

  /** Starts the node's queued uplink: draws its channel, and closes that sub-band. Returns the channel. */
  send(node: number, nowS: number): number {
    const { reals, wholes, subBandOf, opensS, openChannels } = this;
    const attempt = ++wholes[node * WHOLES + ATTEMPT];
    const key = this.keyOf(node, wholes[node * WHOLES + READING], attempt);
    wholes[node * WHOLES + FRAME_KEY] = key;
    const draw = unit(mix32(key ^ FOR_CHANNEL));
    const row = node * this.offRatio.length;
    let channel = (draw * subBandOf.length) | 0;
    if (this.offRatio.length > 1) {
      let open = 0;
      for (let i = 0; i < subBandOf.length; i++)
        if (opensS[row + subBandOf[i]] <= nowS) openChannels[open++] = i;
      channel = openChannels[(draw * open) | 0];
    }
    const airtimeS = reals[node * REALS + AIRTIME_S];
    opensS[row + subBandOf[channel]] = nowS + airtimeS + airtimeS * this.offRatio[subBandOf[channel]];
    if (this.exponential) this.drawGap(node, nowS + airtimeS, key);
    this.counts[node * NODE_COLUMNS + UPLINKS]++;
    return (wholes[node * WHOLES + CHANNEL] = channel);
  }

  /** Queues another attempt, unless they are used up or a new reading comes first. Returns whether it did. */
  queueRetry(node: number, earliestS: number): boolean {
    const startS = Math.max(earliestS, this.firstOpenS(node));
    if (this.wholes[node * WHOLES + ATTEMPT] >= MAX_ATTEMPTS || this.reals[node * REALS + DUE_S] <= startS)
      return false;
    this.queue.push(startS, node);
    return true;
  }

  /** Queues the node's next reading, if it has one. Those that a newer one overtakes are never sent. */
  queueNextReading(node: number, earliestS: number): void {
    const { reals, wholes, counts } = this;
    if (reals[node * REALS + DUE_S] === Infinity) return;
    const startS = Math.max(reals[node * REALS + DUE_S], earliestS, this.firstOpenS(node));
    for (;;) {
      counts[node * NODE_COLUMNS + READINGS]++;
      wholes[node * WHOLES + READING]++;
      if (this.exponential) break;
      this.drawDue(node);
      if (reals[node * REALS + DUE_S] >= startS) break;
      counts[node * NODE_COLUMNS + LOST_NOT_SENT]++;
    }
    wholes[node * WHOLES + ATTEMPT] = 0;
    wholes[node * WHOLES + ARRIVED] = 0;
    this.queue.push(startS, node);
  }

  private keyOf(node: number, reading: number, attempt: number): number {
    const { wholes } = this;
    return frameKey(
      wholes[node * WHOLES + LOW_KEY],
      wholes[node * WHOLES + HIGH_KEY] ^ this.runKey,
      reading,
      attempt,
    );
  }

  private drawDue(node: number): void {
    const { reals } = this;
    const reading = this.wholes[node * WHOLES + READING] + 1;
    const phase = unit(this.keyOf(node, this.jittered ? reading : 0, 0));
    const dueS = (reading + phase) * reals[node * REALS + INTERVAL_S];
    reals[node * REALS + DUE_S] = dueS < this.durationS ? dueS : Infinity;
  }

  private drawGap(node: number, fromS: number, key: number): void {
    const { reals } = this;
    const dueS = fromS - Math.log(unit(mix32(key ^ FOR_GAP))) * reals[node * REALS + INTERVAL_S];
    reals[node * REALS + DUE_S] = dueS < this.durationS ? dueS : Infinity;
  }

  private firstOpenS(node: number): number {
    const subBands = this.offRatio.length;
    let firstS = this.opensS[node * subBands];
    for (let i = 1; i < subBands; i++) firstS = Math.min(firstS, this.opensS[node * subBands + i]);
    return firstS;
  }
}
