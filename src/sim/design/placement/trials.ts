import { plannedUplinks } from "../../checks/setup.ts";
import { createLinkEngine } from "../../link/engine.ts";
import type { LinkEngine } from "../../link/link-types.ts";
import type { NodeResult } from "../../network/result.ts";
import { nextNames } from "../../plan/names.ts";
import type { Gateway, Plan } from "../../plan/plan.ts";
import type { SimulatedNode } from "../../plan/scatter.ts";
import { gatewaySchema } from "../../plan/schema/radios.ts";
import { simulate } from "../../results/simulate.ts";
import { receiverOf } from "./candidates.ts";
import { Land } from "./land.ts";
import { ESTIMATE_ERROR_DB, spareMargin, type Receiver } from "./reach.ts";
import { rebalanceLoad } from "./rebalance.ts";
import { servedDb, type Demand, type Station } from "./refine.ts";
import { relieveCongestion, type Trial } from "./relieve.ts";
import type { PlacementTask } from "./task.ts";
import type { Timer } from "./timer.ts";

/** A cautious figure for the simulator's speed, in uplinks at one gateway. Each also costs about ten for itself. */
const RECEPTIONS_PER_S = 10_000_000;
/** A simulation is never cut below this many readings from the average node. */
const MIN_READINGS = 20;
/** Over terrain, with more nodes than this for each second of the limit, only the links that serve are worked out. */
const HURRIED_NODES_PER_S = 50;

class OutOfTime extends Error {}

/** Tries sets of stations on a task: works out their links exactly, and simulates them. */
export class Trials {
  readonly task: PlacementTask;
  readonly timer: Timer;
  readonly engine: LinkEngine;
  readonly land: Land;
  readonly demand: Demand;
  /** One for each candidate. */
  readonly all: Station[];
  /** Time is short, so only the links that serve a node are verified, and stations are not traded for others. */
  readonly hurried: boolean;
  /** The hours that are simulated, if the time limit leaves room for fewer than the plan's. */
  shortenedH: number | null = null;
  /** For each verified station, the estimate below which its links were not worked out. */
  private readonly verifiedFromDb = new WeakMap<Station, number>();

  /** `table` has the estimated spare margins of the task's nodes to each candidate. */
  constructor(task: PlacementTask, table: Float32Array[], timer: Timer) {
    const { site, nodes, options } = task;
    this.task = task;
    this.timer = timer;
    this.engine = createLinkEngine(site);
    this.land = new Land(site.plan, options.gatewaysPerNode);
    this.all = task.candidates.map((candidate, i) => ({ ...candidate, spareDb: table[i] }));
    this.hurried =
      site.terrain.length > 0 && nodes.length > HURRIED_NODES_PER_S * (options.totalTimeLimitS ?? Infinity);
    const isOver = timer.cutOff();
    this.demand = {
      nodes: nodes.length,
      gatewaysPerNode: options.gatewaysPerNode,
      existing: task.existing.map((gateway) =>
        Float32Array.from(nodes, (node) => this.confirm(node, gateway, isOver)),
      ),
      verify: (station) => this.verify(station, -ESTIMATE_ERROR_DB),
      verifyAll: (stations) => this.verifyAll(stations, -ESTIMATE_ERROR_DB),
    };
  }

  gatewaysOf(stations: readonly Station[]): Gateway[] {
    const { site, options } = this.task;
    const names = nextNames("G", site.plan.gateways, stations.length);
    return stations.map((station, i) =>
      gatewaySchema.parse({ name: names[i], ...receiverOf(station, options) }),
    );
  }

  /** Judges the stations by their links and, if `simulated`, by the traffic too. */
  run = (stations: Station[], simulated = this.task.basis === "nodes"): Trial => {
    // A link that was underestimated would make the count differ from the simulator's.
    this.verifyAll(stations, (simulated ? -2 : -1) * ESTIMATE_ERROR_DB);
    const result = simulated ? this.timer.reserveFor(() => this.simulate(stations)) : null;
    const isCovered = Array.from(
      servedDb(this.demand, stations),
      (db, row) => db >= 0 && (!result || this.passes(result.nodes[row])),
    );
    return { stations, result, isCovered, covered: isCovered.filter(Boolean).length };
  };

