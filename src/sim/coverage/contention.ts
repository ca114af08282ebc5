import { fromDb } from "../base/numbers.ts";
import { frameShare } from "../link/status.ts";
import { symbolS } from "../lorawan/airtime.ts";
import { radioPlan } from "../lorawan/radio-plan.ts";
import { gatewaySensitivityDbm } from "../lorawan/sensitivity.ts";
import { CAPTURE_RATIO, DEMODULATORS, REJECTION_DB, SPARE_PREAMBLE_SYMBOLS } from "../network/receivers.ts";
import type { Settings } from "../plan/plan.ts";

const LOWEST_DBM = -175;
const LEVELS = 176;
const SFS = 6;
const REJECTION = Float64Array.from(REJECTION_DB.flat(), fromDb);
const POWER_MW = Float64Array.from({ length: LEVELS }, (_, level) => fromDb(LOWEST_DBM + level));

/** Erlang's B formula: the share of arrivals that find every server taken. */
export function blockedShare(erlangs: number, servers: number): number {
  let blocked = 1;
  for (let n = 1; n <= servers; n++) blocked = (erlangs * blocked) / (n + erlangs * blocked);
  return blocked;
}

/** The uplinks that reach one gateway, by spreading factor and power in steps of 1 dB, taken as Poisson streams. */
export class Contention {
  /** By (SF − 7) × LEVELS + level: frames a second, and seconds on air a second. */
  private readonly rate = new Float64Array(SFS * LEVELS);
  private readonly load = new Float64Array(SFS * LEVELS);
  /** Seconds a second that demodulators are wanted for. */
  private heardLoad = 0;
  private readonly survivals = new Map<number, Float64Array>();
  private readonly settings: Settings;
  private readonly sensitivityDbm: number[];
  /** How fading spreads a frame over the levels around its mean. */
  private readonly spread: Float64Array;

  constructor(settings: Settings) {
    const { fadingDb, bandwidthKHz } = settings;
    const reach = Math.ceil(3.5 * fadingDb);
    this.settings = settings;
    this.sensitivityDbm = [7, 8, 9, 10, 11, 12].map((sf) =>
      gatewaySensitivityDbm(settings, { sf, bandwidthKHz }),
    );
    this.spread = new Float64Array(2 * reach + 1).map(
      (_, i) => frameShare(i - reach + 0.5, fadingDb) - frameShare(i - reach - 0.5, fadingDb),
    );
  }

  /** The chance that a frame is strong enough to be heard. */
  heard(sf: number, rxDbm: number): number {
    return frameShare(rxDbm - this.sensitivityDbm[sf - 7], this.settings.fadingDb);
  }

  add(sf: number, rxDbm: number, perS: number, airtimeS: number): void {
    const { spread } = this;
    const first = Math.round(rxDbm - LOWEST_DBM) - (spread.length - 1) / 2;
    for (let i = Math.max(0, -first); i < spread.length; i++) {
      const at = (sf - 7) * LEVELS + Math.min(LEVELS - 1, first + i);
      this.rate[at] += perS * spread[i];
      this.load[at] += perS * spread[i] * airtimeS;
    }
    this.heardLoad += perS * airtimeS * this.heard(sf, rxDbm);
  }

  /** The chance that a frame which is heard finds a demodulator and survives the others. Add those first. */
  survival(sf: number, airtimeS: number, rxDbm: number): number {
    const key = sf + 16 * Math.round(airtimeS * 1e4);
    let table = this.survivals.get(key);
    if (!table) this.survivals.set(key, (table = this.survivalTable(sf, airtimeS)));
    const level = Math.max(0, Math.min(LEVELS - 1.001, rxDbm - LOWEST_DBM));
    const i = level | 0;
    return table[i] + (table[i + 1] - table[i]) * (level - i);
  }

  private survivalTable(sf: number, airtimeS: number): Float64Array {
    const { settings, spread } = this;
    const weakest = Math.max(0, Math.round(this.sensitivityDbm[sf - 7] - LOWEST_DBM));
    const free = settings.collisions === "energy" ? 1 - blockedShare(this.heardLoad, DEMODULATORS) : 1;
    const channels = radioPlan(settings).channels.length;
    const unfaded = POWER_MW.map((_, level) =>
      level < weakest ? 0 : free * Math.exp(-this.killers(sf, airtimeS, level, weakest) / channels),
    );
    return unfaded.map((_, level) => {
      const first = level - (spread.length - 1) / 2;
      let sum = 0;
      let weight = 0;
      for (let i = Math.max(0, weakest - first); i < spread.length; i++) {
        sum += spread[i] * unfaded[Math.min(LEVELS - 1, first + i)];
        weight += spread[i];
      }
      return weight > 0 ? sum / weight : unfaded[weakest];
    });
  }

  /** How many frames, on all channels, would each be enough to destroy one that arrives at `level`. */
  private killers(sf: number, airtimeS: number, level: number, weakest: number): number {
    const { rate, load, settings } = this;
    const row = sf - 7;
    let count = 0;
    if (settings.collisions !== "energy") {
      const captures = settings.collisions === "lorasim";
      const spareS = captures
        ? SPARE_PREAMBLE_SYMBOLS * symbolS({ sf, bandwidthKHz: settings.bandwidthKHz })
        : 0;
      const edge = captures ? level - Math.round(10 * Math.log10(CAPTURE_RATIO)) : -1;
      for (let other = Math.max(weakest, edge); other < LEVELS; other++) {
        const at = row * LEVELS + other;
        count += (other === edge ? 0.5 : 1) * (rate[at] * (airtimeS - 2 * spareS) + load[at]);
      }
      return count;
    }
    for (let column = 0; column < SFS; column++) {
      const bearsMwS = (POWER_MW[level] * airtimeS) / REJECTION[row * SFS + column];
      for (let other = LEVELS - 1; other >= 0; other--) {
        const at = column * LEVELS + other;
        const overlapS = bearsMwS / POWER_MW[other];
        if (overlapS > airtimeS) break;
        if (overlapS * rate[at] < load[at]) count += rate[at] * (airtimeS - 2 * overlapS) + load[at];
      }
    }
    return count;
  }
}
