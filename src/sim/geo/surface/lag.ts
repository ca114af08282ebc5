import { LocalFit } from "./local-fit.ts";
import type { Points } from "./points.ts";

const MAX_SAMPLES = 20_000;
/** A lag is taken out only if it explains this share of what neighbouring passes disagree by. */
const MIN_EXPLAINED = 0.25;
const MAX_LAG_M = 30;

/**
 * A display logs the implement's position with the height of the antenna, which rides some metres ahead of it. On
 * a slope, passes driven in opposite directions then disagree. This moves the points along their passes by the
 * distance that makes them agree best, and gives that distance, or 0.
 */
export function correctLag(points: Points, spacingM: number): number {
  const { x, y, z, pass } = points;
  const [east, north, slopes] = Array.from({ length: 3 }, () => new Float32Array(x.length));
  for (let i = 0; i < x.length; i++) {
    const before = pass[i - 1] === pass[i] ? i - 1 : i;
    const after = pass[i + 1] === pass[i] ? i + 1 : i;
    const lengthM = Math.hypot(x[after] - x[before], y[after] - y[before]) || Infinity;
    east[i] = (x[after] - x[before]) / lengthM;
    north[i] = (y[after] - y[before]) / lengthM;
    slopes[i] = (z[after] - z[before]) / lengthM;
  }

  const fit = new LocalFit(points, spacingM);
  let [products, squares, energy] = [0, 0, 0];
  for (let i = 0, step = Math.ceil(x.length / MAX_SAMPLES); i < x.length; i += step) {
    const residualM = z[i] - fit.predictM(i);
    if (Number.isNaN(residualM) || !fit.isSurrounded) continue;
    let effect = slopes[i];
    for (let k = 0; k < fit.count; k++) effect -= fit.shares[k] * slopes[fit.neighbours[k]];
    products += effect * residualM;
    squares += effect ** 2;
    energy += residualM ** 2;
  }
  const lagM = products / squares;
  if (!(lagM * products > MIN_EXPLAINED * energy && Math.abs(lagM) < MAX_LAG_M)) return 0;
  for (let i = 0; i < x.length; i++) {
    x[i] += lagM * east[i];
    y[i] += lagM * north[i];
  }
  return lagM;
}
