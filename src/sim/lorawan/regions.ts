import { sum } from "../base/statistics.ts";
import type { RegionName, Settings } from "../plan/plan.ts";
import type { BandwidthKHz, Modulation } from "./airtime.ts";

/** An uplink rate. Payloads are the application's bytes; 0 means that the rate cannot be used. */
export interface DataRate extends Modulation {
  maxPayload: number;
  maxPayloadDwell: number;
  rx1: Modulation;
}

export interface SubBand {
  minMHz: number;
  maxMHz: number;
  /** A fraction of the time; 1 is no limit. */
  dutyCycle: number;
  maxEirpDbm: number;
  /** What a gateway radiates there unless it is set otherwise, if networks keep that low. */
  usualEirpDbm?: number;
}

export interface Region {
  /** Where it is used, in plain words. */
  label: string;
  /** The usual network's uplink channels, for each bandwidth that the region has. */
  channelsMHz: Partial<Record<BandwidthKHz, number[]>>;
  /** In a region with a fixed plan, all of its uplink channels, in the order of their numbers. */
  fixedChannelsMHz?: Partial<Record<BandwidthKHz, number[]>>;
  /** The first receive window's frequency for a channel number. Without it, the uplink's own. */
  rx1MHz?: (channel: number) => number;
  rx2: Modulation & { frequencyMHz: number };
  /** The most that a node may radiate. */
  maxEirpDbm: number;
  /** Whether networks there usually keep frames within `DWELL_LIMIT_S`. */
  dwellLimit: boolean;
  dutyEnforced: boolean;
  subBands: SubBand[];
  dataRates: DataRate[];
  /** Rates that only some networks have. A node may be set to one, but never chooses one. */
  optionalRates?: DataRate[];
}

export const DWELL_LIMIT_S = 0.4;

const steps = (firstMHz: number, stepMHz: number, count: number) =>
  Array.from({ length: count }, (_, i) => Math.round((firstMHz + stepMHz * i) * 1e4) / 1e4);

const band = (minMHz: number, maxMHz: number, maxEirpDbm: number, dutyCycle = 1): SubBand => ({
  minMHz,
  maxMHz,
  dutyCycle,
  maxEirpDbm,
});

/** The 125 kHz rates from SF7 upward. */
function narrowRates(payloads: number[], dwellPayloads = payloads, rx1KHz: BandwidthKHz = 125): DataRate[] {
  return payloads.map((maxPayload, i) => ({
    sf: 7 + i,
    bandwidthKHz: 125,
    maxPayload,
    maxPayloadDwell: dwellPayloads[i],
    rx1: { sf: 7 + i, bandwidthKHz: rx1KHz },
  }));
}

function wideRate(sf: number, bandwidthKHz: BandwidthKHz): DataRate {
  return { sf, bandwidthKHz, maxPayload: 242, maxPayloadDwell: 242, rx1: { sf: 7, bandwidthKHz } };
}

const USUAL_PAYLOADS = [242, 242, 115, 51, 51, 51];
const DWELL_PAYLOADS = [242, 125, 53, 11, 0, 0];
const downlinkChannelMHz = (channel: number) => 923.3 + 0.6 * (channel % 8);

