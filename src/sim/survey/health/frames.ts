import { DAY_MS } from "../../base/dates.ts";
import { clamp } from "../../base/numbers.ts";
import type { DailyFrames } from "./result.ts";
import { clipSpans, type Span } from "./spans.ts";

/** One device's uplinks in the period, in order. NaN is unknown. */
export interface FrameList {
  timesMs: Float64Array;
  counters: Float64Array;
}

/** Counts a node's frames by their counters: a step of n means n − 1 missed, and nothing counts across a reset. */
export class FrameCount {
  received = 0;
  missed = 0;
  resets = 0;
  /** Uplinks that have a counter. */
  counted = 0;
  receivedInOutages = 0;
  missedInOutages = 0;
  /** The most that were missed in one run, outages aside. */
  maxRunMissed = 0;
  readonly days: DailyFrames;
  readonly #firstDay: number;

  constructor(firstDay: number, days: number) {
    this.#firstDay = firstDay;
    const zeros = () => Array.from({ length: days }, () => 0);
    this.days = { received: zeros(), missed: zeros(), inOutage: zeros() };
  }

  /** Null without counters, or with no frame outside an outage. */
  get delivery(): number | null {
    const received = this.received - this.receivedInOutages;
    const sent = received + this.missed - this.missedInOutages;
    return this.counted > 0 && sent > 0 ? received / sent : null;
  }

  /** `outages` are the times at which all of the device's gateways were out. */
  add({ timesMs, counters }: FrameList, outages: readonly Span[]): void {
    let [last, uncounted, outage] = [-1, 0, 0];
    for (const [i, timeMs] of timesMs.entries()) {
      // A log without times cannot be joined to one with them.
      const isJoined = Number.isNaN(timeMs) === Number.isNaN(timesMs[last]);
      const step = isJoined ? counters[i] - counters[last] : NaN;
      if (step < 0) this.resets++;
      if (step > 1 + uncounted) this.#addMissed(step - 1 - uncounted, timesMs[last], timeMs, outages);
      if (Number.isNaN(counters[i])) uncounted++;
      else {
        [last, uncounted] = [i, 0];
        this.counted++;
      }
      if (step === 0) continue;
      while (outage < outages.length && outages[outage].toMs <= timeMs) outage++;
      const isInOutage = outage < outages.length && outages[outage].fromMs < timeMs;
      this.received++;
      if (isInOutage) this.receivedInOutages++;
      const day = Math.floor(timeMs / DAY_MS) - this.#firstDay;
      if (day >= 0) this.days[isInOutage ? "inOutage" : "received"][day]++;
    }
  }

  /** Takes the missed frames as sent at even steps between the two that arrived. */
  #addMissed(count: number, fromMs: number, toMs: number, outages: readonly Span[]): void {
    this.missed += count;
    const stepMs = (toMs - fromMs) / (count + 1);
    if (!(stepMs > 0)) {
      const day = Math.floor(toMs / DAY_MS) - this.#firstDay;
      if (day >= 0) this.days.missed[day] += count;
      return;
    }
    const sentBefore = (timeMs: number) => clamp(Math.ceil((timeMs - fromMs) / stepMs) - 1, 0, count);
    const inOutages = (startMs: number, endMs: number) =>
      clipSpans(outages, startMs, endMs).reduce(
        (n, span) => n + sentBefore(span.toMs) - sentBefore(span.fromMs),
        0,
      );
    const excused = inOutages(fromMs, toMs);
    this.missedInOutages += excused;
    this.maxRunMissed = Math.max(this.maxRunMissed, count - excused);
    for (let day = Math.max(this.#firstDay, Math.floor(fromMs / DAY_MS)); day * DAY_MS <= toMs; day++) {
      const [startMs, endMs] = [day * DAY_MS, (day + 1) * DAY_MS];
      const inOutage = excused > 0 ? inOutages(startMs, endMs) : 0;
      this.days.inOutage[day - this.#firstDay] += inOutage;
      this.days.missed[day - this.#firstDay] += sentBefore(endMs) - sentBefore(startMs) - inOutage;
    }
  }
}
