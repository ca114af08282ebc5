import { course } from "../../geo/geodesy.ts";
import type { NodeResult } from "../../network/result.ts";
import { allowsInside, mastHeightsM, receiverOf } from "./candidates.ts";
import { around } from "./land.ts";
import { OVER_GAP, spareMargin } from "./reach.ts";
import { servedDb } from "./refine.ts";
import type { Trial } from "./relieve.ts";
import type { Blocker } from "./result.ts";
import type { Trials } from "./trials.ts";

/** Whether any of the candidates would serve a node. "drained" is one whose battery lasts at no data rate. */
export type Reach = "some" | "none" | "drained";

export interface Shortfall {
  name: string;
  row: number;
  code: Blocker["code"];
  reachableFromInside: boolean;
}

/** Why a node that has the required margin does not count after its simulation. */
function causeOfLoss({ status, losses, terrainGap, readings }: NodeResult): Blocker["code"] {
  if (status === "reliable") return "battery";
  if (terrainGap) return "terrainGap";
  if (readings === 0) return "noReadings";
  return losses.range > losses.collision + losses.gatewayBusy + losses.noAck + losses.notSent
    ? "fading"
    : "congestion";
}

/** Why each node that the trial leaves uncovered is so. */
export function shortfallsOf(trials: Trials, trial: Trial, reach: readonly Reach[]): Shortfall[] {
  const { task, demand, all, timer } = trials;
  const served = servedDb(demand, trial.stations);
  const insideBarred = !allowsInside(task.site.plan, task.options);
  return task.nodes.flatMap(({ name }, row): Shortfall[] => {
    if (trial.isCovered[row]) return [];
    const shortfall = { name, row, reachableFromInside: false };
    if (reach[row] === "drained") return [{ ...shortfall, code: "battery" }];
    if (served[row] >= 0) return [{ ...shortfall, code: causeOfLoss(trial.result!.nodes[row]) }];
    if (timer.unconfirmed) return [{ ...shortfall, code: "outOfTime" }];
    if (reach[row] === "some") return [{ ...shortfall, code: "moreGateways" }];
    const overGap = all.some(({ spareDb }) => spareDb[row] === OVER_GAP);
    const reachableFromInside = insideBarred && timer.hasTime() && isReachedFromInside(trials, row);
    return [{ ...shortfall, code: overGap ? "terrainGap" : "noSite", reachableFromInside }];
  });
}

function isReachedFromInside({ task, engine, land, demand }: Trials, row: number): boolean {
  const { options, site } = task;
  const node = task.nodes[row];
  const mastM = Math.max(...mastHeightsM(site.plan, options));
  let lacking = demand.gatewaysPerNode - demand.existing.filter((spareDb) => spareDb[row] >= 0).length;
  return [10, 30, 100, 300]
    .flatMap((radiusM) => around(node, radiusM, 8))
    .filter((point) => land.isInside(point) && land.isFree(point))
    .some((point) => {
      const bearingDeg = options.beamWidthDeg === null ? null : course(point, node).bearingDeg;
      const receiver = receiverOf({ place: { ...point, on: "inside" }, mastM, bearingDeg }, options);
      return spareMargin(engine, site.plan.settings, node, receiver) >= 0 && --lacking <= 0;
    });
}
