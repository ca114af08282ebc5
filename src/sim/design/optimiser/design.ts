import { sumOf } from "../../base/statistics.ts";
import { formatNumber } from "../../base/units.ts";
import { counted, listed } from "../../base/words.ts";
import { course } from "../../geo/geodesy.ts";
import { newNodeSetup } from "../../link/new-node.ts";
import { applyChanges, type PlanChange } from "../../plan/changes.ts";
import { mountingOf } from "../../plan/mounting.ts";
import { proposalOf } from "../placement/proposal.ts";
import type { NodeChange, Placement } from "../placement/result.ts";
import type { Reach } from "../placement/shortfalls.ts";
import { neededCount, type PlacementTask } from "../placement/task.ts";
import { Timer, type Means } from "../placement/timer.ts";
import { Trials } from "../placement/trials.ts";
import { chooseDesign, reachableNodes } from "./choose.ts";
import { LinkTable } from "./link-table.ts";
import type { DesignTask } from "./task.ts";
import { isFixed, type Variant } from "./variants.ts";

/** Chooses gateways, masts and each node's change together, then confirms them. `spareDb` is the task's table. */
export async function designNetwork(
  task: DesignTask,
  spareDb: Float32Array[],
  means: Means,
): Promise<Placement> {
  const { options, variants, nodes } = task;
  const timer = new Timer(means, options, nodes.length);
  const table = new LinkTable(task, spareDb);
  const needed = neededCount(task);
  const { chosen, rows, costLowerBound, ...bounds } = await chooseDesign(table, needed, options, timer);

  // A node that is not served stays as it is. One whose battery lasts at no rate has no row.
  const rowOf = nodes.map(() => -1);
  for (const row of [...[...variants.keys()].filter((each) => !variants[each].kind), ...rows])
    rowOf[variants[row].index] = row;
  const picked = rowOf.map((row) => {
    const variant = row < 0 ? undefined : variants[row];
    if (variant?.kind !== "flat" || variant.values.bearingDeg !== null) return variant;
    const gateway = table.bestReceiver(chosen, row);
    const bearingDeg = Math.round(course(variant.node, gateway).bearingDeg) % 360;
    return { ...variant, values: { ...variant.values, bearingDeg }, node: { ...variant.node, bearingDeg } };
  });
  const changed = picked.filter((variant): variant is Variant => !!variant?.kind);

  const designed = withVariants(task, picked, changed);
  const trials = new Trials(
    designed,
    task.candidates.map((_, column) => table.spareMarginsOf(column, rowOf)),
    timer,
  );
  const trial = trials.settle(
    chosen.map((column) => trials.all[column]),
    Math.min(needed ?? 0, rows.length),
  );
  const reachable = reachableNodes(table.problem);
  const proposal = proposalOf(trials, trial, {
    ...bounds,
    addedForTraffic: trial.stations.length - chosen.length,
    curve: [{ gateways: trial.stations.length, covered: trial.covered }],
    reach: picked.map((variant, index): Reach =>
      !variant ? "drained" : reachable.has(index) ? "some" : "none",
    ),
  });
  const cost = proposal.cost + sumOf(changed, (variant) => variant.cost);
  return {
    ...proposal,
    nodeChanges: changed.map(nodeChangeOf),
    cost,
    costLowerBound: Math.min(cost, costLowerBound),
  };
}

function nodeChangeOf({ kind, cost, node }: Variant): NodeChange {
  const { name, lat, lon, depthM, bearingDeg, antennaHeightM } = node;
  return { name, kind: kind!, cost, lat, lon, depthM, bearingDeg, antennaHeightM };
}

/** Applies the chosen variants, which leaves a task of placing gateways alone. */
function withVariants(task: DesignTask, picked: (Variant | undefined)[], changed: Variant[]): PlacementTask {
  const items = changed.map(({ node, values }) => ({ name: node.name, ...values }));
  const changes: PlanChange[] = items.length > 0 ? [{ kind: "updateEach", list: "nodes", items }] : [];
  const plan = applyChanges(task.site.plan, changes);
  // Were posts to become the commonest mounting, the map would turn blue for ground where no buried node works.
  const newNode = newNodeSetup(task.site.plan);
  const pin: PlanChange[] =
    mountingOf(newNodeSetup(plan)) === mountingOf(newNode)
      ? []
      : [{ kind: "set", part: "newNode", value: newNode }];
  return {
    ...task,
    site: { ...task.site, plan: applyChanges(plan, pin) },
    changes: [...task.changes, ...changes, ...pin],
    nodes: picked.map((variant, index) => variant?.node ?? task.nodes[index]),
    notes: [...task.notes, ...constraintsOn(task, picked)],
  };
}

/** Notes on what limited the changes to nodes. */
function constraintsOn(
  { site: { plan }, nodes, options }: DesignTask,
  picked: (Variant | undefined)[],
): string[] {
  const fixed = plan.nodes.filter(isFixed).length;
  const barred = options.allow!.includes("post")
    ? plan.fields.filter(({ postsAllowed }) => !postsAllowed)
    : [];
  const hurried = picked.filter((variant, index) => variant && variant.node.sf !== nodes[index].sf).length;
  return [
    fixed > 0 &&
      `${counted(fixed, "installed or locked node stays", "installed or locked nodes stay")} unchanged.`,
    plan.scatter.length > 0 && "Scattered nodes stay as they are, since they have no settings of their own.",
    barred.length > 0 && `Posts are not allowed in ${listed(barred.map(({ name }) => name))}.`,
    hurried > 0 &&
      `For a battery life of ${formatNumber(plan.settings.targetLifeYears, 1)} years, the slowest data rates do not count for ${counted(hurried, "node")}. A larger battery may allow a cheaper design.`,
  ].filter((note) => note !== false);
}
