import { fromDb } from "../base/numbers.ts";
import type { Settings } from "../plan/plan.ts";
import { Frame, Listener, SFS, type Copy } from "./frame.ts";

/** What becomes of a frame at one gateway. The first two hold a demodulator. */
export const RECEIVED = 0;
export const COLLIDED = 1;
export const BUSY = 2;
export const OUT_OF_RANGE = 3;
export const FATES = ["received", "collision", "gatewayBusy", "range"] as const;

export const DEMODULATORS = 8;
/** How much stronger than a frame of its own SF a frame must be to survive it. */
export const CAPTURE_RATIO = fromDb(6);
/** LoRaSim lets a frame lose this much of its preamble unharmed. */
export const SPARE_PREAMBLE_SYMBOLS = 3;

/**
 * The signal-to-interference ratio that a frame needs, in dB: a row for its SF, a column for the
 * interferer's, both from SF7. These are the co-channel rejection figures of ns-3's lorawan module.
 */
export const REJECTION_DB = [
  [6, -16, -18, -19, -19, -20],
  [-24, 6, -20, -22, -22, -22],
  [-27, -27, 6, -23, -25, -25],
  [-30, -30, -30, 6, -26, -28],
  [-33, -33, -33, -33, 6, -29],
  [-36, -36, -36, -36, -36, 6],
];
/** The rejection matrix as ratios: the interfering energy that a frame survives per unit of its own. */
const BEARABLE = Float64Array.from(REJECTION_DB.flat(), (db) => fromDb(-db));

export interface ReceiverSetup {
  rule: Settings["collisions"];
  gateways: number;
  channels: number;
  bandwidthKHz: number;
  /** The gateways' sensitivity, from SF7 upward. */
  sensitivityDbm: readonly number[];
}

/**
 * All the gateways' receivers: which uplinks they hear, and which destroy one another.
 * `open` a frame, fill it in with each copy's power, `begin`, `finish`, read the copies' fates, `release`.
 * Frames are reused, so memory follows the number in the air, not the simulated time.
 */
export class Receivers {
  /** The frames on the air, indexed by slot. */
  readonly frames: Frame[] = [];
  private firstFree = -1;
  declare private readonly listeners: Listener[];
  declare private readonly sumsEnergy: boolean;
  declare private readonly captures: boolean;
  declare private readonly demodulators: number;
  declare private readonly sensitivityMw: Float64Array;
  declare private readonly harmlessOverlapS: Float64Array;
  declare private readonly firstOnChannel: Int32Array;

  constructor({ rule, gateways, channels, bandwidthKHz, sensitivityDbm }: ReceiverSetup) {
    this.listeners = Array.from({ length: gateways }, () => new Listener());
    this.sumsEnergy = rule === "energy";
    this.captures = rule === "lorasim";
    this.demodulators = rule === "energy" ? DEMODULATORS : 2 ** 29;
    this.sensitivityMw = Float64Array.from(sensitivityDbm, thresholdMw);
    this.harmlessOverlapS = Float64Array.from({ length: SFS }, (_, i) =>
      rule === "lorasim" ? (SPARE_PREAMBLE_SYMBOLS * 2 ** (7 + i)) / (bandwidthKHz * 1000) : 0,
    );
    this.firstOnChannel = new Int32Array(channels).fill(-1);
  }

  open(): Frame {
    if (this.firstFree < 0) return this.addFrame();
    const frame = this.frames[this.firstFree];
    this.firstFree = frame.next;
    return frame;
  }

  begin(frame: Frame): void {
    const { copies, startS } = frame;
    const sensitivityMw = this.sensitivityMw[frame.sf - 7];
    frame.intact = 0;
    for (let gateway = 0; gateway < copies.length; gateway++) {
      const copy = copies[gateway];
      const { listener } = copy;
      if (!(copy.powerMw >= sensitivityMw)) copy.fate = OUT_OF_RANGE;
      else if (startS < listener.deafUntilS || listener.demodulating >= this.demodulators) copy.fate = BUSY;
      else {
        copy.fate = RECEIVED;
        listener.demodulating++;
        frame.intact++;
      }
    }
    frame.next = -1;
    if (this.firstOnChannel[frame.channel] < 0) this.firstOnChannel[frame.channel] = frame.slot;
    else this.join(frame);
  }

