import type { LinkEngine } from "../../link/link-types.ts";
import type { NodeResult } from "../../network/result.ts";
import { allowsInside, mastHeightsM } from "./candidates.ts";
import { coverableRows, type CoverProblem } from "./cover.ts";
import { around, type Land } from "./land.ts";
import { spareMargins, OVER_GAP } from "./reach.ts";
import { servedDb, type Demand, type Station } from "./refine.ts";
import type { Trial } from "./relieve.ts";
import type { Blocker } from "./result.ts";
import { receiverOf, type PlacementTask } from "./task.ts";

export interface Shortfall {
  name: string;
  row: number;
  code: Blocker["code"];
  reachableFromInside: boolean;
}

/** Why the simulator found a node unreliable although it has the required margin. */
function causeOfLoss({ losses, terrainGap, readings }: NodeResult): Blocker["code"] {
  if (terrainGap) return "terrainGap";
  if (readings === 0) return "noReadings";
  return losses.range > losses.collision + losses.gatewayBusy + losses.noAck + losses.notSent
    ? "fading"
    : "congestion";
}

interface Search {
  engine: LinkEngine;
  land: Land;
  demand: Demand;
  all: Station[];
  problem: CoverProblem;
}

/** Why each node that the trial leaves uncovered is so. */
export function shortfallsOf(
  task: PlacementTask,
  search: Search,
  trial: Trial,
  tick: () => void,
): Shortfall[] {
  const { engine, land, demand, all, problem } = search;
  const { plan } = task.site;
  const coverable = coverableRows(problem);
  const served = servedDb(demand, trial.stations);
  const mastM = Math.max(...mastHeightsM(plan, task.options));
  const insideReaches = (row: number) => {
    const node = task.nodes[row];
    const receivers = [10, 30, 100, 300]
      .flatMap((radiusM) => around(node, radiusM, 8))
      .filter((point) => land.isInside(point) && land.isFree(point))
      .map((point) => receiverOf({ place: { ...point, on: "inside" }, mastM }, task.options));
    const reaching = spareMargins(engine, plan.settings, [node], receivers).filter(([db]) => db >= 0);
    return reaching.length >= problem.demand[row];
  };

  return task.nodes.flatMap(({ name }, row): Shortfall[] => {
    if (trial.isCovered[row]) return [];
    tick();
    const shortfall = { name, row, reachableFromInside: false };
    if (served[row] >= 0) return [{ ...shortfall, code: causeOfLoss(trial.result!.nodes[row]) }];
    if (coverable[row]) return [{ ...shortfall, code: "moreGateways" }];
    const overGap = all.some(({ spareDb }) => spareDb[row] === OVER_GAP);
    const reachableFromInside = !allowsInside(plan, task.options) && insideReaches(row);
    return [{ ...shortfall, code: overGap ? "terrainGap" : "noSite", reachableFromInside }];
  });
}
