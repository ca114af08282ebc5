/**
 * The parabolic equation for a vertically polarised wave over impedance ground, marched step by step along a
 * ray in coordinates that follow the ground. The time factor is exp(−iωt). It is two-dimensional, so it leaves
 * out paths round the side of a hill, and roughness, crops and the earth's curve too.
 */
import { clamp } from "../../base/numbers.ts";
import { MAX_CELLS, PlainColumn, REACH, type Column, type Complex } from "./column.ts";
import { pulse, type Mesh } from "./mesh.ts";
import type { Ray } from "./ray.ts";
import { createSimdColumn } from "./simd-column.ts";

/** The march is used no further than this. */
export const MARCH_RANGE_M = 3000;
/** The column follows ground up to this steep. The rest of a rise or fall shifts it by whole cells. */
export const MAX_SLOPE = 0.25;
/** This share of the column, at its top, absorbs what would otherwise come back down. */
const ABSORBING_SHARE = 0.4;
const ABSORBING_LENGTH_M = 50;
/** The filter carries next to nothing further than this many cells in one step. */
const CELLS_PER_STEP = 12;
/** Keeps the loss finite where nothing at all gets through. */
const MIN_FIELD = 1e-12;

/** All that a march depends on, but for its ray. */
export interface Setup {
  mesh: Mesh;
  ground: Complex;
  /** The height of the antenna that it starts from, or 0 for a buried one. */
  sourceM: number;
  /** The heights above the ground at which the field is read, rising. 0 is what feeds a buried antenna. */
  heightsM: readonly number[];
}

/** How many marches this thread has made. Tests and benchmarks read it. */
export const marchCount = { marches: 0, cellSteps: 0 };

/** The height of column that a ray needs. It comes in few sizes, so that rays can share their level march. */
export function cellsFor({ mesh, sourceM, heightsM }: Setup, steps: number, reliefM: number): number {
  const fresnelM = 2 * Math.sqrt(((2 * Math.PI) / mesh.k) * steps * mesh.stepM);
  const topM = 1.6 * (reliefM + Math.max(sourceM, heightsM[heightsM.length - 1]) + fresnelM) + 10;
  const cells = Math.ceil(topM / mesh.cellM);
  const size = Math.max(16, 2 ** Math.floor(Math.log2(cells / 8)));
  return clamp(size * Math.ceil(cells / size), 32, MAX_CELLS);
}

/**
 * No wave that matters passes far above a string pulled taut over the ground. So among mountains, a column of
 * `cells` keeps only as many above that string as the longest level path has. Any fewer, and deep shadows
 * fill with echoes.
 */
export const clearanceFor = (setup: Setup, cells: number) =>
  Math.min(cells, cellsFor(setup, MARCH_RANGE_M / setup.mesh.stepM, 0));

const absorbers = new Map<string, Float64Array>();

function absorberFor({ stepM }: Mesh, cells: number): Float64Array {
  const key = `${stepM} ${cells}`;
  let absorber = absorbers.get(key);
  if (absorber) return absorber;
  absorber = new Float64Array(cells).map((_, j) => {
    const depth = Math.max(0, 1 - (1 - j / cells) / ABSORBING_SHARE);
    return Math.cos((depth * Math.PI) / 2) ** ((2 * stepM) / ABSORBING_LENGTH_M);
  });
  absorbers.set(key, absorber);
  return absorber;
}

const pulses = new WeakMap<Mesh, { sourceM: number; values: number[] }>();

/** Successive marches mostly start from the same mast, so the last pulse is kept. */
function start({ re, im, absorber, taps }: Column, { mesh, sourceM }: Setup, cells: number): void {
  taps.set(mesh.taps);
  absorber.set(absorberFor(mesh, cells));
  im.fill(0, 0, cells);
  if (sourceM === 0) {
    re.fill(0, 0, cells)[1] = 1;
    return;
  }
  if (pulses.get(mesh)?.sourceM !== sourceM) pulses.set(mesh, { sourceM, values: [] });
  const { values } = pulses.get(mesh)!;
  while (values.length < cells) values.push(pulse(mesh, values.length * mesh.cellM - sourceM));
  for (let j = 0; j < cells; j++) re[j] = values[j];
}

