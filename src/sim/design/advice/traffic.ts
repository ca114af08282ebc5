import { formatInterval, roundIntervalS } from "../../base/durations.ts";
import type { PlanChange } from "../../plan/changes.ts";
import type { NodeSetup, Plan } from "../../plan/plan.ts";
import type { Advice } from "./types.ts";

export type TrafficRemedy = Pick<Advice, "kind" | "label" | "detail" | "changes">;

/** Gives `values` to the nodes and scatters that `applies` picks. */
function changesTo(
  plan: Plan,
  applies: (setup: NodeSetup) => boolean,
  values: Partial<NodeSetup>,
): PlanChange[] {
  const names = plan.nodes.filter(applies).map(({ name }) => name);
  const changes: PlanChange[] = names.length > 0 ? [{ kind: "update", list: "nodes", names, values }] : [];
  const scatter = plan.scatter.map((each) => {
    const confirmed = each.confirmedPct === null ? each.node.confirmed : each.confirmedPct > 0;
    if (!applies({ ...each.node, confirmed })) return each;
    return {
      ...each,
      node: { ...each.node, ...values },
      ...("confirmed" in values && { confirmedPct: null }),
    };
  });
  if (scatter.some((each, i) => each !== plan.scatter[i]))
    changes.push({ kind: "set", part: "scatter", value: scatter });
  return changes;
}

export function stopAcks(name: string): TrafficRemedy {
  return {
    kind: "fewerAcks",
    label: "Stop this node asking for acknowledgements",
    detail: "It will no longer repeat a reading that was lost.",
    changes: [{ kind: "update", list: "nodes", names: [name], values: { confirmed: false } }],
  };
}

/** Ways to thin the whole network's traffic. In each list a remedy asks more than the one before. */
export function trafficLadders(plan: Plan): TrafficRemedy[][] {
  const setups = [...plan.nodes, ...plan.scatter.map(({ node }) => node)];
  const shortestS = setups.reduce((least, { intervalS }) => Math.min(least, intervalS), Infinity);
  // Past this, the simulation would hold too few readings to judge a node by.
  const maxIntervalS = (plan.settings.durationH * 3600 * plan.settings.runs) / 10;
  const intervalsS = new Set(
    [2, 4, 8, 16, 32, 64, 128]
      .map((factor) => roundIntervalS(factor * shortestS))
      .filter((s) => s <= maxIntervalS),
  );
  const noAcks: TrafficRemedy = {
    kind: "fewerAcks",
    label: "Stop all nodes asking for acknowledgements",
    detail: "A gateway is deaf while it answers, and repeats fill the air.",
    changes: changesTo(plan, ({ confirmed }) => confirmed, { confirmed: false }),
  };
  const automatic: TrafficRemedy = {
    kind: "sf",
    label: "Let all nodes choose their own spreading factor",
    detail: "Nodes near a gateway then send shorter frames.",
    changes: changesTo(plan, ({ sf }) => sf !== "auto", { sf: "auto" }),
  };
  const longer = [...intervalsS].map((intervalS): TrafficRemedy => ({
    kind: "longerInterval",
    label: `Take a reading every ${formatInterval(intervalS)}`,
    detail: "For all nodes that report more often. It saves battery too.",
    changes: changesTo(plan, (setup) => setup.intervalS < intervalS, { intervalS }),
  }));
  return [[noAcks], [automatic], longer].map((ladder) => ladder.filter(({ changes }) => changes.length > 0));
}
