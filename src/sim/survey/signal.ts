import { fromDb } from "../base/numbers.ts";

/** From here up a LoRa receiver's SNR reading flattens, and stays near 10 dB however strong the signal. */
const SATURATING_SNR_DB = 5;
/** Thermal noise in 125 kHz is −123 dBm. This adds a noise figure of 8 dB. */
export const QUIET_NOISE_DBM = -115;

const toDb = (ratio: number) => 10 * Math.log10(ratio);

/** The noise in the channel (dBm) that a packet shows, or null when its SNR is missing or saturated. */
export function noiseDbm(rssiDbm: number, snrDb: number | null): number | null {
  return snrDb === null || snrDb >= SATURATING_SNR_DB ? null : rssiDbm - toDb(1 + fromDb(snrDb));
}

/**
 * A packet's own power (dBm). RSSI is signal plus noise and SNR is their ratio, so the signal is
 * RSSI + SNR − 10 log10(1 + 10^(SNR/10)): RSSI + SNR far below the noise floor, and RSSI far above it.
 * A saturated SNR would overstate the noise, which is then taken as that of a quiet site at most.
 */
export function signalDbm(rssiDbm: number, snrDb: number | null): number {
  if (snrDb === null) return rssiDbm;
  const byRatioDbm = rssiDbm + snrDb - toDb(1 + fromDb(snrDb));
  if (snrDb < SATURATING_SNR_DB || rssiDbm <= QUIET_NOISE_DBM) return byRatioDbm;
  return Math.max(byRatioDbm, toDb(fromDb(rssiDbm) - fromDb(QUIET_NOISE_DBM)));
}

/** The lowest SNR (dB) at which LoRa is demodulated: −7.5 at SF7 to −20 at SF12 (Semtech's SX1276 datasheet). */
export const minSnrDb = (sf: number) => 10 - 2.5 * sf;

/** The variance (dB²) of the median of so many packets under normal fading. */
export const medianVariance = (fadingDb: number, packets: number) =>
  packets <= 2 ? fadingDb ** 2 / Math.max(1, packets) : ((Math.PI / 2) * fadingDb ** 2) / packets;
