import { groupBy } from "../base/group-by.ts";
import { fromDb } from "../base/numbers.ts";
import { mix32, seedFor } from "../base/random.ts";
import { normalCdf, normalDensity } from "../base/statistics.ts";
import { gatewayGainDb } from "../link/budget.ts";
import type { Gateway } from "../plan/plan.ts";

// Every random draw is a hash of whose it is and what it is for, never the next number of a shared stream.
// So a node's readings, channels and fading stay the same whatever the rest of the plan does.

/** Salts that keep each kind of draw apart. Any distinct constants would do. */
export const FOR_CHANNEL = 0x1b873593;
export const FOR_RETRY = 0x2545f491;
export const FOR_GAP = 0x3c6ef372;
export const FOR_DOWNLINK = 0x510e527f;

/** The key of a node's `attempt` at its `reading`. Attempt 0 is the taking of the reading. */
export function frameKey(lowKey: number, highKey: number, reading: number, attempt: number): number {
  return mix32(mix32((Math.imul(reading, 9) + attempt + lowKey) | 0) ^ highKey);
}

/** Keys by position, so that a gateway's name and place in the list change nothing. Two on one mast still fade apart. */
export function gatewayKeys(seed: number, gateways: readonly Gateway[]): Int32Array {
  const placeOf = ({ lat, lon }: Gateway) => `${lat} ${lon}`;
  const strongestFirst = gateways.toSorted((a, b) => gatewayGainDb(b) - gatewayGainDb(a));
  const byPlace = groupBy(strongestFirst, placeOf);
  return Int32Array.from(gateways, (gateway) =>
    seedFor(seed, "gateway", `${placeOf(gateway)} ${byPlace.get(placeOf(gateway))!.indexOf(gateway)}`),
  );
}

/** Uniform in (0, 1). */
export function unit(key: number): number {
  return ((key >>> 0) + 0.5) / 4294967296;
}

const FADING_BITS = 12;
let normalQuantiles: Float64Array | undefined;

/** Power ratios at equally likely steps of a normal fade of `fadingDb`, out to 3.7 standard deviations. */
export function fadingTable(fadingDb: number): Float64Array {
  normalQuantiles ??= normalSteps(2 ** FADING_BITS);
  return normalQuantiles.map((z) => fromDb(z * fadingDb));
}

export function fade(table: Float64Array, key: number): number {
  return table[mix32(key) >>> (32 - FADING_BITS)];
}

/** The middles of equally likely slices of the normal distribution, each by Newton's method from the last. */
function normalSteps(count: number): Float64Array {
  const quantiles = new Float64Array(count);
  for (let i = count / 2, z = 0; i < count; i++) {
    for (let step = 1; Math.abs(step) > 1e-3; z -= step)
      step = (normalCdf(z) - (i + 0.5) / count) / normalDensity(z);
    quantiles[i] = z;
    quantiles[count - 1 - i] = -z;
  }
  return quantiles;
}
