import { DEPTH_TOLERANCE_M } from "../link/depth.ts";
import { distanceAtM } from "./distance-table.ts";

/** The depth layer looks no deeper than this. */
export const MAX_DEPTH_M = 3;
const STEP_M = 0.01;
const DEPTHS = Math.round(MAX_DEPTH_M / STEP_M) + 1;
const WINDOW = Math.round(DEPTH_TOLERANCE_M / STEP_M);
/** Every so many of a distance table's steps get a scan of their own. */
const STEPS_PER_SCAN = 3;

/**
 * How deep a node may go in one soil, under one mast. The loss need not rise with depth, so every centimetre
 * is scanned, and a depth counts only if it works 5 cm higher and lower too, as in the advice for a node.
 */
export class BurialTable {
  /** For each depth: the least loss that it, or any depth below it, can be had for. So it never falls. */
  private readonly scans: Float32Array[] = [];
  private readonly lossDb: (distanceM: number, depthM: number) => number;

  constructor(lossDb: (distanceM: number, depthM: number) => number) {
    this.lossDb = lossDb;
  }

  /** The deepest whole centimetre that loses no more than `allowedDb`, or 0 if there is none. */
  deepestM(step: number, allowedDb: number): number {
    const index = (step / STEPS_PER_SCAN) | 0;
    const share = step / STEPS_PER_SCAN - index;
    const near = (this.scans[index] ??= this.scan(index));
    const far = (this.scans[index + 1] ??= this.scan(index + 1));
    let works = 0;
    for (let fails = DEPTHS; fails - works > 1;) {
      const i = (works + fails) >> 1;
      if (near[i] + (far[i] - near[i]) * share <= allowedDb) works = i;
      else fails = i;
    }
    return works * STEP_M;
  }

  private scan(index: number): Float32Array {
    const distanceM = distanceAtM(index * STEPS_PER_SCAN);
    const lossesDb = new Float32Array(DEPTHS + WINDOW).map((_, i) => this.lossDb(distanceM, i / 100));
    const scan = new Float32Array(DEPTHS);
    let minDb = Infinity;
    for (let i = DEPTHS - 1; i >= 0; i--) {
      let worstDb = -Infinity;
      for (let near = Math.max(0, i - WINDOW); near <= i + WINDOW; near++)
        worstDb = Math.max(worstDb, lossesDb[near]);
      scan[i] = minDb = Math.min(minDb, worstDb);
    }
    return scan;
  }
}
