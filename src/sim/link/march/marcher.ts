import { DB_PER_NEPER } from "../../soil/permittivity.ts";
import { hashMarch, recallDb, remember } from "./cache.ts";
import { cellsFor, clearanceFor, march, MARCH_RANGE_M, MAX_SLOPE, type Setup } from "./march.ts";
import { freeField } from "./mesh.ts";
import { Ray } from "./ray.ts";

/** Ground that keeps this near a straight line is an even slope, which needs no march. */
const EVEN_M = 1e-3;
const MAX_MARCHERS = 512;

/** The march carries no steep waves, so behind a cliff it gives next to nothing. No link bears this much. */
const MAX_TERM_DB = 100;

const ratioDb = (level: number, real: number) => Math.min(MAX_TERM_DB, DB_PER_NEPER * Math.log(level / real));

const levelRay = new Ray();
let field = new Float32Array(0);

/** Marches from one antenna, and compares what they give with the same march over level ground. */
export class Marcher {
  readonly setup: Setup;
  /** By the column's height in cells. */
  private readonly levelFields = new Map<number, Float32Array>();

  constructor(setup: Setup) {
    this.setup = setup;
  }

  /** How many steps a ray needs to reach a distance. */
  stepsTo(distanceM: number): number {
    return Math.max(2, Math.ceil(distanceM / this.setup.mesh.stepM - 1e-3));
  }

  /** The terrain term at every point of a ray and every height, in dB, for `read`. */
  termsDb(ray: Ray): Float32Array {
    const heights = this.setup.heightsM.length;
    const termsDb = new Float32Array((ray.steps + 1) * heights);
    const level = this.marchBesideLevel(ray);
    if (level) for (let i = heights; i < termsDb.length; i++) termsDb[i] = ratioDb(level[i], field[i]);
    return termsDb;
  }

  /** One of `termsDb`, between the points. `height` is an index into the setup's heights. */
  read(termsDb: Float32Array, distanceM: number, height: number): number {
    const heights = this.setup.heightsM.length;
    const at = distanceM / this.setup.mesh.stepM;
    const i = Math.min(at | 0, termsDb.length / heights - 2);
    const nearDb = termsDb[i * heights + height];
    return nearDb + (termsDb[(i + 1) * heights + height] - nearDb) * (at - i);
  }

  /** The term at the first height, within the ray's last step. The same ground is never marched twice. */
  termDb(ray: Ray, distanceM: number): number {
    const key = hashMarch(this.setup, ray, distanceM);
    const knownDb = recallDb(key);
    if (!Number.isNaN(knownDb)) return knownDb;
    const level = this.marchBesideLevel(ray);
    const termAt = (i: number) => (level ? ratioDb(level[i], field[i]) : 0);
    return remember(key, this.between(termAt, distanceM, ray.steps));
  }

  /** What level ground adds to free space at the first height, in dB. */
  levelDb(distanceM: number): number {
    const { mesh } = this.setup;
    const steps = this.stepsTo(MARCH_RANGE_M);
    const level = this.levelField(cellsFor(this.setup, steps, 0), steps);
    const lossAt = (i: number) => ratioDb(freeField(mesh, i * mesh.stepM), level[i]);
    return this.between(lossAt, distanceM, this.stepsTo(distanceM));
  }

  private between(dbAt: (point: number) => number, distanceM: number, last: number): number {
    const share = last - distanceM / this.setup.mesh.stepM;
    return dbAt(last) * (1 - share) + dbAt(last - 1) * share;
  }

  /** Marches into `field`, and returns the level field to compare it with. Null for an even slope. */
  private marchBesideLevel(ray: Ray): Float32Array | null {
    const { setup } = this;
    const { steps, groundM } = ray;
    const reliefM = ray.reliefM();
    if (reliefM < EVEN_M && Math.abs(groundM[steps] - groundM[0]) <= MAX_SLOPE * steps * setup.mesh.stepM)
      return null;
    const cells = cellsFor(setup, steps, reliefM);
    const size = (steps + 1) * setup.heightsM.length;
    if (field.length < size) field = new Float32Array(2 * size);
    march(setup, ray, cells, field);
    return this.levelField(clearanceFor(setup, cells), steps);
  }

  /** Marched once for each column, and again only for a ray that is longer. */
  private levelField(cells: number, steps: number): Float32Array {
    const heights = this.setup.heightsM.length;
    let level = this.levelFields.get(cells);
    if (level && level.length > steps * heights) return level;
    const ray = levelRay.begin(Math.max(steps, Math.min(2 * steps, this.stepsTo(MARCH_RANGE_M))));
    level = new Float32Array((ray.steps + 1) * heights);
    march(this.setup, ray, cells, level, false);
    this.levelFields.set(cells, level);
    return level;
  }
}

const marchers = new Map<string, Marcher>();

/** Equal setups share one, and so their level marches, for as long as the thread lives. */
export function marcherFor(setup: Setup): Marcher {
  const key = [setup.mesh.k, setup.ground.re, setup.ground.im, setup.sourceM, ...setup.heightsM].join();
  let marcher = marchers.get(key);
  if (marcher) return marcher;
  if (marchers.size >= MAX_MARCHERS) marchers.delete(marchers.keys().next().value!);
  marchers.set(key, (marcher = new Marcher(setup)));
  return marcher;
}
