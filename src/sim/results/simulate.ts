import { InputError, type Progress } from "../base/errors.ts";
import { setupProblems } from "../checks/setup.ts";
import { createLinkEngine } from "../link/engine.ts";
import type { LinkEngine } from "../link/link-types.ts";
import { addInto, columnSums, GATEWAY_COLUMNS, NODE_COLUMNS, OWN_NODES } from "../network/counts.ts";
import { fadingTable } from "../network/draws.ts";
import { Fleet } from "../network/fleet.ts";
import type { NodeLink, SimulationResult } from "../network/result.ts";
import { Run } from "../network/run.ts";
import type { Trace } from "../network/trace.ts";
import type { Plan } from "../plan/plan.ts";
import { nodeCount, scatterNodes, type SimulatedNode } from "../plan/scatter.ts";
import type { ElevationGrid } from "../plan/site.ts";
import { summarise, type Tally } from "./summary.ts";

export interface SimulateOptions {
  terrain?: ElevationGrid[];
  /** An engine already made for this plan and terrain. */
  engine?: LinkEngine;
  progress?: Progress;
  /** Replaces the limit on a simulation's size, `MAX_UPLINKS`. */
  maxUplinks?: number;
  trace?: Trace;
}

/** Some of a plan's runs, counted from 0. */
export interface RunRange {
  first: number;
  count: number;
}

const EVENTS_BETWEEN_REPORTS = 50_000;
/** A report is also the chance to cancel, and a link over terrain can take a millisecond. */
const LINKS_BETWEEN_REPORTS = 200;
/** The part of a run's progress that goes to working out its links. */
const LINKS_SHARE = 0.3;

/**
 * Simulates all of the plan's runs. Throws an `InputError` for a setup that the region forbids and for a
 * simulation over the size limit. With no gateway, every reading is lost to range.
 */
export function simulate(plan: Plan, options: SimulateOptions = {}): SimulationResult {
  return summarise(plan, [simulateRuns(plan, { first: 0, count: plan.settings.runs }, options)]);
}

/** Divides the plan's runs into at most `parts` ranges, for `simulateRuns` on as many threads. */
export function splitRuns({ settings: { runs } }: Plan, parts: number): RunRange[] {
  const count = Math.max(1, Math.min(parts, runs));
  const edge = (part: number) => Math.floor((part * runs) / count);
  return Array.from({ length: count }, (_, part) => ({
    first: edge(part),
    count: edge(part + 1) - edge(part),
  }));
}

/** Simulates some of the runs. However they are divided, `summarise` makes the same result of the tallies. */
export function simulateRuns(plan: Plan, range: RunRange, options: SimulateOptions = {}): Tally {
  const refusal = setupProblems(plan, options.maxUplinks).find(({ severity }) => severity === "error");
  if (refusal) throw new InputError(refusal.message);

  const { progress, trace } = options;
  const engine = options.engine ?? createLinkEngine({ plan, terrain: options.terrain ?? [] });
  const fleet = new Fleet(plan, nodeCount(plan));
  const fading = fadingTable(plan.settings.fadingDb);
  const durationS = plan.settings.durationH * 3600;
  const ownNodes = plan.nodes.length;
  const nodesBetweenReports = Math.ceil(LINKS_BETWEEN_REPORTS / (plan.gateways.length || 1));
  const tally: Tally = {
    firstRun: range.first,
    runTotals: [],
    links: [],
    nodeCounts: new Float64Array((range.first === 0 ? fleet.size : ownNodes) * NODE_COLUMNS),
    gatewayCounts: new Float64Array(plan.gateways.length * GATEWAY_COLUMNS),
  };

  for (let done = 0; done < range.count; done++) {
    const run = range.first + done;
    const report = (fraction: number, text: string) => progress?.((done + fraction) / range.count, text);
    const place = (nodes: readonly SimulatedNode[], from: number) => {
      nodes.forEach((node, i) => {
        if (i % nodesBetweenReports === 0)
          report((LINKS_SHARE * (from + i)) / fleet.size, "Working out the links");
        const link: NodeLink = fleet.place(from + i, node, engine);
        if (run === 0) tally.links.push(link);
      });
    };
    const scattered = scatterNodes(plan, run);
    if (done === 0) place(plan.nodes, 0);
    place(scattered, ownNodes);

    const nodeNames = trace ? [...plan.nodes, ...scattered].map(({ name }) => name) : [];
    const network = new Run({ plan, fleet, run, fading, trace: trace && { report: trace, nodeNames } });
    for (; network.nowS < Infinity; network.advance(EVENTS_BETWEEN_REPORTS))
      report(
        LINKS_SHARE + (1 - LINKS_SHARE) * Math.min(1, network.nowS / durationS),
        "Simulating the network",
      );

    // A scatter's nodes differ from run to run, so only the first run's have rows of their own.
    addInto(
      tally.nodeCounts,
      network.nodeCounts.subarray(0, (run === 0 ? fleet.size : ownNodes) * NODE_COLUMNS),
    );
    addInto(tally.gatewayCounts, network.gatewayCounts);
    tally.runTotals.push(columnSums(network.nodeCounts));
    if (run === 0 && plan.gateways.length > 0)
      for (let node = 0; node < fleet.size; node++)
        tally.gatewayCounts[fleet.bestGateway(node) * GATEWAY_COLUMNS + OWN_NODES]++;
  }
  return tally;
}