  /** Simulates the stations, and changes them if traffic keeps the plan short of `need` nodes. */
  settle(stations: Station[], need: number): Trial {
    const { demand, all, timer } = this;
    const { count, minimize } = this.task.options;
    timer.report(0.75, "Simulating the plan");
    const trial = this.run(stations);
    // A later trial whose simulation is cut off must not pass for a better one.
    const run = (others: Station[]) => {
      const next = this.run(others);
      return next.result ? next : trial;
    };
    if (!trial.result || this.hurried) return trial;
    if (count !== null) {
      timer.report(0.8, "Moving gateways to where readings are lost");
      return rebalanceLoad(demand, trial, all, minimize === "count", run, timer.hasTime);
    }
    if (trial.covered >= need) return trial;
    timer.report(0.8, "Adding gateways where readings are lost");
    return relieveCongestion(demand, trial, all, need, run, timer.hasTime);
  }

  /** Battery life binds a design, and not gateways that are planned alone. */
  private passes({ status, batteryYears }: NodeResult): boolean {
    const { options, site } = this.task;
    return status === "reliable" && (!options.allow || batteryYears >= site.plan.settings.targetLifeYears);
  }

  /** A link's exact spare margin. Once the time is over, it counts as failing. */
  private confirm(node: SimulatedNode, receiver: Receiver, isOver: () => boolean): number {
    if (!isOver()) return spareMargin(this.engine, this.task.site.plan.settings, node, receiver);
    this.timer.unconfirmed = true;
    return -Infinity;
  }

  private verifyAll(stations: readonly Station[], fromDb: number): void {
    if (!this.hurried) return stations.forEach((station) => this.verify(station, fromDb));
    const { nodes, options } = this.task;
    const receivers = new Map(stations.map((station) => [station, receiverOf(station, options)]));
    const isOver = this.timer.cutOff();
    for (const [row, node] of nodes.entries()) {
      let lacking = options.gatewaysPerNode - this.demand.existing.filter((db) => db[row] >= 0).length;
      const hopeful = stations.filter(({ spareDb }) => spareDb[row] >= 0);
      for (const station of hopeful.sort((a, b) => b.spareDb[row] - a.spareDb[row])) {
        if (lacking <= 0) break;
        station.spareDb[row] = this.confirm(node, receivers.get(station)!, isOver);
        if (station.spareDb[row] >= 0) lacking--;
      }
    }
  }

  private verify(station: Station, fromDb: number): void {
    if ((this.verifiedFromDb.get(station) ?? Infinity) <= fromDb) return;
    this.timer.tick();
    const { site, nodes, options } = this.task;
    const receiver = receiverOf(station, options);
    // On level ground a link is quick to work out, and one that falls short has no estimate.
    const level = site.terrain.length === 0;
    for (const [row, node] of nodes.entries())
      if (level || station.spareDb[row] >= fromDb)
        station.spareDb[row] = spareMargin(this.engine, site.plan.settings, node, receiver);
    this.verifiedFromDb.set(station, level ? -Infinity : fromDb);
  }

  /** Null if the time limit ends first. */
  private simulate(stations: readonly Station[]) {
    if (this.timer.unconfirmed) return null;
    const { plan } = this.task.site;
    const planned = { ...plan, gateways: [...plan.gateways, ...this.gatewaysOf(stations)] };
    const isOver = this.timer.cutOff();
    const progress = () => {
      this.timer.tick();
      if (isOver()) throw new OutOfTime();
    };
    try {
      return simulate(this.fitToTime(planned), { engine: this.engine, progress });
    } catch (error) {
      if (error instanceof OutOfTime) return null;
      throw error;
    }
  }

  private fitToTime(plan: Plan): Plan {
    const { durationH, runs } = plan.settings;
    const uplinks = plannedUplinks(plan);
    const inTime = (this.timer.leftS() * RECEPTIONS_PER_S) / (plan.gateways.length + 10);
    const share = Math.max(inTime, MIN_READINGS * this.task.nodes.length) / uplinks;
    if (share < 1) this.shortenedH ??= share * durationH * runs;
    if (this.shortenedH === null) return plan;
    return { ...plan, settings: { ...plan.settings, runs: 1, durationH: this.shortenedH } };
  }
}
