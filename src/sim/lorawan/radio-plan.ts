import type { Settings } from "../plan/plan.ts";
import { FRAME_OVERHEAD_BYTES, timeOnAirS, type Modulation } from "./airtime.ts";
import {
  DWELL_LIMIT_S,
  regionOf,
  uplinkChannelsMHz,
  type DataRate,
  type Region,
  type SubBand,
} from "./regions.ts";

/** A frequency, and the index in `RadioPlan.subBands` of the sub-band whose rules it follows. */
export interface Carrier {
  frequencyMHz: number;
  subBand: number;
}

/** A region's rules with a plan's settings applied to them. */
export interface RadioPlan {
  region: Region;
  subBands: SubBand[];
  channels: (Carrier & { rx1: Carrier })[];
  rx2: Carrier;
  dwellLimit: boolean;
  /** The usable uplink rates at the plan's bandwidth, by rising SF. `maxPayload` has the dwell limit in it. */
  rates: DataRate[];
  /** The rates that a node may be set to: `rates`, and the region's optional ones. */
  settableRates: DataRate[];
  /** The most that a node may radiate on all of its channels. */
  nodeMaxEirpDbm: number;
  /** The most that a node's radio can and may feed to any antenna, and what sets that limit. */
  nodeMaxConducted: { dbm: number; by: "chip" | "fewChannels" };
}

/** KR920 allows less power on its lower channels. */
const KR920_LOW_CHANNELS = { belowMHz: 922.05, maxEirpDbm: 10 };

const CHIP_MAX_DBM = { SX1262: 22, SX1276: 20 };
/** US915 allows its full power only to a node that hops over 50 narrow channels or more. */
const US915_FEW_CHANNELS = { under: 50, maxDbm: 21 };

const plans = new WeakMap<Settings, RadioPlan>();

/** Never throws: `setupProblems` reports the settings that the region forbids. */
export function radioPlan(settings: Settings): RadioPlan {
  let plan = plans.get(settings);
  if (!plan) plans.set(settings, (plan = resolve(settings)));
  return plan;
}

/** The first receive window's modulation after an uplink at `sf`. */
export function rx1Modulation(settings: Settings, sf: number): Modulation {
  const { bandwidthKHz } = settings;
  const { dataRates } = radioPlan(settings).region;
  const rate = dataRates.find((known) => known.sf === sf && known.bandwidthKHz === bandwidthKHz);
  return rate?.rx1 ?? { sf, bandwidthKHz };
}

/** The slowest rate that is no slower than `sf` and carries the payload, or failing that the fastest. */
export function nearestLegalSf(settings: Settings, sf: number, payloadBytes: number): number {
  const { settableRates } = radioPlan(settings);
  const legal = settableRates.findLast((rate) => rate.sf <= sf && rate.maxPayload >= payloadBytes);
  return (legal ?? settableRates[0])?.sf ?? sf;
}

/** -1 for a frequency outside the region's bands. */
export function subBandIndex(region: Region, frequencyMHz: number): number {
  return region.subBands.findLastIndex(
    ({ minMHz, maxMHz }) => frequencyMHz >= minMHz && frequencyMHz <= maxMHz,
  );
}

function resolve(settings: Settings): RadioPlan {
  const region = regionOf(settings);
  const { dutyCyclePct } = settings;
  const dwellLimit = settings.dwellLimit ?? region.dwellLimit;
  const carrier = (frequencyMHz: number) => ({
    frequencyMHz,
    subBand: Math.max(0, subBandIndex(region, frequencyMHz)),
  });
  const channels = uplinkChannelsMHz(settings).map((frequencyMHz) => ({
    ...carrier(frequencyMHz),
    rx1: carrier(region.rx1MHz?.(channelNumber(settings, frequencyMHz)) ?? frequencyMHz),
  }));
  const lowPower =
    settings.region === "KR920" &&
    channels.some(({ frequencyMHz }) => frequencyMHz < KR920_LOW_CHANNELS.belowMHz);
  const fewChannels =
    settings.region === "US915" &&
    settings.bandwidthKHz === 125 &&
    channels.length < US915_FEW_CHANNELS.under;
  const chipDbm = CHIP_MAX_DBM[settings.nodeChip];
  const usable = (rates: DataRate[]) =>
    rates
      .filter((rate) => rate.bandwidthKHz === settings.bandwidthKHz)
      .map((rate) => (dwellLimit ? { ...rate, maxPayload: payloadWithinDwell(rate, settings) } : rate))
      .filter((rate) => rate.maxPayload > 0);
  return {
    region,
    subBands: region.subBands.map((subBand) =>
      dutyCyclePct === null ? subBand : { ...subBand, dutyCycle: dutyCyclePct / 100 },
    ),
    channels,
    rx2: carrier(region.rx2.frequencyMHz),
    dwellLimit,
    rates: usable(region.dataRates),
    settableRates: usable([...region.dataRates, ...(region.optionalRates ?? [])]),
    nodeMaxConducted:
      fewChannels && US915_FEW_CHANNELS.maxDbm < chipDbm
        ? { dbm: US915_FEW_CHANNELS.maxDbm, by: "fewChannels" }
        : { dbm: chipDbm, by: "chip" },
    nodeMaxEirpDbm: lowPower ? KR920_LOW_CHANNELS.maxEirpDbm : region.maxEirpDbm,
  };
}

/** The number of the nearest channel of the region's fixed plan. */
function channelNumber(settings: Settings, frequencyMHz: number): number {
  const fixed = regionOf(settings).fixedChannelsMHz?.[settings.bandwidthKHz] ?? [];
  const offsets = fixed.map((channel) => Math.abs(channel - frequencyMHz));
  return Math.max(0, offsets.indexOf(Math.min(...offsets)));
}

/** The region's table assumes coding rate 4/5, and a slower one leaves room for less. */
function payloadWithinDwell(rate: DataRate, { codingRate }: Settings): number {
  let bytes = rate.maxPayloadDwell;
  while (bytes > 0 && timeOnAirS(rate, bytes + FRAME_OVERHEAD_BYTES, codingRate) > DWELL_LIMIT_S) bytes--;
  return bytes;
}
