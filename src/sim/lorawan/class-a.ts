import { sumOf } from "../base/statistics.ts";
import type { Settings } from "../plan/plan.ts";
import { symbolS, type Modulation } from "./airtime.ts";
import { radioPlan } from "./radio-plan.ts";

/** From an uplink's end to the opening of each receive window. */
export const RX1_DELAY_S = 1;
export const RX2_DELAY_S = 2;
/** A node with no acknowledgement tries again this long after the second window opens. */
export const RETRY_DELAY_S = { min: 1, max: 3 };
/** The most uplinks that one confirmed reading gets. */
export const MAX_ATTEMPTS = 8;
const WINDOW_SYMBOLS = 8;

/** How long a node listens in a window in which nothing comes. */
export function emptyWindowS(modulation: Modulation): number {
  return WINDOW_SYMBOLS * symbolS(modulation);
}

/** From an uplink's end until the node has closed both of its windows empty. */
export function windowsEndS(settings: Settings): number {
  return RX2_DELAY_S + emptyWindowS(radioPlan(settings).region.rx2);
}

/** The shortest interval at which a node can keep sending frames of this length, and what sets it. */
export function shortestInterval(settings: Settings, airtimeS: number) {
  const { channels, subBands } = radioPlan(settings);
  const used = [...new Set(channels.map(({ subBand }) => subBand))];
  const dutyS = airtimeS / sumOf(used, (subBand) => subBands[subBand].dutyCycle);
  const listeningS = airtimeS + windowsEndS(settings);
  return { intervalS: Math.max(dutyS, listeningS), byDutyCycle: dutyS > listeningS };
}
