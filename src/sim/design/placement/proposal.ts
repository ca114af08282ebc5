import { formatNumber } from "../../base/units.ts";
import { counted } from "../../base/words.ts";
import { neededMarginDb } from "../../link/status.ts";
import { mountingOf } from "../../plan/mounting.ts";
import { withEvidence } from "../../results/working.ts";
import { testsByNode } from "../../survey/tested.ts";
import { blockersOf } from "./blockers.ts";
import { allowsInside } from "./candidates.ts";
import { doubtsAbout } from "./doubts.ts";
import { servedDb, type Demand, type Station } from "./refine.ts";
import type { Trial } from "./relieve.ts";
import type { Placement } from "./result.ts";
import { shortfallsOf, type Reach, type Shortfall } from "./shortfalls.ts";
import { neededCount } from "./task.ts";
import type { Trials } from "./trials.ts";

/** What the search found out, besides its best trial. */
type Findings = Pick<Placement, "lowerBound" | "mostCovered" | "addedForTraffic" | "curve"> & {
  reach: Reach[];
};

/** Describes a trial as the plan that is proposed. */
export function proposalOf(trials: Trials, trial: Trial, { reach, ...findings }: Findings): Placement {
  const { task, demand } = trials;
  const { options, nodes, basis } = task;
  const { plan } = task.site;
  const { stations, covered } = trial;
  const gateways = trials.gatewaysOf(stations);
  const proposed = { ...task.site, plan: { ...plan, gateways: [...plan.gateways, ...gateways] } };
  const tests = testsByNode(proposed, task.measurements);
  const result = trial.result && withEvidence(plan.settings, trial.result, tests, task.logFaults);
  const shortfalls = shortfallsOf(trials, trial, reach);
  const namesOf = (kept: (shortfall: Shortfall) => boolean) =>
    basis === "nodes" ? shortfalls.filter(kept).map(({ name }) => name) : [];
  // A design's own links are at the rates that the batteries afford, and headroom is at the slowest of all.
  const headroomsDb = Array.from(servedDb(demand, stations), (spareDb, row) =>
    result && options.allow && options.gatewaysPerNode === 1
      ? result.nodes[row].headroomDb!
      : spareDb + neededMarginDb(plan.settings),
  ).filter((_, row) => trial.isCovered[row]);
  return {
    gateways: stations.map(({ place, mastM, bearingDeg, cost }, i) => {
      const site = place.on === "marked" ? place.site.name : null;
      return {
        lat: place.lat,
        lon: place.lon,
        mastM,
        name: gateways[i].name,
        bearingDeg,
        on: place.on,
        site,
        cost,
      };
    }),
    nodeChanges: [],
    covered,
    reliable: result?.nodes.filter(({ status }) => status === "reliable").length ?? covered,
    total: nodes.length,
    simulated: result !== null,
    gatewaysPerNode: options.gatewaysPerNode,
    working: result?.working ?? null,
    posts: basis === "nodes" ? nodes.filter((node) => mountingOf(node) === "post").length : 0,
    ...findings,
    mostCovered: Math.max(findings.mostCovered, covered),
    unreachable: namesOf(({ row }) => reach[row] === "none"),
    reachableFromInside: namesOf(({ reachableFromInside }) => reachableFromInside),
    basis,
    needed: neededCount(task),
    timedOut: trials.timer.timedOut,
    worstMarginDb: headroomsDb.length > 0 ? headroomsDb.reduce((a, b) => Math.min(a, b)) : null,
    cost: stations.reduce((sum, { cost }) => sum + cost, 0),
    costLowerBound: null,
    candidates: task.candidates.length,
    moisture: options.moisture,
    points: nodes.map(({ name, lat, lon }, row) => ({
      name,
      lat,
      lon,
      covered: trial.isCovered[row],
      gateway: findLoudest(demand, stations, row),
    })),
    blockers: blockersOf(shortfalls, {
      areaPoints: basis === "area" ? nodes.length : null,
      insideAllowed: allowsInside(plan, options),
      gatewaysPerNode: options.gatewaysPerNode,
      targetLifeYears: plan.settings.targetLifeYears,
    }),
    notes: [...task.notes, ...doubtsAbout(task, proposed, result, tests), ...limitsMet(trials, trial)],
    changes: [
      ...task.changes,
      ...(gateways.length > 0 ? [{ kind: "add", list: "gateways", items: gateways } as const] : []),
    ],
  };
}

function limitsMet({ task, timer, shortenedH }: Trials, { stations, result }: Trial): string[] {
  const placed = stations.length;
  const { count, minimize, allow } = task.options;
  const reason =
    minimize === "cost" && !allow
      ? "more would cost more and cover no more"
      : "no other allowed site is of use";
  return [
    count !== null &&
      placed < count &&
      `The plan has ${counted(placed, "new gateway")}, not the ${count} asked for: ${reason}.`,
    !result &&
      task.basis === "nodes" &&
      "The time limit ended before this plan was simulated. Its count rests on the signal alone, and traffic may lower it.",
    result !== null &&
      shortenedH !== null &&
      `To keep to the time limit, the simulation was cut to ${formatNumber(shortenedH, 1)} h. The plan's own may count a few nodes otherwise.`,
    timer.timedOut &&
      "The search stopped at its time limit, so a faster or slower computer may give another plan. A longer limit may find a better one.",
  ].filter((note) => note !== false);
}

function findLoudest({ existing }: Demand, stations: readonly Station[], row: number): number | null {
  let bestDb = existing.reduce((most, spareDb) => Math.max(most, spareDb[row]), -Number.MIN_VALUE);
  let best: number | null = null;
  for (const [i, { spareDb }] of stations.entries())
    if (spareDb[row] > bestDb) [best, bestDb] = [i, spareDb[row]];
  return best;
}
