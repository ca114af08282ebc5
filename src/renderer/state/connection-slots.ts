import { Cancelled } from "../../sim/base/errors.ts";
import { afterPaint } from "./after-paint.ts";

/**
 * A browser gives all tabs together six connections to one server. One carries the backend's events and one is
 * kept for edits and other quick calls, so calculations share these four.
 */
const SLOTS = [1, 2, 3, 4].map((n) => `loamlink-connection-${n}`);
/** The longest that calculations wait for an urgent call. */
const MAX_YIELD_MS = 150;

let urgentCall: Promise<unknown> = Promise.resolve();

/**
 * Sends at once, since a slot is granted only after the next frame. Calculations that are asked for meanwhile
 * wait until its answer is drawn, so that a laptop's few cores serve it first.
 */
export function sendFirst<Result>(send: () => Promise<Result>): Promise<Result> {
  const answer = send();
  urgentCall = new Promise((resolve) => {
    void answer.then(afterPaint, () => {}).then(resolve);
    setTimeout(resolve, MAX_YIELD_MS);
  });
  return answer;
}

/**
 * Runs `send` once a connection is free. A call with no `signal` counts as quick, since long work can always be
 * cancelled. Electron's own scheme has no limit.
 */
export async function withConnection<Result>(
  signal: AbortSignal | undefined,
  send: () => Promise<Result>,
): Promise<Result> {
  if (signal) await urgentCall;
  if (!signal || globalThis.location?.protocol !== "http:") return send();
  return new Promise((resolve, reject) => {
    // It queues for every slot, and leaves the other queues when it gets one.
    const served = new AbortController();
    const waiting = AbortSignal.any([served.signal, signal]);
    async function take() {
      if (waiting.aborted) return;
      served.abort();
      await send().then(resolve, reject);
    }
    const requests = SLOTS.map((slot) => navigator.locks.request(slot, { signal: waiting }, take));
    // If `send` ran, the promise is settled by then.
    void Promise.allSettled(requests).then(() => reject(new Cancelled()));
  });
}
