import { fromDb } from "../base/numbers.ts";
import { mix32 } from "../base/random.ts";
import { gatewayGainDb } from "../link/budget.ts";
import { SPREADING_FACTORS } from "../lorawan/airtime.ts";
import { RETRY_DELAY_S, RX1_DELAY_S, RX2_DELAY_S, windowsEndS } from "../lorawan/class-a.ts";
import { radioPlan } from "../lorawan/radio-plan.ts";
import { gatewaySensitivityDbm } from "../lorawan/sensitivity.ts";
import type { Plan, Settings } from "../plan/plan.ts";
import {
  ACKS_IN_RX1,
  ACKS_IN_RX2,
  ACKS_NOT_SENT,
  AIRTIME_US,
  COLLISIONS,
  DELIVERED,
  DOWNLINKS,
  GATEWAY_COLUMNS,
  LOST_NO_ACK,
  NODE_COLUMNS,
} from "./counts.ts";
import { fade, FOR_DOWNLINK, FOR_RETRY, gatewayKeys, unit } from "./draws.ts";
import type { Fleet } from "./fleet.ts";
import type { Frame } from "./frame.ts";
import { EventHeap } from "./heap.ts";
import {
  AIRTIME_S,
  ARRIVED,
  BEST_GATEWAY,
  CHANNEL,
  CONFIRMED,
  FRAME_KEY,
  REALS,
  SF,
  SLOT,
  TX_MW,
  WHOLES,
} from "./node-rows.ts";
import { COLLIDED, OUT_OF_RANGE, RECEIVED, Receivers } from "./receivers.ts";
import { Senders } from "./senders.ts";
import { Server, type AckWindow } from "./server.ts";
import { Tracer, type TraceSetup } from "./trace.ts";

/** An event's id is its node, or for `ACK_END` its gateway, × 4 + its kind. */
const UPLINK_END = 0;
const RX1_OPENS = 1;
const RX2_OPENS = 2;
const ACK_END = 3;

export interface RunSetup {
  plan: Plan;
  fleet: Fleet;
  /** The run's index, counted from 0. */
  run: number;
  fading: Float64Array;
  trace?: TraceSetup;
}

/**
 * One run of the network: the event loop, and class A's exchange of uplink, windows and acknowledgement.
 * Its classes `declare` their fields: a field that starts as undefined has its type checked at every use.
 */
export class Run {
  /** The time of the latest event. Infinity when the run is over. */
  nowS = 0;
  declare readonly nodeCounts: Uint32Array;
  declare readonly gatewayCounts: Float64Array;
  declare private readonly fading: Float64Array;
  declare private readonly tracer: Tracer | undefined;
  declare private readonly reals: Float64Array;
  declare private readonly wholes: Int32Array;
  declare private readonly pathGain: Float64Array;
  declare private readonly senders: Senders;
  declare private readonly receivers: Receivers;
  declare private readonly server: Server;
  /** Exchanges under way. They are few, so this heap stays shallow however many nodes wait in the other. */
  declare private readonly events: EventHeap;
  declare private readonly gateways: number;
  declare private readonly gatewayGain: Float64Array;
  declare private readonly gatewayKey: Int32Array;
  declare private readonly airChannel: Uint8Array;
  declare private readonly windowsEndS: number;
  declare private readonly unconfirmedPauseS: number;

  constructor(setup: RunSetup) {
    const { plan, fleet } = setup;
    const { settings, gateways } = plan;
    const { bandwidthKHz } = settings;
    this.fading = setup.fading;
    this.reals = fleet.reals;
    this.wholes = fleet.wholes;
    this.pathGain = fleet.pathGain;
    this.gateways = gateways.length;
    this.nodeCounts = new Uint32Array(fleet.size * NODE_COLUMNS);
    this.gatewayCounts = new Float64Array(gateways.length * GATEWAY_COLUMNS);
    this.gatewayGain = Float64Array.from(gateways, (gateway) => fromDb(gatewayGainDb(gateway)));
    this.gatewayKey = gatewayKeys(settings.seed, gateways);
    this.airChannel = airChannels(settings);
    this.windowsEndS = windowsEndS(settings);
    // LoRaSim's traffic has no receive windows to wait for.
    this.unconfirmedPauseS = settings.arrivals === "exponential" ? 0 : this.windowsEndS;
    this.events = new EventHeap(fleet.size);
    this.senders = new Senders(settings, fleet, setup.run, this.nodeCounts);
    this.receivers = new Receivers({
      rule: settings.collisions,
      gateways: gateways.length,
      channels: this.airChannel.length,
      bandwidthKHz,
      sensitivityDbm: SPREADING_FACTORS.map((sf) => gatewaySensitivityDbm(settings, { sf, bandwidthKHz })),
    });
    this.server = new Server(plan, fleet, this.receivers);
    this.tracer = setup.trace && new Tracer(setup.trace, { plan, run: setup.run, fleet });
  }

  /** Handles up to `limit` events. */
  advance(limit: number): void {
    for (let handled = 0; handled < limit && this.nowS < Infinity; handled++) this.handleNext();
  }

  private handleNext(): void {
    const { events, senders, server } = this;
    const startS = senders.queue.nextS;
    if (startS < events.nextS) {
      this.nowS = startS;
      return this.startUplink(senders.queue.pop());
    }
    this.nowS = events.nextS;
    if (events.size === 0) return;
    const event = events.pop();
    const subject = event >> 2;
    const kind = event & 3;
    if (kind === UPLINK_END) this.endUplink(subject);
    else if (kind === ACK_END) this.endAck(subject);
    else this.openWindow(subject, kind === RX1_OPENS ? this.rx1Of(subject) : server.rx2);
  }