/** The LoRaWAN Regional Parameters as Semtech's LoRaMac-node has them, with The Things Network's channels. */
export const REGIONS: Record<RegionName, Region> = {
  US915: {
    label: "United States, Canada and Mexico",
    channelsMHz: { 125: steps(903.9, 0.2, 8), 500: [904.6] },
    fixedChannelsMHz: { 125: steps(902.3, 0.2, 64), 500: steps(903, 1.6, 8) },
    rx1MHz: downlinkChannelMHz,
    rx2: { frequencyMHz: 923.3, sf: 12, bandwidthKHz: 500 },
    maxEirpDbm: 32.15,
    dwellLimit: true,
    dutyEnforced: false,
    subBands: [band(902, 928, 32.15)],
    dataRates: [...narrowRates([242, 125, 53, 11], DWELL_PAYLOADS, 500), wideRate(8, 500)],
  },
  AU915: {
    label: "Australia, New Zealand and much of South America",
    channelsMHz: { 125: steps(916.8, 0.2, 8), 500: [917.5] },
    fixedChannelsMHz: { 125: steps(915.2, 0.2, 64), 500: steps(915.9, 1.6, 8) },
    rx1MHz: downlinkChannelMHz,
    rx2: { frequencyMHz: 923.3, sf: 12, bandwidthKHz: 500 },
    maxEirpDbm: 30,
    dwellLimit: true,
    dutyEnforced: false,
    subBands: [band(915, 928, 30)],
    dataRates: [...narrowRates(USUAL_PAYLOADS, DWELL_PAYLOADS, 500), wideRate(8, 500)],
  },
  EU868: {
    label: "Europe, and much of Africa and the Middle East",
    channelsMHz: { 125: [...steps(868.1, 0.2, 3), ...steps(867.1, 0.2, 5)], 250: [868.3] },
    rx2: { frequencyMHz: 869.525, sf: 12, bandwidthKHz: 125 },
    maxEirpDbm: 16,
    dwellLimit: false,
    dutyEnforced: true,
    subBands: [
      band(863, 865, 16.15, 0.001),
      band(865, 868, 16.15, 0.01),
      band(868, 868.6, 16.15, 0.01),
      band(868.7, 869.2, 16.15, 0.001),
      band(869.4, 869.65, 29.15, 0.1),
      band(869.7, 870, 16.15, 0.01),
    ],
    dataRates: [...narrowRates(USUAL_PAYLOADS), wideRate(7, 250)],
  },
  AS923: {
    label: "Japan and South-East Asia",
    channelsMHz: { 125: [923.2, 923.4, ...steps(922.2, 0.2, 5), 922], 250: [922.1] },
    rx2: { frequencyMHz: 923.2, sf: 10, bandwidthKHz: 125 },
    maxEirpDbm: 16,
    dwellLimit: true,
    dutyEnforced: false,
    subBands: [band(915, 928, 16)],
    dataRates: [...narrowRates([242, 242, 115, 115, 51, 51], DWELL_PAYLOADS), wideRate(7, 250)],
  },
  IN865: {
    label: "India",
    channelsMHz: { 125: [865.0625, 865.4025, 865.985, 865.2325, ...steps(866.185, 0.2, 4)] },
    rx2: { frequencyMHz: 866.55, sf: 10, bandwidthKHz: 125 },
    maxEirpDbm: 30,
    dwellLimit: false,
    dutyEnforced: false,
    subBands: [{ ...band(865, 867, 30), usualEirpDbm: 16.15 }],
    dataRates: narrowRates(USUAL_PAYLOADS),
  },
  KR920: {
    label: "South Korea",
    channelsMHz: { 125: steps(922.1, 0.2, 7) },
    rx2: { frequencyMHz: 921.9, sf: 12, bandwidthKHz: 125 },
    maxEirpDbm: 14,
    dwellLimit: false,
    dutyEnforced: false,
    subBands: [band(920.9, 923.3, 14)],
    dataRates: narrowRates(USUAL_PAYLOADS),
  },
  CN470: {
    label: "China",
    channelsMHz: { 125: steps(470.3, 0.2, 8) },
    fixedChannelsMHz: { 125: [...steps(470.3, 0.2, 32), ...steps(503.5, 0.2, 32)] },
    rx1MHz: (channel) => 483.9 + 0.2 * channel,
    rx2: { frequencyMHz: 486.9, sf: 11, bandwidthKHz: 125 },
    maxEirpDbm: 19.15,
    dwellLimit: false,
    dutyEnforced: false,
    subBands: [band(470, 510, 19.15)],
    dataRates: narrowRates([242, 242, 184, 86, 23]),
    optionalRates: narrowRates(USUAL_PAYLOADS).slice(5),
  },
  EU433: {
    label: "Europe at 433 MHz",
    channelsMHz: { 125: steps(433.175, 0.2, 8), 250: [434.075] },
    rx2: { frequencyMHz: 434.665, sf: 12, bandwidthKHz: 125 },
    maxEirpDbm: 12.15,
    dwellLimit: false,
    dutyEnforced: true,
    subBands: [band(433.175, 434.665, 12.15, 0.01)],
    dataRates: [...narrowRates(USUAL_PAYLOADS), wideRate(7, 250)],
  },
};

/** China's older band of 96 channels, on which The Things Stack's plans are built. */
const CN470_96_CHANNELS: Region = {
  ...REGIONS.CN470,
  fixedChannelsMHz: { 125: steps(470.3, 0.2, 96) },
  rx1MHz: (channel) => 500.3 + 0.2 * (channel % 48),
  rx2: { frequencyMHz: 505.3, sf: 12, bandwidthKHz: 125 },
  dataRates: narrowRates(USUAL_PAYLOADS),
  optionalRates: [],
};

/** The region's rules. In China they depend on which band the plan's channels belong to. */
export function regionOf({ region, channelsMHz }: Pick<Settings, "region" | "channelsMHz">): Region {
  const older = region === "CN470" && channelsMHz?.some((channel) => channel > 476.6 && channel < 489.4);
  return older ? CN470_96_CHANNELS : REGIONS[region];
}

type ChannelSettings = Pick<Settings, "region"> & Partial<Pick<Settings, "channelsMHz" | "bandwidthKHz">>;

export function uplinkChannelsMHz(settings: ChannelSettings): number[] {
  const usual = REGIONS[settings.region].channelsMHz;
  return [...new Set(settings.channelsMHz ?? usual[settings.bandwidthKHz ?? 125] ?? usual[125])];
}

/** The frequency at which path losses are computed: the mean of the uplink channels, unless a study sets it. */
export function linkFrequencyMHz(
  settings: ChannelSettings & Partial<Pick<Settings, "frequencyMHz">>,
): number {
  const channels = uplinkChannelsMHz(settings);
  return settings.frequencyMHz ?? sum(channels) / channels.length;
}
