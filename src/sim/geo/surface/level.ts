import { quantile, SD_PER_MAD, sumOf } from "../../base/statistics.ts";
import type { LocalFit } from "./local-fit.ts";

// A receiver's height drifts between one pass and the next. Each sampled point is compared with what the passes
// beside it predict, and the offsets that best explain the differences are taken out. Ridges that run along the
// passes look much the same, so only what changes from one pass to the next is taken for an offset.

const MAX_EQUATIONS = 40_000;
/** From the lightest smoothing across passes to the heaviest. The first whose offsets are erratic is used. */
const DAMPINGS = [0.01, 0.04, 0.16, 0.64];
/** 1 for offsets that are independent from pass to pass, and near 0 for a smooth ridge. */
const MIN_ERRATIC = 0.85;
/** A jump of all later passes, as after a night or a new base station. Lower ones may be real terraces. */
const MIN_JUMP_M = 0.5;
const MAX_JUMPS = 20;

/** `residualM` is the sum over `terms` of `factor` times that pass's offset. The factors' squares add up to 1. */
interface Equation {
  terms: { pass: number; factor: number }[];
  residualM: number;
}

const explainedM = ({ terms }: Equation, offsetsM: Float64Array) =>
  sumOf(terms, ({ pass, factor }) => factor * offsetsM[pass]);

/** Takes each pass's offset out of its heights. Gives the root mean square of the erratic part, and the largest shift. */
export function levelPasses(fit: LocalFit, passCount: number): { typicalM: number; largestM: number } {
  const equations = compareWithNeighbours(fit);
  const jumpsM = new Float64Array(passCount);
  for (let found = 0; found < MAX_JUMPS && takeOutJump(equations, jumpsM); found++);

  const weights = new Float64Array(passCount);
  for (const { terms } of equations) for (const { pass, factor } of terms) weights[pass] += factor ** 2;
  const energyOf = (offsetsM: Float64Array) =>
    sumOf(weights.keys(), (pass) => weights[pass] * offsetsM[pass] ** 2);
  let offsetsM: Float64Array = new Float64Array(passCount);
  for (const damping of DAMPINGS) {
    const tried = solveOffsets(equations, weights, damping);
    const shown = sumOf(equations, (equation) => explainedM(equation, tried) ** 2);
    if (!(shown > MIN_ERRATIC ** 2 * energyOf(tried))) continue;
    offsetsM = tried;
    break;
  }

  const { z, pass } = fit.points;
  // The heights of most of the ground stay as they were logged.
  const usualJumpM = quantile(
    Array.from(
      pass.filter((_, i) => i % 16 === 0),
      (each) => jumpsM[each],
    ),
    0.5,
  );
  const shiftsM = offsetsM.map((offsetM, each) => offsetM + jumpsM[each] - usualJumpM);
  for (let i = 0; i < z.length; i++) z[i] -= shiftsM[pass[i]];
  return {
    typicalM: Math.sqrt(energyOf(offsetsM) / Math.max(1, equations.length)),
    largestM: shiftsM.reduce((most, shiftM) => Math.max(most, Math.abs(shiftM)), 0),
  };
}

function compareWithNeighbours(fit: LocalFit): Equation[] {
  const { z, pass } = fit.points;
  const equations: Equation[] = [];
  for (let i = 0, step = Math.ceil(z.length / MAX_EQUATIONS); i < z.length; i += step) {
    const residualM = z[i] - fit.predictM(i);
    if (Number.isNaN(residualM) || !fit.isSurrounded) continue;
    const factors = new Map([[pass[i], 1]]);
    for (let k = 0; k < fit.count; k++) {
      const other = pass[fit.neighbours[k]];
      factors.set(other, (factors.get(other) ?? 0) - fit.shares[k]);
    }
    const norm = Math.hypot(...factors.values());
    const terms = Array.from(factors, ([each, factor]) => ({ pass: each, factor: factor / norm }));
    equations.push({ terms: terms.sort((a, b) => a.pass - b.pass), residualM: residualM / norm });
  }
  return equations;
}

/** Finds the pass from which all later ones lie higher or lower by one amount, if that explains most of its seam. */
function takeOutJump(equations: Equation[], jumpsM: Float64Array): boolean {
  // For a jump before each pass: the sums of least squares, kept as differences from the pass before.
  const [products, squares, energies, counts] = Array.from(
    { length: 4 },
    () => new Float64Array(jumpsM.length + 1),
  );
  const addTo = (sums: Float64Array, from: number, to: number, value: number) => {
    sums[from + 1] += value;
    sums[to + 1] -= value;
  };
  for (const { terms, residualM } of equations)
    for (let k = terms.length - 1, factor = 0; k > 0; k--) {
      factor += terms[k].factor;
      const [from, to] = [terms[k - 1].pass, terms[k].pass];
      addTo(products, from, to, factor * residualM);
      addTo(squares, from, to, factor ** 2);
      addTo(energies, from, to, residualM ** 2);
      addTo(counts, from, to, 1);
    }
  const scatterM =
    SD_PER_MAD *
    quantile(
      equations.map(({ residualM }) => Math.abs(residualM)),
      0.5,
    );
  let best = { pass: 0, jumpM: 0, gain: 0 };
  for (let pass = 1; pass < jumpsM.length; pass++) {
    for (const sums of [products, squares, energies, counts]) sums[pass] += sums[pass - 1];
    const jumpM = products[pass] / squares[pass];
    const gain = jumpM * products[pass];
    const isClear =
      squares[pass] > 2 && gain > 0.8 * energies[pass] && gain / counts[pass] > (3 * scatterM) ** 2;
    if (isClear && Math.abs(jumpM) > MIN_JUMP_M && gain > best.gain) best = { pass, jumpM, gain };
  }
  if (best.gain === 0) return false;
  const stepM = jumpsM.map((_, pass) => (pass >= best.pass ? best.jumpM : 0));
  for (const equation of equations) equation.residualM -= explainedM(equation, stepM);
  for (const pass of jumpsM.keys()) jumpsM[pass] += stepM[pass];
  return true;
}

/** Damped least squares, by conjugate gradients with `weights`, the matrix's diagonal, as the preconditioner. */
function solveOffsets(equations: Equation[], weights: Float64Array, damping: number): Float64Array {
  const spread = (valueOf: (equation: Equation) => number) => {
    const sums = new Float64Array(weights.length);
    for (const equation of equations) {
      const value = valueOf(equation);
      for (const { pass, factor } of equation.terms) sums[pass] += factor * value;
    }
    return sums;
  };
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((total, value, i) => total + value * b[i], 0);
  // A pass with few equations is held nearer to 0.
  const penalties = weights.map((weight) => damping * weight + 1);
  const precondition = (vector: Float64Array) =>
    vector.map((value, i) => value / (weights[i] + penalties[i]));
  const offsetsM = new Float64Array(weights.length);
  const rest = spread(({ residualM }) => residualM);
  let direction = precondition(rest);
  let size = dot(rest, direction);
  for (let round = 0, tolerance = 1e-6 * size; round < 60 && size > tolerance; round++) {
    const along = direction;
    const image = spread((equation) => explainedM(equation, along)).map(
      (value, i) => value + penalties[i] * along[i],
    );
    const step = size / dot(along, image);
    for (const i of offsetsM.keys()) {
      offsetsM[i] += step * along[i];
      rest[i] -= step * image[i];
    }
    const next = precondition(rest);
    const ratio = dot(rest, next) / size;
    direction = next.map((value, i) => value + ratio * along[i]);
    size *= ratio;
  }
  return offsetsM;
}
