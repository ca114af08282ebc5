import { clamp } from "../base/numbers.ts";
import { median, sum } from "../base/statistics.ts";
import type { Measurement } from "../plan/plan.ts";
import { signalDbm } from "./signal.ts";

/** Fades are capped at this distance from the median, so that one glitch cannot set the spread. */
const MAX_FADE_DB = 15;

/** What a receiver can measure. Gateways and testers write 0, or a code, when they have no level to give. */
export const RSSI_RANGE_DBM = [-170, -3] as const;
export const isPossibleRssi = (dbm: number) => dbm >= RSSI_RANGE_DBM[0] && dbm <= RSSI_RANGE_DBM[1];
export const isPossibleSnr = (db: number) => Math.abs(db) <= 40;

type Summary = Pick<
  Measurement,
  "heard" | "rssiDbm" | "snrDb" | "signalDbm" | "packets" | "lost" | "spreadDb"
>;

/** The packets of one link at one radio setting. */
export class Packets {
  lost = 0;
  readonly #rssiDbm: number[] = [];
  readonly #snrDb: number[] = [];
  readonly #signalDbm: number[] = [];

  get heard(): number {
    return this.#rssiDbm.length;
  }

  add(rssiDbm: number, snrDb: number | null): void {
    this.#rssiDbm.push(rssiDbm);
    if (snrDb !== null) this.#snrDb.push(snrDb);
    this.#signalDbm.push(signalDbm(rssiDbm, snrDb));
  }

  summary(): Summary {
    const { heard: packets, lost } = this;
    const middle = (values: number[]) => (values.length > 0 ? median(values) : null);
    const middleDbm = middle(this.#signalDbm);
    return {
      heard: packets > 0,
      rssiDbm: middle(this.#rssiDbm),
      snrDb: middle(this.#snrDb),
      signalDbm: middleDbm === null ? null : Math.max(-200, middleDbm),
      packets,
      lost,
      spreadDb: packets > 1 ? fadeSpreadDb(this.#signalDbm, middleDbm!) : null,
    };
  }
}

function fadeSpreadDb(signalsDbm: number[], middleDbm: number): number {
  const fades = signalsDbm.map((each) => clamp(each - middleDbm, -MAX_FADE_DB, MAX_FADE_DB));
  const mean = sum(fades) / fades.length;
  return Math.sqrt(sum(fades.map((each) => (each - mean) ** 2)) / (fades.length - 1));
}
