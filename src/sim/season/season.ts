import { spanOf } from "../base/dates.ts";
import { InputError, type Progress } from "../base/errors.ts";
import { sumOf } from "../base/statistics.ts";
import { seasonProblems } from "../checks/season.ts";
import { missingProblems, setupProblems } from "../checks/setup.ts";
import { buriedNodes, soilsOf } from "../link/site-soils.ts";
import type { Plan } from "../plan/plan.ts";
import type { Site } from "../plan/site.ts";
import { simulate } from "../results/simulate.ts";
import { DAY_STATUSES, type Season, type SeasonOutcome } from "./result.ts";
import { dailyWater, planWithWater, type Water } from "./water.ts";

/** The simulations that a season takes: days of equal water content share one. */
export interface SeasonWork {
  waters: Water[];
  /** `outcome` is an index into `waters`, or null on a day without data. */
  days: { date: string; outcome: number | null }[];
  nodes: string[];
  /** The index of each node's soil. */
  nodeSoils: number[];
  /** The indexes of the soils that hold nodes and have a series. The DER is that of their nodes. */
  followed: number[];
}

const CODES = { reliable: 1, marginal: 2, failing: 3 };

/** Throws an `InputError` for a plan that has no season or cannot be simulated. */
export function seasonWork(plan: Plan): SeasonWork {
  spanOf(plan.season);
  const refusal = [...missingProblems(plan), ...setupProblems(plan)].find(
    (each) => each.severity === "error",
  );
  if (refusal) throw new InputError(refusal.message);

  const nodes = buriedNodes(plan);
  const used = new Set(nodes.map(({ soil }) => soil));
  // A scatter's later runs may put nodes into any soil.
  const matters = (soil: number) => used.has(soil) || plan.scatter.length > 0;
  const waters: Water[] = [];
  const indexes = new Map<string, number>();
  const days = dailyWater(plan).map(({ date, water: all }) => {
    const water = all.map((own, soil) => (matters(soil) ? own : null));
    if (water.every((own) => own === null)) return { date, outcome: null };
    const key = JSON.stringify(water);
    if (!indexes.has(key)) indexes.set(key, waters.push(water) - 1);
    return { date, outcome: indexes.get(key)! };
  });
  return {
    waters,
    days,
    nodes: nodes.map(({ name }) => name),
    nodeSoils: nodes.map(({ soil }) => soil),
    followed: [...used].filter((soil) => waters.some((water) => water[soil] !== null)).sort((a, b) => a - b),
  };
}

/** Simulates the plan at each of `waters`, which may be any part of the season's. */
export function seasonOutcomes(
  { plan, terrain }: Site,
  { waters, nodeSoils, followed }: Pick<SeasonWork, "waters" | "nodeSoils" | "followed">,
  progress?: Progress,
): SeasonOutcome[] {
  return waters.map((water, done) => {
    const result = simulate(planWithWater(plan, water), {
      terrain,
      progress: (fraction) => progress?.((done + fraction) / waters.length),
    });
    const isKnown = (node: number) => water[nodeSoils[node]] !== null;
    const statuses = Uint8Array.from(result.nodes, ({ status }, node) => (isKnown(node) ? CODES[status] : 0));
    const counts = DAY_STATUSES.map(() => 0);
    for (const code of statuses) counts[code]++;
    const [unknown, reliable, marginal, silent] = counts;

    const known = result.nodes.filter((_, node) => isKnown(node));
    const readings = sumOf(known, (node) => node.readings);
    const knownDer = sumOf(
      known,
      (node) => node.der * (readings > 0 ? node.readings / readings : 1 / known.length),
    );
    // A DER of only some of the usual nodes could be higher for lack of the worst.
    const whole = known.length > 0 && followed.every((soil) => water[soil] !== null);
    return {
      vwcPct: followed.map((soil) => water[soil]?.vwcPct ?? null),
      der: !whole ? null : unknown === 0 ? result.der : knownDer,
      counts: { reliable, marginal, silent, unknown },
      statuses,
    };
  });
}

/** Puts a season together from the outcomes of all of its waters, in their order. */
export function seasonFrom(plan: Plan, work: SeasonWork, outcomes: SeasonOutcome[]): Season {
  const names = soilsOf(plan).map(({ name }) => name);
  return {
    soils: work.followed.map((soil) => names[soil]),
    nodes: work.nodes.map((name, node) => ({ name, soil: names[work.nodeSoils[node]] })),
    days: work.days,
    outcomes,
    problems: seasonProblems(plan),
  };
}

/** The plan on each day of its season, on this thread. */
export function simulateSeason(site: Site, progress?: Progress): Season {
  const work = seasonWork(site.plan);
  return seasonFrom(site.plan, work, seasonOutcomes(site, work, progress));
}
