import { InputError, type Progress } from "../base/errors.ts";
import { formatNumber } from "../base/units.ts";
import { counted } from "../base/words.ts";
import { MAX_UPLINKS, missingProblems, worstCaseUplinks, setupProblems } from "../checks/setup.ts";
import type { Override } from "../plan/overrides.ts";
import type { Plan } from "../plan/plan.ts";
import { checkKey, planWith } from "./reshape.ts";
import {
  combinationAt,
  combinationCount,
  describeCombination,
  MAX_COMBINATIONS,
  type Variation,
} from "./variation.ts";

/** Does `work`, and names the combination in what it refuses. */
function within<Result>(combination: readonly Override[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`With ${describeCombination(combination)}: ${error.message}`);
  }
}

const changesSize = ({ key, values }: Variation) =>
  /\.(intervalS|count|nodeCount|confirmed|confirmedPct|durationH|runs)$/.test(key) ||
  values.some((value) => value !== null && typeof value === "object");

/** Only the keys that change the traffic are tried, so that a huge sweep is refused without being laid out. */
function checkSize(plan: Plan, variations: readonly Variation[], maxUplinks: number, progress?: Progress) {
  const sizing = variations.filter(changesSize);
  const count = combinationCount(sizing);
  const repeats = combinationCount(variations) / count;
  let uplinks = 0;
  let tried = 0;
  // From the end, where the largest values usually are.
  while (tried < count && uplinks <= maxUplinks) {
    progress?.(0);
    const combination = combinationAt(sizing, count - ++tried);
    uplinks += repeats * within(combination, () => worstCaseUplinks(planWith(plan, combination)));
  }
  if (uplinks <= maxUplinks) return;
  const limit = `${formatNumber(maxUplinks)}${maxUplinks === MAX_UPLINKS ? " (one billion)" : ""}`;
  throw new InputError(
    `This sweep may need ${tried < count ? "over" : "up to"} ${formatNumber(uplinks)} uplinks in all, counting any retries, and the limit is ${limit}. ` +
      "Vary fewer values, simulate fewer hours, runs or nodes, or raise the limit with --max-uplinks on the command line.",
  );
}

function checkVariations(plan: Plan, variations: readonly Variation[]): void {
  if (variations.length === 0) throw new InputError("A sweep needs a key to vary.");
  for (const [i, { key, values }] of variations.entries()) {
    checkKey(plan, key);
    if (values.length === 0) throw new InputError(`Give ${key} at least one value.`);
    if (variations.findIndex((other) => other.key === key) < i)
      throw new InputError(`${key} is varied twice. Give all of its values in one list.`);
  }
}

/** Throws an `InputError` unless every combination can be simulated. Gives each one's uplinks, retries included. */
export function checkSweep(
  plan: Plan,
  variations: readonly Variation[],
  { maxUplinks = MAX_UPLINKS, progress }: { maxUplinks?: number; progress?: Progress } = {},
): number[] {
  checkVariations(plan, variations);
  const count = combinationCount(variations);
  if (count <= MAX_COMBINATIONS || !variations.some(changesSize))
    checkSize(plan, variations, maxUplinks, progress);
  if (count > MAX_COMBINATIONS)
    throw new InputError(
      `This sweep has ${counted(count, "combination")}, and the limit is ${formatNumber(MAX_COMBINATIONS)}. Vary fewer values.`,
    );
  return Array.from({ length: count }, (_, index) => {
    progress?.(index / count);
    const combination = combinationAt(variations, index);
    return within(combination, () => {
      const varied = planWith(plan, combination);
      const problems = [...missingProblems(varied), ...setupProblems(varied, Infinity)];
      const refusal = problems.find(({ severity }) => severity === "error");
      if (refusal) throw new InputError(refusal.message);
      return worstCaseUplinks(varied);
    });
  });
}
