// The few nodes to bury first, whose readings tell most about the site.
import { sumOf } from "../base/statistics.ts";
import { formatNumber } from "../base/units.ts";
import { outlookFromChance, type Working } from "../link/chance.ts";
import { extraLossDb } from "../link/engine.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { NodeResult, SimulationResult } from "../network/result.ts";
import type { PlanChange } from "../plan/changes.ts";
import type { Plan } from "../plan/plan.ts";
import { nodeSetups } from "../plan/scatter.ts";
import { workingNodes } from "../results/working.ts";
import { DEFAULT_SPREADS, isEnoughToFit, offsetErrorDb } from "../survey/calibration/spreads.ts";
import { isBuried } from "../survey/ends.ts";
import { noteOnNodes } from "../survey/record.ts";

export const USUAL_PILOT_NODES = 6;
export const MAX_PILOT_NODES = 50;
export const PILOT_LABEL = "Choose the pilot";

/** The score of any node that is heard. A new soil adds 1, and a new distance up to 1. */
const BASE_WORTH = 0.5;

export interface Pilot {
  nodes: Pick<NodeResult, "name" | "soil" | "gateway" | "distanceM" | "headroomDb" | "chance">[];
  /** The site's uncertainty now, and as expected once the pilot is read and the plan calibrated. */
  siteDb: number;
  siteDbAfter: number;
  working: Working;
  /** If the pilot finds the site as predicted. */
  workingAfter: Working;
}

/** Results of the plan's own buried nodes. Links above ground say nothing of the soil. */
const buriedResults = (plan: Plan, result: SimulationResult) => {
  const buried = new Set(plan.nodes.filter(isBuried).map(({ name }) => name));
  return result.nodes.filter(({ name, gateway }) => gateway !== null && buried.has(name));
};

/** Picks untested nodes one at a time: each is the likeliest to be heard for the soil and distance that it adds. */
export function proposePilot(plan: Plan, result: SimulationResult, count = USUAL_PILOT_NODES): Pilot {
  const buried = buriedResults(plan, result);
  const tested = buried.filter((node) => node.tested !== null);
  const open = buried.filter((node) => node.tested === null);
  const logDistance = ({ distanceM }: NodeResult) => Math.log(Math.max(10, distanceM!));
  const sorted = buried.map(logDistance).sort((a, b) => a - b);
  // A distance this far from all that are taken, in its logarithm, gets the full score.
  const fullGap = Math.max(0.1, (sorted.at(-1)! - sorted[0]) / 2);

  const soils = new Set<string>();
  const gaps = new Map(open.map((node) => [node, fullGap]));
  const take = (taken: NodeResult) => {
    soils.add(taken.soil);
    gaps.delete(taken);
    const at = logDistance(taken);
    for (const [node, gap] of gaps) gaps.set(node, Math.min(gap, Math.abs(logDistance(node) - at)));
  };
  const worth = (node: NodeResult) =>
    node.chance ** 2 * (BASE_WORTH + Number(!soils.has(node.soil)) + gaps.get(node)! / fullGap);
  for (const node of tested.slice(-MAX_PILOT_NODES)) take(node);
  const chosen: NodeResult[] = [];
  while (chosen.length < count && gaps.size > 0) {
    chosen.push([...gaps.keys()].reduce((best, node) => (worth(node) > worth(best) ? node : best)));
    take(chosen.at(-1)!);
  }
  return describePilot(
    plan,
    result,
    chosen.sort((a, b) => a.distanceM! - b.distanceM!),
    tested,
  );
}

function describePilot(
  { settings }: Plan,
  result: SimulationResult,
  chosen: NodeResult[],
  tested: NodeResult[],
): Pilot {
  const all = [...tested, ...chosen];
  const heard = sumOf(all, (node) => (node.tested === null ? node.chance : Number(node.tested === "heard")));
  const terrainDb2 = sumOf(all, (node) => node.terrainErrorDb ** 2) / all.length;
  const scatterDb = Math.sqrt(settings.placeDb ** 2 + terrainDb2 + settings.fadingDb ** 2);
  const siteDbAfter = isEnoughToFit(all.length, heard)
    ? Math.min(settings.siteDb, offsetErrorDb(scatterDb, heard))
    : settings.siteDb;
  const known = new Map(
    result.nodes.filter((node) => node.tested).map(({ name, chance }) => [name, outlookFromChance(chance)]),
  );
  return {
    nodes: chosen.map(({ name, soil, gateway, distanceM, headroomDb, chance }) => ({
      name,
      soil,
      gateway,
      distanceM,
      headroomDb,
      chance,
    })),
    siteDb: settings.siteDb,
    siteDbAfter,
    working: result.working,
    workingAfter: workingNodes({ ...settings, siteDb: siteDbAfter }, result.nodes, known),
  };
}

/** How much the pilot would narrow the site's uncertainty, in a sentence or two. */
export function explainPilot({ nodes, siteDb, siteDbAfter, working, workingAfter }: Pilot): string {
  const [before, after] = [siteDb, siteDbAfter].map((db) => `±${formatNumber(db, 1)}`);
  if (nodes.length === 0)
    return "There is no buried node left to test. Links above ground say nothing of the soil.";
  if (before === after)
    return `These would not narrow the site's uncertainty of ${before} dB: that takes more nodes that are likely to be heard. Each still shows whether its own link works.`;
  const range = ({ low, high }: Working) => `${formatNumber(low)} to ${formatNumber(high)}`;
  const counts =
    range(working) === range(workingAfter)
      ? ""
      : ` If they read as predicted, expect ${range(workingAfter)} nodes to work, in place of ${range(working)}.`;
  return `Their readings would narrow the site's uncertainty from ${before} to about ${after} dB.${counts}`;
}

/** Marks these nodes, and no others, as the pilot. */
export function pilotChanges({ nodes }: Plan, names: readonly string[]): PlanChange[] {
  const dropped = nodes.filter(({ name, survey }) => survey?.pilot && !names.includes(name));
  return [
    noteOnNodes(dropped, { pilot: false }),
    noteOnNodes(
      nodes.filter(({ name }) => names.includes(name)),
      { pilot: true },
    ),
  ];
}

/** What the model expects of the plan with no measurement and no calibration. */
export function unmeasuredWorking(plan: Plan, result: SimulationResult): Working {
  const { settings, calibration } = plan;
  if (!calibration) return workingNodes(settings, result.nodes);
  const [soils, setups] = [new SiteSoils(plan), nodeSetups(plan)];
  const nodes = result.nodes.map((node, row) => {
    const correctionDb = extraLossDb(settings, setups[row], soils.named(node.soil));
    return { ...node, headroomDb: node.headroomDb === null ? null : node.headroomDb + correctionDb };
  });
  return workingNodes({ ...settings, ...DEFAULT_SPREADS }, nodes);
}