function clear({ re, im }: Column, from: number, to: number): void {
  re.fill(0, from, to);
  im.fill(0, from, to);
}

/** Moves the field up by `by` cells, or down if that is negative. What leaves is lost, and zeros come in. */
function shift({ re, im }: Column, cells: number, by: number): void {
  const count = Math.min(cells, Math.abs(by));
  for (const part of [re, im])
    if (by > 0) part.copyWithin(count, 0, cells - count).fill(0, 0, count);
    else part.copyWithin(0, count, cells).fill(0, cells - count, cells);
}

const sizeOf = (re: number, im: number) => Math.sqrt(re * re + im * im);

/** The field's size at a height in cells. In the lowest cell it is the field that is interpolated, not its size. */
function fieldAt({ re, im }: Column, height: number): number {
  const j = height | 0;
  const share = height - j;
  if (j === 0) return sizeOf(re[0] + (re[1] - re[0]) * share, im[0] + (im[1] - im[0]) * share);
  return sizeOf(re[j], im[j]) * (1 - share) + sizeOf(re[j + 1], im[j + 1]) * share;
}

/** How far the ground rises in all, in cells, beyond what the column follows. */
function steepRise({ groundM, steps }: Ray, { cellM, stepM }: Mesh): number {
  let riseM = 0;
  for (let i = 1; i <= steps; i++) riseM += Math.max(0, groundM[i] - groundM[i - 1] - MAX_SLOPE * stepM);
  return Math.ceil(riseM / cellM);
}

let fastest: Column | undefined;

/**
 * Marches along a ray, and writes the field's size to `field` at point × heights + height, from point 1 on.
 * A point is read before its building stops the wave, as the near wall sees it. With `trims`, each step
 * leaves out the cells that are too high to matter, or to reach what is read. Without, no point depends on the ray's length.
 */
export function march(
  setup: Setup,
  ray: Ray,
  cells: number,
  field: Float32Array,
  trims = true,
  column = (fastest ??= createSimdColumn() ?? new PlainColumn()),
): void {
  const { mesh, ground, heightsM } = setup;
  const { k, cellM, stepM } = mesh;
  const { groundM, roofM, steps } = ray;
  const heights = heightsM.length;
  const readCells = Math.ceil(heightsM[heights - 1] / cellM) + REACH + steepRise(ray, mesh);
  const clearance = trims ? clearanceFor(setup, cells) : cells;
  const tautM = clearance < cells ? ray.tautHeightsM() : null;
  start(column, setup, clearance);
  marchCount.marches++;
  let slope = 0;
  let unfollowedM = 0;
  let held = clearance;
  for (let i = 1; i <= steps; i++) {
    const riseM = groundM[i] - groundM[i - 1];
    const nextSlope = clamp(riseM / stepM, -MAX_SLOPE, MAX_SLOPE);
    unfollowedM += riseM - nextSlope * stepM;
    const riseCells = Math.round(unfollowedM / cellM);
    unfollowedM -= riseCells * cellM;

    const lift = tautM
      ? Math.min(cells - clearance, (tautM[i] / cellM + Math.max(0, riseCells) + 7) & ~7)
      : 0;
    const needed = trims ? (readCells + CELLS_PER_STEP * (steps - i + 1) + 7) & ~7 : cells;
    const live = Math.min(lift + clearance, needed);
    if (live > held) clear(column, held, live);
    held = live;

    if (riseCells < 0) shift(column, live, -riseCells);
    column.step(live, lift, -k * (nextSlope - slope) * cellM, ground);
    if (riseCells > 0) shift(column, live, -riseCells);
    slope = nextSlope;
    marchCount.cellSteps += live;

    for (let h = 0; h < heights; h++)
      field[i * heights + h] = MIN_FIELD + fieldAt(column, Math.min(cells - 2, heightsM[h] / cellM));
    if (roofM[i] > 0) clear(column, 0, Math.min(live, Math.floor(roofM[i] / cellM) + 1));
  }
}