  private startUplink(node: number): void {
    const { reals, wholes, receivers, gateways, nowS } = this;
    const channel = this.senders.send(node, nowS);
    const key = wholes[node * WHOLES + FRAME_KEY];
    const txMw = reals[node * REALS + TX_MW];
    const frame = receivers.open();
    wholes[node * WHOLES + SLOT] = frame.slot;
    frame.channel = this.airChannel[channel];
    frame.sf = wholes[node * WHOLES + SF];
    frame.startS = nowS;
    frame.endS = nowS + reals[node * REALS + AIRTIME_S];
    for (let gateway = 0; gateway < gateways; gateway++)
      frame.copies[gateway].powerMw =
        txMw *
        this.pathGain[node * gateways + gateway] *
        this.gatewayGain[gateway] *
        fade(this.fading, key ^ this.gatewayKey[gateway]);
    receivers.begin(frame);
    this.events.push(frame.endS, node * 4 + UPLINK_END);
  }

  /** The node's latest uplink. */
  private frameOf(node: number): Frame {
    return this.receivers.frames[this.wholes[node * WHOLES + SLOT]];
  }

  private endUplink(node: number): void {
    const { wholes, receivers, senders, gateways, nodeCounts, nowS } = this;
    const frame = this.frameOf(node);
    const copies = receivers.finish(frame);
    for (let gateway = 0; gateway < gateways; gateway++)
      this.gatewayCounts[gateway * GATEWAY_COLUMNS + frame.copies[gateway].fate]++;
    const fate = gateways > 0 ? frame.copies[wholes[node * WHOLES + BEST_GATEWAY]].fate : OUT_OF_RANGE;
    if (fate === COLLIDED) nodeCounts[node * NODE_COLUMNS + COLLISIONS]++;
    this.tracer?.uplink(node, frame, copies, fate);

    if (!wholes[node * WHOLES + CONFIRMED]) {
      nodeCounts[node * NODE_COLUMNS + (copies > 0 ? DELIVERED : fate)]++;
      receivers.release(frame);
      senders.queueNextReading(node, nowS + this.unconfirmedPauseS);
    } else if (copies > 0) {
      if (!wholes[node * WHOLES + ARRIVED]) nodeCounts[node * NODE_COLUMNS + DELIVERED]++;
      wholes[node * WHOLES + ARRIVED] = 1;
      this.events.push(nowS + RX1_DELAY_S, node * 4 + RX1_OPENS);
    } else this.failAttempt(node, fate);
  }

  private rx1Of(node: number): AckWindow {
    const { wholes } = this;
    return this.server.rx1(wholes[node * WHOLES + CHANNEL], wholes[node * WHOLES + SF]);
  }

  private openWindow(node: number, window: AckWindow): void {
    const { wholes, gatewayCounts, nowS } = this;
    const gateway = this.server.freeGateway(this.frameOf(node), window, nowS);
    if (gateway >= 0) {
      const key = wholes[node * WHOLES + FRAME_KEY] ^ this.gatewayKey[gateway] ^ FOR_DOWNLINK;
      const ack = this.server.transmit(gateway, node, window, nowS, fade(this.fading, key));
      gatewayCounts[gateway * GATEWAY_COLUMNS + DOWNLINKS]++;
      gatewayCounts[gateway * GATEWAY_COLUMNS + AIRTIME_US] += Math.round(window.airtimeS * 1e6);
      this.events.push(ack.endS, gateway * 4 + ACK_END);
    } else if (window.number === 1) {
      this.events.push(nowS + (RX2_DELAY_S - RX1_DELAY_S), node * 4 + RX2_OPENS);
    } else {
      gatewayCounts[wholes[node * WHOLES + BEST_GATEWAY] * GATEWAY_COLUMNS + ACKS_NOT_SENT]++;
      this.failAttempt(node, LOST_NO_ACK);
    }
  }

  private endAck(gateway: number): void {
    const ack = this.server.downlinks[gateway];
    const { node, window } = ack;
    const fate = this.server.finish(gateway);
    this.tracer?.ack(node, gateway, ack, fate);
    if (fate !== RECEIVED) return this.failAttempt(node, LOST_NO_ACK);
    this.nodeCounts[node * NODE_COLUMNS + (window.number === 1 ? ACKS_IN_RX1 : ACKS_IN_RX2)]++;
    this.receivers.release(this.frameOf(node));
    this.senders.queueNextReading(node, this.nowS);
  }

  /** A confirmed uplink got no acknowledgement: try again, or give the reading up as lost to `cause`. */
  private failAttempt(node: number, cause: number): void {
    const { wholes, senders, nowS } = this;
    const frame = this.frameOf(node);
    const { endS } = frame;
    this.receivers.release(frame);
    const { min, max } = RETRY_DELAY_S;
    const retryS =
      endS + RX2_DELAY_S + min + (max - min) * unit(mix32(wholes[node * WHOLES + FRAME_KEY] ^ FOR_RETRY));
    if (senders.queueRetry(node, Math.max(retryS, nowS))) return;
    this.nodeCounts[node * NODE_COLUMNS + cause]++;
    senders.queueNextReading(node, Math.max(endS + this.windowsEndS, nowS));
  }
}

/** Maps each channel to the first that it collides with. As in LoRaSim, 125 kHz channels collide within 30 kHz. */
function airChannels(settings: Settings): Uint8Array {
  const { channels } = radioPlan(settings);
  const apartMHz = (0.03 * settings.bandwidthKHz) / 125 + 1e-9;
  return Uint8Array.from(channels, ({ frequencyMHz }) =>
    channels.findIndex((other) => Math.abs(other.frequencyMHz - frequencyMHz) <= apartMHz),
  );
}
