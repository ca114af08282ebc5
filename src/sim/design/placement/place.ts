import { chooseStations, coverProblemOf, quickChooser } from "./choose.ts";
import { coverableRows, type CoverProblem } from "./cover.ts";
import { proposalOf } from "./proposal.ts";
import { fillToCount, nudgeStations, tradeStations } from "./refine.ts";
import type { Trial } from "./relieve.ts";
import type { Placement } from "./result.ts";
import { neededCount, type PlacementTask } from "./task.ts";
import { SOLVER_SHARE, Timer, type Means } from "./timer.ts";
import { Trials } from "./trials.ts";

const CURVE_POINTS = 8;
/** Over terrain, a point of the curve with more links than this is judged by the signal, and not simulated. */
const MAX_CURVE_LINKS = 2000;

/** Chooses, refines and confirms the gateways. `table` is `screenLinks` for the task's nodes and candidates. */
export async function placeGateways(
  task: PlacementTask,
  table: Float32Array[],
  means: Means,
): Promise<Placement> {
  const { options } = task;
  const timer = new Timer(means, options, task.nodes.length);
  const trials = new Trials(task, table, timer);
  const { demand, all, land } = trials;
  const needed = neededCount(task);

  const { chosen, lowerBound, mostCovered } = await chooseStations(demand, all, needed, options, timer);
  timer.report(SOLVER_SHARE, "Refining the positions");
  let stations = chosen.map((column) => all[column]);
  const thrifty = options.count === null || options.minimize === "cost";
  if (!thrifty) stations = fillToCount(demand, stations, all, options.count!, timer.tick);
  if (!trials.hurried) {
    stations = tradeStations(demand, stations, all, !thrifty, timer.hasTime);
    timer.report(0.68, "Refining the positions");
    stations = nudgeStations(demand, stations, land, task.spacingM, timer.hasTime);
  }
  const trial = trials.settle(stations, Math.min(needed ?? 0, mostCovered));

  const problem = coverProblemOf(demand, all);
  return proposalOf(trials, trial, {
    lowerBound,
    mostCovered,
    addedForTraffic: trial.stations.length - stations.length,
    curve: curveOf(trials, problem, trial, stations.length),
    reach: coverableRows(problem).map((coverable) => (coverable ? "some" : "none")),
  });
}

/** Finds what other numbers of gateways cover. The trial's first `forSignal` are for signal, and the rest for traffic. */
function curveOf(trials: Trials, problem: CoverProblem, trial: Trial, forSignal: number): Placement["curve"] {
  const { timer, all, task } = trials;
  const planned = trial.stations.length;
  const curve = [{ gateways: planned, covered: trial.covered }];
  if (!timer.hasTime()) return curve;
  const quick = quickChooser(problem);
  const counts = curveCounts(planned, quick.enough);
  for (const [i, count] of counts.entries()) {
    timer.report(0.85 + (0.14 * i) / counts.length, "Trying other numbers of gateways");
    if (!timer.hasTime()) break;
    const forTraffic = count >= forSignal && count < planned;
    const stations = forTraffic
      ? trial.stations.slice(0, count)
      : quick.choose(count).map((column) => all[column]);
    const slow = !forTraffic && task.site.terrain.length > 0 && count * task.nodes.length > MAX_CURVE_LINKS;
    curve.push({ gateways: count, covered: trials.run(stations, task.basis === "nodes" && !slow).covered });
  }
  return curve.sort((a, b) => a.gateways - b.gateways);
}

/** The other numbers of gateways to try: all of a few, or a spread that has the plan's own neighbours. */
function curveCounts(planned: number, enough: number): number[] {
  const last = Math.max(planned, Math.min(enough, 2 * planned + 2));
  const spread = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => Math.round((i * last) / CURVE_POINTS));
  return [...new Set([...spread, planned - 1])].filter((count) => count >= 0 && count !== planned);
}
