import type { Progress } from "../../base/errors.ts";
import { clamp } from "../../base/numbers.ts";
import type { PlacementOptions } from "./options.ts";
import type { Solver } from "./program.ts";
import type { Search } from "./solve-cover.ts";

export const SWAP_STEPS = 3000;
/** The part of the progress that follows the solver's clock. */
export const SOLVER_SHARE = 0.6;
/** The part of a total time limit that is kept for confirming the plan and simulating it. */
const CONFIRMING_SHARE = 0.4;
/** The last part of a total time limit, in which a plan that falls short is no longer repaired. */
const FINAL_SHARE = 0.2;
/** Confirming may go on this long past the limit, which is enough for most farms. */
const GRACE_S = 1.5;
const CALLS_PER_TICK = 16;

/** What a search needs from outside the simulator, which has no solver and no clock. */
export interface Means {
  solver: Solver;
  progress?: Progress;
  /** The seconds left of the total time limit. */
  leftS?: () => number;
}

export function solverLimitS({ timeLimitS }: PlacementOptions, nodes: number): number {
  return timeLimitS ?? (nodes <= 200 ? 5 : 15);
}

/** Reports a search's progress, and shares out the solver's time limit and the total one. */
export class Timer {
  /** Some work was cut short. */
  timedOut = false;
  /** Some links were left unconfirmed, and count as failing. */
  unconfirmed = false;
  readonly leftS: () => number;
  private readonly means: Means;
  private readonly solverLimitS: number;
  private readonly finalS: number;
  /** The time left, a negative one, at which all confirming stops. */
  private readonly lastS: number;
  private solverUsedS = 0;
  private reservedS: number;
  private fraction = 0;
  private text = "";

  constructor(means: Means, options: PlacementOptions, nodes: number) {
    this.means = means;
    this.leftS = means.leftS ?? (() => Infinity);
    this.solverLimitS = solverLimitS(options, nodes);
    this.finalS = FINAL_SHARE * (options.totalTimeLimitS ?? 0);
    this.lastS = Math.min(0, this.leftS()) - GRACE_S;
    this.reservedS = CONFIRMING_SHARE * (options.totalTimeLimitS ?? 0);
  }

  /** Reports progress, which throws if the user has cancelled. */
  tick = (): void => this.means.progress?.(this.fraction, this.text);

  report(fraction: number, text: string): void {
    [this.fraction, this.text] = [Math.max(this.fraction, fraction), text];
    this.tick();
  }

  /** Whether work that can be left out may go on. */
  hasTime = (): boolean => {
    this.tick();
    const late = this.leftS() <= this.reservedS;
    this.timedOut ||= late;
    return !late;
  };

  /** Whether a plan that falls short may still be repaired. */
  canRepair(): boolean {
    const late = this.leftS() <= this.finalS;
    this.timedOut ||= late;
    return !late;
  }

  /** Starts a stage of confirming. Returns a test of whether its time is over. */
  cutOff(): () => boolean {
    const endS = clamp(this.leftS() - GRACE_S, this.lastS, this.finalS / 2);
    let calls = 0;
    return () => {
      if (calls++ % CALLS_PER_TICK === 0) this.tick();
      const over = this.leftS() < endS;
      this.timedOut ||= over;
      return over;
    };
  }

  /** Runs work that may be repeated, and from then on keeps back time for it to run once more. */
  reserveFor<Result>(work: () => Result): Result {
    const beforeS = this.leftS();
    const result = work();
    if (beforeS < Infinity) this.reservedS = 0.3 + 1.5 * (beforeS - this.leftS());
    return result;
  }

  get solverLeftS(): number {
    return Math.max(0, Math.min(this.solverLimitS - this.solverUsedS, this.leftS() - this.reservedS));
  }

  /** One search, which may give the solver a share of the time that it has left. */
  search(text: string, share: number): Search {
    const onTime = (elapsedS: number) =>
      this.report(SOLVER_SHARE * Math.min(1, (this.solverUsedS + elapsedS) / (this.solverLimitS || 1)), text);
    const solver: Solver = async (program, limitS, onSolverTime) => {
      const result = await this.means.solver(program, Math.min(limitS, this.solverLeftS), onSolverTime);
      this.solverUsedS += result.elapsedS;
      this.timedOut ||= result.timedOut;
      return result;
    };
    onTime(0);
    return {
      solver,
      timeLimitS: share * this.solverLeftS,
      swapSteps: SWAP_STEPS,
      onTime,
      hasTime: this.hasTime,
    };
  }
}
