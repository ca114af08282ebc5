import { radioPlan } from "../lorawan/radio-plan.ts";
import type { Plan } from "../plan/plan.ts";
import type { Fleet } from "./fleet.ts";
import type { Frame } from "./frame.ts";
import { ATTEMPT, BEST_GATEWAY, CHANNEL, READING, SF, WHOLES } from "./node-rows.ts";
import { FATES, RECEIVED } from "./receivers.ts";
import type { Downlink } from "./server.ts";

/** One frame and its fate. Frames are reported as they end. */
export interface TracedFrame {
  /** Runs, readings and attempts count from 1. */
  run: number;
  kind: "uplink" | "ackRx1" | "ackRx2";
  node: string;
  reading: number;
  attempt: number;
  startS: number;
  endS: number;
  frequencyMHz: number;
  sf: number;
  bandwidthKHz: number;
  /** The gateway that received an uplink loudest, or the node's best one if none did. */
  gateway: string | null;
  /** At that gateway, or for an acknowledgement at the node. */
  rssiDbm: number | null;
  /** How many receivers got it. */
  copies: number;
  fate: (typeof FATES)[number];
}

export type Trace = (frame: TracedFrame) => void;

/** Null for no power at all, which has no value in dBm. */
function toDbm(powerMw: number): number | null {
  return powerMw > 0 ? 10 * Math.log10(powerMw) : null;
}

export interface TraceSetup {
  report: Trace;
  nodeNames: string[];
}

interface Watched {
  plan: Plan;
  run: number;
  fleet: Fleet;
}

/** Turns a run's arrays into a `TracedFrame` as each frame ends. */
export class Tracer {
  private readonly setup: TraceSetup;
  private readonly watched: Watched;

  constructor(setup: TraceSetup, watched: Watched) {
    this.setup = setup;
    this.watched = watched;
  }

  uplink(node: number, frame: Frame, copies: number, fateAtBest: number): void {
    const { plan, fleet } = this.watched;
    let gateway = fleet.wholes[node * WHOLES + BEST_GATEWAY];
    for (const [i, { fate, powerMw }] of frame.copies.entries()) {
      const loudest = frame.copies[gateway];
      if (fate === RECEIVED && (loudest.fate !== RECEIVED || powerMw > loudest.powerMw)) gateway = i;
    }
    this.setup.report({
      kind: "uplink",
      startS: frame.startS,
      endS: frame.endS,
      frequencyMHz: radioPlan(plan.settings).channels[fleet.wholes[node * WHOLES + CHANNEL]].frequencyMHz,
      sf: fleet.wholes[node * WHOLES + SF],
      bandwidthKHz: plan.settings.bandwidthKHz,
      gateway: plan.gateways[gateway]?.name ?? null,
      rssiDbm: gateway < 0 ? null : toDbm(frame.copies[gateway].powerMw),
      copies,
      fate: FATES[copies > 0 ? RECEIVED : fateAtBest],
      ...this.exchangeOf(node),
    });
  }

  ack(node: number, gateway: number, { window, startS, endS, powerMw }: Downlink, fate: number): void {
    this.setup.report({
      kind: window.number === 1 ? "ackRx1" : "ackRx2",
      startS,
      endS,
      frequencyMHz: window.frequencyMHz,
      sf: window.sf,
      bandwidthKHz: window.bandwidthKHz,
      gateway: this.watched.plan.gateways[gateway].name,
      rssiDbm: toDbm(powerMw),
      copies: Number(fate === RECEIVED),
      fate: FATES[fate],
      ...this.exchangeOf(node),
    });
  }

  private exchangeOf(node: number) {
    const { run, fleet } = this.watched;
    return {
      run: run + 1,
      node: this.setup.nodeNames[node],
      reading: fleet.wholes[node * WHOLES + READING] + 1,
      attempt: fleet.wholes[node * WHOLES + ATTEMPT],
    };
  }
}
