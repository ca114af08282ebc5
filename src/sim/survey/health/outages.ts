import { countUpTo, mergeTimes, timeOutsideMs, type Span } from "./spans.ts";

/** Fewer devices than this can fall silent together by chance, or for one reason of their own. */
export const MIN_WITNESSES = 3;
/** A device shows an outage once the gateway should have heard it this many times. */
const MIN_MISSED_HEARINGS = 3;
/** It counts as alive if the gateway heard it this recently, in its usual spacings. */
const MAX_IDLE_HEARINGS = 6;
/** A silence is an outage if its chance is under e to the minus this: 2 in a billion, in logs of a million gaps. */
const MIN_SURPRISE = 20;
/** However regular a device has been, one of its frames may be lost. */
const MAX_SHARE = 0.95;

/** A device as one gateway hears it. */
export interface Witness {
  /** Rising. */
  heardMs: number[];
  intervalMs: number;
  /** How long it had been sending when the gateway first heard it, by its counter. */
  priorMs: number;
}

/** The times at which all the devices that a gateway hears fell silent together, within the logs' own span. */
export function findOutages(devices: readonly Witness[], logged: Span): Span[] {
  const witnesses = devices
    .filter(({ heardMs }) => heardMs.length > 1)
    .map((device) => {
      const { heardMs, intervalMs } = device;
      const share = Math.min(MAX_SHARE, heardMs.length / (1 + (heardMs.at(-1)! - heardMs[0]) / intervalMs));
      return { ...device, spacingMs: intervalMs / share, surprise: -Math.log(1 - share) };
    })
    .sort((a, b) => a.spacingMs - b.spacingMs);
  if (witnesses.length < MIN_WITNESSES) return [];
  const minGapMs = MIN_MISSED_HEARINGS * witnesses[MIN_WITNESSES - 1].spacingMs;

  /** `silenceMs` gives how long a witness is known to have been sending unheard. */
  const isOutage = (silenceMs: (witness: (typeof witnesses)[number]) => number) => {
    let [count, surprise] = [0, 0];
    for (const witness of witnesses) {
      const unheardMs = silenceMs(witness);
      if (!(unheardMs >= MIN_MISSED_HEARINGS * witness.spacingMs)) continue;
      surprise += Math.floor(unheardMs / witness.intervalMs) * witness.surprise;
      if (++count >= MIN_WITNESSES && surprise >= MIN_SURPRISE) return true;
    }
    return false;
  };

  const times = mergeTimes(devices.map(({ heardMs }) => heardMs));
  const outages: Span[] = [];
  const startsLate = isOutage(({ heardMs, spacingMs, priorMs }) =>
    heardMs[0] - times[0] <= MAX_IDLE_HEARINGS * spacingMs ? Math.min(priorMs, times[0] - logged.fromMs) : 0,
  );
  if (startsLate) outages.push({ fromMs: logged.fromMs, toMs: times[0] });
  for (let i = 0; i < times.length; i++) {
    const fromMs = times[i];
    const toMs = i + 1 < times.length ? times[i + 1] : logged.toMs;
    if (toMs - fromMs < minGapMs) continue;
    const isOut = isOutage(({ heardMs, spacingMs }) => {
      const lastMs = heardMs[countUpTo(heardMs, fromMs) - 1] ?? -Infinity;
      return timeOutsideMs(outages, lastMs, fromMs) <= MAX_IDLE_HEARINGS * spacingMs ? toMs - fromMs : 0;
    });
    if (isOut) outages.push({ fromMs, toMs });
  }
  return outages;
}