  /** Takes the frame off the air, which settles its fates. Returns how many gateways received it. */
  finish(frame: Frame): number {
    const { copies } = frame;
    if (this.firstOnChannel[frame.channel] === frame.slot) this.firstOnChannel[frame.channel] = frame.next;
    else this.unlink(frame);
    let received = 0;
    for (let gateway = 0; gateway < copies.length; gateway++) {
      const copy = copies[gateway];
      if (copy.fate > COLLIDED) continue;
      if (copy.listener.deafFromS >= frame.startS) copy.fate = BUSY;
      else {
        copy.listener.demodulating--;
        if (copy.fate === RECEIVED) received++;
      }
    }
    return received;
  }

  release(frame: Frame): void {
    if (frame.overlapped) clearInterference(frame);
    frame.next = this.firstFree;
    this.firstFree = frame.slot;
  }

  /** The gateway transmits: it loses what it was receiving, and hears nothing until `untilS`. */
  deafen(gateway: number, fromS: number, untilS: number): void {
    const listener = this.listeners[gateway];
    listener.deafFromS = fromS;
    listener.deafUntilS = untilS;
    listener.demodulating = 0;
  }

  private addFrame(): Frame {
    const frame = new Frame(this.frames.length, this.listeners);
    this.frames.push(frame);
    return frame;
  }

  /** Meets the frames on its channel. They are linked from the oldest, which is nearly always the next to end. */
  private join(frame: Frame): void {
    let earlier = this.frames[this.firstOnChannel[frame.channel]];
    for (; ; earlier = this.frames[earlier.next]) {
      if (earlier.intact + frame.intact > 0) {
        if (this.sumsEnergy) addInterference(earlier, frame);
        else this.collide(earlier, frame);
      }
      if (earlier.next < 0) break;
    }
    earlier.next = frame.slot;
  }

  private unlink(frame: Frame): void {
    let before = this.frames[this.firstOnChannel[frame.channel]];
    while (before.next !== frame.slot) before = this.frames[before.next];
    before.next = frame.next;
  }

  /** The pairwise rules. As in LoRaSim, a frame too weak for a gateway to hear harms nothing there. */
  private collide(earlier: Frame, later: Frame): void {
    const { captures } = this;
    if (earlier.sf !== later.sf) return;
    if (later.startS + this.harmlessOverlapS[later.sf - 7] >= earlier.endS) return;
    for (let gateway = 0; gateway < later.copies.length; gateway++) {
      const a = earlier.copies[gateway];
      const b = later.copies[gateway];
      if (a.fate === OUT_OF_RANGE || b.fate === OUT_OF_RANGE) continue;
      if (a.fate === RECEIVED && !(captures && a.powerMw >= b.powerMw * CAPTURE_RATIO)) destroy(earlier, a);
      if (b.fate === RECEIVED && !(captures && b.powerMw >= a.powerMw * CAPTURE_RATIO)) destroy(later, b);
    }
  }
}

function addInterference(earlier: Frame, later: Frame): void {
  earlier.overlapped = later.overlapped = true;
  const overlapS = Math.min(earlier.endS, later.endS) - later.startS;
  const sfA = earlier.sf - 7;
  const sfB = later.sf - 7;
  const bearsA = (earlier.endS - earlier.startS) * BEARABLE[sfA * SFS + sfB];
  const bearsB = (later.endS - later.startS) * BEARABLE[sfB * SFS + sfA];
  for (let gateway = 0; gateway < later.copies.length; gateway++) {
    const a = earlier.copies[gateway];
    const b = later.copies[gateway];
    if (a.fate === RECEIVED && (a.energy[sfB] += b.powerMw * overlapS) > a.powerMw * bearsA)
      destroy(earlier, a);
    if (b.fate === RECEIVED && (b.energy[sfA] += a.powerMw * overlapS) > b.powerMw * bearsB)
      destroy(later, b);
  }
}

function clearInterference(frame: Frame): void {
  for (const { energy } of frame.copies) for (let i = 0; i < SFS; i++) energy[i] = 0;
  frame.overlapped = false;
}

function destroy(frame: Frame, copy: Copy): void {
  copy.fate = COLLIDED;
  frame.intact--;
}

/** A sensitivity in mW, a hair lower, so that rounding cannot lose a frame with a margin of exactly zero. */
export function thresholdMw(sensitivityDbm: number): number {
  return fromDb(sensitivityDbm - 1e-9);
}
