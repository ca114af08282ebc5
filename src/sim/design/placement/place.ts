import type { Progress } from "../../base/errors.ts";
import { createLinkEngine } from "../../link/engine.ts";
import { neededMarginDb } from "../../link/status.ts";
import { nextNames } from "../../plan/names.ts";
import type { Gateway } from "../../plan/plan.ts";
import { gatewaySchema } from "../../plan/schema/radios.ts";
import { simulate } from "../../results/simulate.ts";
import { blockersOf } from "./blockers.ts";
import { allowsInside, type Candidate } from "./candidates.ts";
import { choose, coverProblemOf, quickChooser } from "./choose.ts";
import { coverableRows } from "./cover.ts";
import { doubtsAbout } from "./doubts.ts";
import { Land } from "./land.ts";
import type { Solver } from "./program.ts";
import { spareMargins } from "./reach.ts";
import { rebalanceLoad } from "./rebalance.ts";
import { fillToCount, nudgeStations, servedDb, tradeStations, type Demand, type Station } from "./refine.ts";
import { relieveCongestion, type Trial } from "./relieve.ts";
import type { Placement } from "./result.ts";
import { shortfallsOf, type Shortfall } from "./shortfalls.ts";
import { receiverOf, type PlacementTask } from "./task.ts";

const CURVE_POINTS = 8;
/** The part of the progress that follows the solver's clock. */
export const SOLVER_SHARE = 0.6;
const OUT_OF_TIME =
  "The search stopped at its time limit, so a faster or slower computer may give another plan. A longer limit may find a better one.";

