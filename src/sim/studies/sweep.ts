import type { Progress } from "../base/errors.ts";
import type { Problem } from "../checks/problem.ts";
import { soilProblems } from "../checks/soil.ts";
import type { NodeStatus } from "../link/status.ts";
import type { SimulationResult } from "../network/result.ts";
import type { Site } from "../plan/site.ts";
import { simulate } from "../results/simulate.ts";
import { planWith } from "./reshape.ts";
import { combinationAt, describeCombination, type Variation } from "./variation.ts";

/** A simulation's result without its rows. The figures of nodes are null when there are none. */
export interface Totals extends Omit<SimulationResult, "nodes" | "gateways">, Record<NodeStatus, number> {
  nodes: number;
  lowestMarginDb: number | null;
  shortestBatteryYears: number | null;
}

export type Remark = Pick<Problem, "code" | "severity" | "message">;

export interface Outcome {
  totals: Totals;
  remarks: Remark[];
}

export interface Sweep {
  variations: Variation[];
  /** One row for each combination, in the order of `combinationAt`. */
  rows: Totals[];
  remarks: Remark[];
}

const least = (values: number[]) => (values.length > 0 ? values.reduce((a, b) => Math.min(a, b)) : null);

const OFF_TERRAIN: Remark = {
  code: "linksOffTerrain",
  severity: "warning",
  message: "Some links cross ground that the terrain does not cover, so their DER may be too high.",
};

/** What a sweep keeps of one combination's plan and result. */
export function outcomeOf(
  { plan }: Site,
  { nodes, gateways: _gateways, ...result }: SimulationResult,
): Outcome {
  const count = (status: NodeStatus) => nodes.filter((node) => node.status === status).length;
  const remarks = soilProblems(plan).map(({ code, severity, message }) => ({ code, severity, message }));
  return {
    totals: {
      ...result,
      nodes: nodes.length,
      reliable: count("reliable"),
      marginal: count("marginal"),
      failing: count("failing"),
      lowestMarginDb: least(nodes.flatMap(({ marginDb }) => marginDb ?? [])),
      shortestBatteryYears: least(nodes.map(({ batteryYears }) => batteryYears).filter(Number.isFinite)),
    },
    remarks: nodes.some(({ terrainGap }) => terrainGap) ? [...remarks, OFF_TERRAIN] : remarks,
  };
}

export const siteAt = (site: Site, variations: readonly Variation[], index: number): Site => ({
  ...site,
  plan: planWith(site.plan, combinationAt(variations, index)),
});

/** Simulates some of the combinations of a sweep that `checkSweep` has passed. All share the plan's seed. */
export function simulateCombinations(
  site: Site,
  variations: readonly Variation[],
  indices: readonly number[],
  progress?: Progress,
): Outcome[] {
  return indices.map((index, done) => {
    const varied = siteAt(site, variations, index);
    const result = simulate(varied.plan, {
      terrain: site.terrain,
      maxUplinks: Infinity,
      progress: progress && ((fraction) => progress((done + fraction) / indices.length)),
    });
    return outcomeOf(varied, result);
  });
}

/** These only say that the key is set. */
const EXPECTED_REMARKS = { "settings.vwcPct": "fixedWater", "settings.frequencyMHz": "fixedFrequency" };

/** Each kind of remark stands once, with the first combination that it applies to unless it applies to all. */
export function sweepOf(variations: Variation[], outcomes: readonly Outcome[]): Sweep {
  const kinds = new Map<string, { remark: Remark; first: number; count: number }>();
  for (const [index, { remarks }] of outcomes.entries())
    for (const remark of remarks) {
      if (!kinds.has(remark.code)) kinds.set(remark.code, { remark, first: index, count: 0 });
      kinds.get(remark.code)!.count++;
    }
  for (const [key, code] of Object.entries(EXPECTED_REMARKS))
    if (variations.some((variation) => variation.key === key)) kinds.delete(code);
  const remarks = [...kinds.values()].map(({ remark, first, count }) => {
    if (count === outcomes.length) return remark;
    const others = count > 1 ? ` and ${count - 1} more` : "";
    const where = describeCombination(combinationAt(variations, first));
    return { ...remark, message: `With ${where}${others}: ${remark.message}` };
  });
  return { variations, rows: outcomes.map(({ totals }) => totals), remarks };
}
