import type { Progress } from "../../sim/base/errors.ts";
import { compare, type Comparison } from "../../sim/compare/compare.ts";
import { differenceMap, differenceQueries, type DifferenceMap } from "../../sim/compare/map.ts";
import type { Measurement } from "../../sim/plan/plan.ts";
import type { Site } from "../../sim/plan/site.ts";
import { coverageOnThreads } from "./coverage.ts";
import { partsProgress } from "./parts-progress.ts";
import type { Runner, RunOptions } from "./runner.ts";
import { evaluateOnThreads } from "./simulate.ts";

export async function compareOnThreads(
  runner: Runner,
  sides: { name: string; site: Site }[],
  measurements: Measurement[],
  { signal, progress }: RunOptions = {},
): Promise<Comparison> {
  const reports = partsProgress(2, (fraction) => progress?.(fraction));
  const [first, second] = await Promise.all(
    sides.map(async ({ name, site }, side) => {
      const evaluation = await evaluateOnThreads(runner, site, measurements, {
        signal,
        progress: reports[side],
      });
      return { name, plan: site.plan, ...evaluation };
    }),
  );
  return compare(first, second);
}

/** Null if one of the two has no gateway. */
export async function differenceMapOnThreads(
  runner: Runner,
  sites: Site[],
  ownProbes: boolean,
  { signal, progress }: RunOptions = {},
): Promise<DifferenceMap | null> {
  const plans = sites.map(({ plan }) => plan);
  const queries = differenceQueries(plans[0], plans[1], { ownProbes });
  if (!queries) return null;
  const coverages = [];
  // One after the other, so that the second finds the traces of the gateways that they share.
  for (const [side, query] of queries.entries()) {
    const report: Progress = (fraction) => progress?.((side + fraction) / 2);
    coverages.push(await coverageOnThreads(runner, sites[side], query, { signal, progress: report }));
  }
  return differenceMap(plans, coverages);
}