/** Chooses, refines and confirms the gateways. `table` is `reachTable` for the task's nodes and candidates. */
export async function placeGateways(
  task: PlacementTask,
  table: Float32Array[],
  solver: Solver,
  progress: Progress = () => {},
): Promise<Placement> {
  const { options, nodes, candidates, basis } = task;
  const { plan } = task.site;
  const engine = createLinkEngine(task.site);
  const land = new Land(plan);
  const demand: Demand = {
    nodes: nodes.length,
    gatewaysPerNode: options.gatewaysPerNode,
    existing: spareMargins(engine, plan.settings, nodes, plan.gateways),
  };
  const all = candidates.map((candidate, i): Station => ({ ...candidate, spareDb: table[i] }));
  const problem = coverProblemOf(demand, all);
  const needed =
    options.targetPct === null ? null : Math.ceil((options.targetPct / 100) * nodes.length - 1e-9);

  let tick = () => {};
  const reach = (fraction: number, text: string) => (tick = () => progress(fraction, text))();
  const measure = (places: Candidate[]): Station[] => {
    const receivers = places.map((candidate) => receiverOf(candidate, options));
    const measured = spareMargins(engine, plan.settings, nodes, receivers, () => tick());
    return places.map((candidate, i) => ({ ...candidate, spareDb: measured[i] }));
  };
  const confirm = (stations: Station[]): Trial => {
    const gateways = [...plan.gateways, ...gatewaysOf(task, stations)];
    const result =
      basis === "nodes" ? simulate({ ...plan, gateways }, { engine, progress: () => tick() }) : null;
    const isCovered = Array.from(
      servedDb(demand, stations),
      (db, row) => (result?.nodes[row].status ?? "reliable") === "reliable" && db >= 0,
    );
    return { stations, result, isCovered, covered: isCovered.filter(Boolean).length };
  };

  const choice = await choose(problem, needed, options, solver, (fraction, text) =>
    reach(SOLVER_SHARE * fraction, text),
  );
  reach(SOLVER_SHARE, "Refining the positions");
  let stations = choice.chosen.map((column) => all[column]);
  const thrifty = options.count === null || options.minimize === "cost";
  if (!thrifty) stations = fillToCount(demand, stations, all, options.count!, tick);
  stations = tradeStations(demand, stations, all, !thrifty, tick);
  stations = nudgeStations(demand, stations, land, task.spacingM, measure, (fraction) =>
    reach(0.62 + 0.13 * fraction, "Refining the positions"),
  );

  reach(0.75, "Simulating the plan");
  let trial = confirm(stations);
  const attainable = Math.min(needed ?? 0, choice.mostCovered);
  if (basis === "nodes" && trial.covered < attainable) {
    reach(0.8, "Adding gateways where readings are lost");
    trial = relieveCongestion(demand, trial, all, attainable, confirm, tick);
  } else if (basis === "nodes" && options.count !== null) {
    reach(0.8, "Moving gateways to where readings are lost");
    trial = rebalanceLoad(demand, trial, all, !thrifty, confirm, tick);
  }

  const counts = new Map([[trial.stations.length, trial.covered]]);
  const quick = quickChooser(problem);
  const others = curveCounts(trial.stations.length, quick.enough);
  for (const [i, count] of others.entries()) {
    reach(0.85 + (0.14 * i) / others.length, "Trying other numbers of gateways");
    const asFar = count >= stations.length && count < trial.stations.length;
    const tried = asFar ? trial.stations.slice(0, count) : quick.choose(count).map((column) => all[column]);
    counts.set(count, confirm(tried).covered);
  }

  const shortfalls = shortfallsOf(task, { engine, land, demand, all, problem }, trial, tick);
  const named = (kept: (shortfall: Shortfall) => boolean) =>
    basis === "nodes" ? shortfalls.filter(kept).map(({ name }) => name) : [];
  const gateways = gatewaysOf(task, trial.stations);
  const served = servedDb(demand, trial.stations).filter((_, row) => trial.isCovered[row]);
  const coverable = coverableRows(problem);
  return {
    gateways: trial.stations.map(({ place, mastM, cost }, i) => {
      const site = place.on === "marked" ? place.site.name : null;
      return { lat: place.lat, lon: place.lon, mastM, name: gateways[i].name, on: place.on, site, cost };
    }),
    covered: trial.covered,
    total: nodes.length,
    lowerBound: choice.lowerBound,
    unreachable: named(({ row }) => !coverable[row]),
    reachableFromInside: named(({ reachableFromInside }) => reachableFromInside),
    basis,
    needed,
    mostCovered: choice.mostCovered,
    timedOut: choice.timedOut,
    worstMarginDb:
      served.length > 0 ? served.reduce((a, b) => Math.min(a, b)) + neededMarginDb(plan.settings) : null,
    cost: trial.stations.reduce((sum, { cost }) => sum + cost, 0),
    addedForTraffic: trial.stations.length - stations.length,
    candidates: candidates.length,
    moisture: options.moisture,
    curve: [...counts]
      .map(([count, covered]) => ({ gateways: count, covered }))
      .sort((a, b) => a.gateways - b.gateways),
    points: nodes.map(({ name, lat, lon }, row) => ({
      name,
      lat,
      lon,
      covered: trial.isCovered[row],
      gateway: findLoudest(demand, trial.stations, row),
    })),
    blockers: blockersOf(shortfalls, {
      areaPoints: basis === "area" ? nodes.length : null,
      insideAllowed: allowsInside(plan, options),
      gatewaysPerNode: options.gatewaysPerNode,
    }),
    notes: [
      ...task.notes,
      ...doubtsAbout(task, gateways, trial.result),
      ...(choice.timedOut ? [OUT_OF_TIME] : []),
    ],
    changes: [
      ...task.changes,
      ...(gateways.length > 0 ? [{ kind: "add", list: "gateways", items: gateways } as const] : []),
    ],
  };
}

function gatewaysOf({ site, options }: PlacementTask, stations: readonly Station[]): Gateway[] {
  const names = nextNames("G", site.plan.gateways, stations.length);
  return stations.map((station, i) =>
    gatewaySchema.parse({ name: names[i], ...receiverOf(station, options) }),
  );
}

/** The other numbers of gateways to simulate: all of a few, or a spread that has the plan's own neighbours. */
function curveCounts(planned: number, enough: number): number[] {
  const last = Math.max(planned, Math.min(enough, 2 * planned + 2));
  const spread = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => Math.round((i * last) / CURVE_POINTS));
  return [...new Set([...spread, planned - 1])].filter((count) => count >= 0 && count !== planned);
}

function findLoudest({ existing }: Demand, stations: readonly Station[], row: number): number | null {
  let bestDb = existing.reduce((most, spareDb) => Math.max(most, spareDb[row]), -1);
  let best: number | null = null;
  for (const [i, { spareDb }] of stations.entries())
    if (spareDb[row] > bestDb) [best, bestDb] = [i, spareDb[row]];
  return best;
}
