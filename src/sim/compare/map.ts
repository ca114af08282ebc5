import type { Coverage, CoverageQuery } from "../coverage/coverage.ts";
import { boundsNear, coverageGrid, MAP_CELLS, MAX_RADIUS_M, type CoverageGrid } from "../coverage/grid.ts";
import { usualProbe, type Probe } from "../coverage/probe.ts";
import { course } from "../geo/geodesy.ts";
import { widened } from "../geo/tiles.ts";
import { linkBudget } from "../link/budget.ts";
import { nearestLegalSetup } from "../link/new-node.ts";
import { linkStatus } from "../link/status.ts";
import type { Plan } from "../plan/plan.ts";
import { scatterNodes } from "../plan/scatter.ts";

/** `values` is the second plan's margin less the first's, in dB, where both have one. */
export interface DifferenceMap extends Coverage {
  /** Of the mapped area, the share that keeps the required margin in each plan. Cells that are not sure do not. */
  reliableShares: [first: number, second: number];
}

const SURROUNDINGS_M = 100;

/** Over the fields of both plans or, if one has none, over the box around all of their radios. */
function commonGrid(plans: Plan[], maxCells: number): CoverageGrid {
  const gateways = plans.flatMap((plan) => plan.gateways);
  // A field that both have would count twice towards the size of a cell.
  const fields = new Map(
    plans.flatMap((plan) => plan.fields).map((each) => [JSON.stringify(each.boundary), each]),
  );
  const both = { ...plans[0], gateways, fields: [...fields.values()] };
  if (plans.every((plan) => plan.fields.length > 0)) return coverageGrid(both, { maxCells });
  const nodes = plans.flatMap((plan) => [...plan.nodes, ...scatterNodes(plan)]);
  const within = widened(boundsNear(gateways[0], [...both.fields, ...gateways, ...nodes])!, SURROUNDINGS_M);
  const { distanceM } = course(
    { lat: within.south, lon: within.west },
    { lat: within.north, lon: within.east },
  );
  return coverageGrid(both, { maxCells, within, radiusM: Math.min(MAX_RADIUS_M, distanceM) });
}

/**
 * The coverage to compute for each plan, or null if one has no gateway. Both get the first plan's new node, as
 * near as each one's region allows, unless `ownProbes`. It is held at its highest spreading factor: left to choose, it would trade a stronger
 * signal for a faster rate, and show less margin.
 */
export function differenceQueries(
  first: Plan,
  second: Plan,
  { ownProbes = false, maxCells = MAP_CELLS } = {},
): CoverageQuery[] | null {
  const plans = [first, second];
  if (plans.some((plan) => plan.gateways.length === 0)) return null;
  const grid = commonGrid(plans, maxCells);
  return plans.map((plan) => {
    const probe = nearestLegalSetup(plan.settings, usualProbe(ownProbes ? plan : first));
    const sf = linkBudget(plan.settings, probe).highestSf as Probe["sf"];
    return { grid, layer: "margin", probe: { ...probe, sf } };
  });
}

export function differenceMap(plans: readonly Plan[], [first, second]: readonly Coverage[]): DifferenceMap {
  const values = second.values.map((marginDb, cell) => marginDb - first.values[cell]);
  const reliableShare = (coverage: Coverage, { settings }: Plan) => {
    let [cells, reliable] = [0, 0];
    for (let cell = 0; cell < values.length; cell++) {
      if (Number.isNaN(values[cell])) continue;
      cells++;
      if (linkStatus(settings, coverage.values[cell], coverage.unsure[cell] > 0) === "reliable") reliable++;
    }
    return reliable / (cells || 1);
  };
  return {
    ...first,
    values,
    unsure: first.unsure.map((unsure, cell) => unsure | second.unsure[cell]),
    reliableShares: [reliableShare(first, plans[0]), reliableShare(second, plans[1])],
  };
}
