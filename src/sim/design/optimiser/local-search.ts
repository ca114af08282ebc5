import { uniformStream } from "../../base/random.ts";
import { costOf, servedCounts } from "../placement/cover.ts";
import type { DesignGoal, DesignProblem } from "./problem.ts";

/** Of two designs with the same cost, this prefers the one that changes fewer nodes. */
const CHANGE_PENALTY = 1e-4;
/** The penalty of a node that lacks one gateway, and two. The second is only just higher, to break ties. */
const LACKS = [1, 1.001];
const NO_GAIN = 255;

/** Compared in order, the lower the better: nodes lacking, gateways where the fewest are wanted, and cost. */
export type Score = [lack: number, count: number, cost: number];

export function isBetter(a: Score, b: Score): boolean {
  const differing = a.findIndex((value, i) => Math.abs(value - b[i]) > CHANGE_PENALTY / 2);
  return differing >= 0 && a[differing] < b[differing];
}

interface Scored {
  chosen: number[];
  score: Score;
}

/**
 * Adds, drops and swaps columns while that improves a design. Rows have only a few prices, so a node's state is
 * a level (a price, or how many gateways it lacks), and a design is scored from the number of nodes at each.
 */
export class LocalSearch {
  /** Entries of columns that have been read, as a measure of the work done. */
  private work = 0;
  private readonly problem: DesignProblem;
  private readonly goal: DesignGoal;
  private readonly hasTime: () => boolean;
  private readonly prices: number[];
  private readonly priceLevel: Uint8Array;
  private readonly nodeOf: Int32Array;

  constructor(problem: DesignProblem, goal: DesignGoal, hasTime: () => boolean) {
    const prices = problem.variants.map(({ cost, kind }) => cost + (kind ? CHANGE_PENALTY : 0));
    this.problem = problem;
    this.goal = goal;
    this.hasTime = hasTime;
    this.prices = [...new Set(prices)].sort((a, b) => a - b);
    this.priceLevel = Uint8Array.from(prices, (price) => this.prices.indexOf(price));
    this.nodeOf = Int32Array.from(problem.variants, ({ index }) => index);
  }

  score(chosen: readonly number[]): Score {
    return this.scoreOf(this.levelsOf(chosen).counts, chosen.length, costOf(this.problem, chosen));
  }

  /** The design that `start` leads to, with columns from `pool`. Missing gateways are added even when time is up. */
  descend(start: readonly number[], pool: readonly number[]): number[] {
    const { least, most } = this.goal;
    let best: Scored = { chosen: [...start], score: this.score(start) };
    const take = (other: Scored | null) => !!other && isBetter(other.score, best.score) && !!(best = other);
    for (let moved = true; moved;) {
      moved = false;
      while (best.chosen.length < most) {
        const added = this.withBestColumn(best.chosen, pool);
        if (added && best.chosen.length < least) best = added;
        else if (!take(added)) break;
      }
      for (const column of best.chosen) {
        if (!this.hasTime()) return best.chosen;
        const others = best.chosen.filter((other) => other !== column);
        const dropped = others.length >= least && take({ chosen: others, score: this.score(others) });
        moved = take(this.withBestColumn(others, pool)) || dropped || moved;
      }
    }
    return best.chosen;
  }

  /** Drops a few columns at random and descends again, for a fixed amount of work, to leave a local optimum. */
  explore(start: readonly number[], pool: readonly number[], maxKicks: number, maxWork: number): number[] {
    const random = uniformStream(1, "design");
    let best = this.descend(start, pool);
    for (let kick = 0; kick < maxKicks && this.work < maxWork && this.hasTime(); kick++) {
      const rest = [...best];
      const dropped = [0, 1].flatMap(() => rest.splice(Math.floor(random() * rest.length), 1));
      const places = new Set(dropped.map((column) => this.problem.columns[column].place));
      const elsewhere = pool.filter((column) => !places.has(this.problem.columns[column].place));
      const other = this.descend(rest, elsewhere);
      if (other.length >= this.goal.least && isBetter(this.score(other), this.score(best))) best = other;
    }
    return this.descend(best, pool);
  }

  private levelOf(row: number, served: number): number {
    const lacking = this.problem.demand[row] - served;
    return lacking > 0 ? this.prices.length + lacking - 1 : this.priceLevel[row];
  }

  private levelsOf(chosen: readonly number[]) {
    const served = servedCounts(this.problem, chosen);
    const counts = new Int32Array(this.prices.length + LACKS.length);
    const levels = new Uint8Array(this.problem.nodes).fill(counts.length - 1);
    for (let row = 0; row < served.length; row++) {
      const node = this.nodeOf[row];
      levels[node] = Math.min(levels[node], this.levelOf(row, served[row]));
    }
    for (const level of levels) counts[level]++;
    return { served, levels, counts };
  }

  private scoreOf(counts: Int32Array, columns: number, columnsCost: number): Score {
    const { prices, goal } = this;
    let [left, lack, cost] = [goal.need, 0, columnsCost];
    for (let level = 0; level < counts.length; level++) {
      const taken = Math.min(left, counts[level]);
      if (level < prices.length) cost += taken * prices[level];
      else lack += taken * LACKS[level - prices.length];
      left -= taken;
    }
    return [lack, goal.fewest ? columns : 0, cost];
  }

  private withBestColumn(others: readonly number[], pool: readonly number[]): Scored | null {
    const { nodeOf, problem } = this;
    const { served, levels, counts } = this.levelsOf(others);
    const gains = new Uint8Array(served.length).map((_, row) => {
      const level = this.levelOf(row, served[row] + 1);
      return level < levels[nodeOf[row]] ? level : NO_GAIN;
    });
    const taken = new Set(others.map((column) => problem.columns[column].place));
    const othersCost = costOf(problem, others);
    const after = new Int32Array(counts.length);
    let best: { column: number; score: Score } | null = null;
    for (const column of pool) {
      const { rows, cost, place } = problem.columns[column];
      if (taken.has(place)) continue;
      after.set(counts);
      for (let i = 0, node = -1, level = 0; i < rows.length; i++) {
        const gain = gains[rows[i]];
        if (gain === NO_GAIN) continue;
        if (nodeOf[rows[i]] !== node) level = levels[(node = nodeOf[rows[i]])];
        if (gain >= level) continue;
        after[level]--;
        after[(level = gain)]++;
      }
      this.work += rows.length + 20;
      const score = this.scoreOf(after, others.length + 1, othersCost + cost);
      if (!best || isBetter(score, best.score)) best = { column, score };
    }
    return best && { chosen: [...others, best.column], score: best.score };
  }
}
