import { clamp } from "../../base/numbers.ts";
import { quantile, SD_PER_MAD } from "../../base/statistics.ts";
import type { LocalFit } from "./local-fit.ts";
import { sampleOf, type Points } from "./points.ts";

/** A spike stands out by more than this many standard deviations, and more than `MIN_SPIKE_M`. */
const SPIKE_SDS = 5;
const MIN_SPIKE_M = 0.3;
/** Points on each side, along a pass. A receiver that loses its fix for up to this many is caught. */
const HALF_WINDOW = 5;

const robustSd = (values: ArrayLike<number>) =>
  SD_PER_MAD * (quantile(sampleOf(values).map(Math.abs), 0.5) ?? 0);

/** Sorts the first `count` values by insertion, and gives their median. */
function medianOfFew(values: Float64Array, count: number): number {
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
  return (values[(count - 1) >> 1] + values[count >> 1]) / 2;
}

/** How far each point lies above the line between its two neighbours on its pass. NaN at a pass's ends. */
export function bendsAlongPasses({ x, y, z, pass }: Points): Float64Array {
  return z.map((heightM, i) => {
    if (pass[i - 1] !== pass[i] || pass[i + 1] !== pass[i]) return NaN;
    const beforeM = Math.abs(x[i] - x[i - 1]) + Math.abs(y[i] - y[i - 1]) + 0.01;
    const afterM = Math.abs(x[i + 1] - x[i]) + Math.abs(y[i + 1] - y[i]) + 0.01;
    return heightM - (afterM * z[i - 1] + beforeM * z[i + 1]) / (beforeM + afterM);
  });
}

/**
 * How far each point lies above a robust line through the points before and after it on its pass. A hilltop lies
 * above that line too, but is reached smoothly, so no more counts than the sharpest step near the point.
 */
export function residualsAlongPasses(points: Points): Float64Array {
  const { x, y, z, pass } = points;
  const bendsM = bendsAlongPasses(points);
  const size = 2 * HALF_WINDOW + 1;
  const [values, alongM] = [new Float64Array(size), new Float64Array(size)];
  return z.map((heightM, i) => {
    let first = i;
    let last = i;
    for (let grown = true; grown && last - first + 1 < size;) {
      const before = last - first;
      if (pass[first - 1] === pass[i]) first--;
      if (pass[last + 1] === pass[i] && last - first + 1 < size) last++;
      grown = last - first > before;
    }
    const count = last - first + 1;
    if (count < HALF_WINDOW) return NaN;
    for (let k = 1; k < count; k++) {
      const dx = x[first + k] - x[first + k - 1];
      const dy = y[first + k] - y[first + k - 1];
      const stepM = Math.max(0.01, Math.sqrt(dx * dx + dy * dy));
      alongM[k] = alongM[k - 1] + stepM;
      values[k - 1] = (z[first + k] - z[first + k - 1]) / stepM;
    }
    const slope = medianOfFew(values, count - 1);
    for (let k = 0; k < count; k++) values[k] = z[first + k] - slope * (alongM[k] - alongM[i - first]);
    let stepM = 0;
    for (let j = first + 1; j < last; j++) stepM = Math.max(stepM, 2 * Math.abs(bendsM[j]));
    return clamp(heightM - medianOfFew(values, count), -stepM, stepM);
  });
}

/**
 * Sets the heights of spikes to NaN, and gives their count. A bank or a ditch stands out too, but runs on into
 * other passes, so a point is kept if two neighbours there stand out alike. `residualOf` measures a point again
 * once worse spikes, which distort their neighbours' residuals, are gone.
 */
export function dropSpikes(
  fit: LocalFit,
  residualsM: Float64Array,
  residualOf = (index: number) => residualsM[index],
): number {
  const limitM = Math.max(MIN_SPIKE_M, SPIKE_SDS * robustSd(residualsM));
  const suspects = [];
  for (let i = 0; i < residualsM.length; i++) if (Math.abs(residualsM[i]) > limitM) suspects.push(i);
  let dropped = 0;
  for (const i of suspects.sort((a, b) => Math.abs(residualsM[b]) - Math.abs(residualsM[a]))) {
    const residualM = (residualsM[i] = residualOf(i));
    if (!(Math.abs(residualM) > limitM)) continue;
    const near = fit.neighbours.subarray(0, fit.findNeighbours(i, true, 1.5));
    const alike = near.filter((j) => residualsM[j] / residualM > 0.5 && residualsM[j] / residualM < 2);
    const isCliff = Math.abs(residualM) > Math.max(3, fit.spacingM / 2);
    if (alike.length >= 2 && !isCliff) continue;
    fit.points.z[i] = residualsM[i] = NaN;
    dropped++;
  }
  return dropped;
}
