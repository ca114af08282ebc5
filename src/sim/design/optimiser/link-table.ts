import { createLinkEngine } from "../../link/engine.ts";
import type { LinkEngine } from "../../link/link-types.ts";
import { ESTIMATE_ERROR_DB, spareMargin, type Receiver } from "../placement/reach.ts";
import type { Timer } from "../placement/timer.ts";
import { rowsByNode, type DesignProblem } from "./problem.ts";
import { receiversOf, type DesignTask } from "./task.ts";

/** The spare margin of each variant to each gateway: estimates, which are replaced as designs come to rest on them. */
export class LinkTable {
  /** The existing gateways, then the candidates. */
  private readonly receivers: Receiver[];
  /** The problem as the table stands. */
  problem!: DesignProblem;
  private readonly task: DesignTask;
  private readonly spareDb: Float32Array[];
  private readonly engine: LinkEngine;
  /** For each receiver that has been in a design, which of its links are exact. */
  private readonly exact = new Map<number, Uint8Array>();
  /** For each node, the spare margin that it must have. */
  private wantedDb!: Float32Array;

  constructor(task: DesignTask, spareDb: Float32Array[]) {
    this.task = task;
    this.spareDb = spareDb;
    this.receivers = receiversOf(task);
    this.engine = createLinkEngine(task.site);
    this.update();
  }

  /** The columns that have been in a design. */
  get tried(): number[] {
    return [...this.exact.keys()].map((i) => i - this.task.existing.length).filter((column) => column >= 0);
  }

  /** A column's spare margins to some rows. */
  spareMarginsOf(column: number, rows: readonly number[]): Float32Array {
    const spareDb = this.spareDb[this.task.existing.length + column];
    return Float32Array.from(rows, (row) => spareDb[row] ?? -Infinity);
  }

  /** The receiver of a verified design that is known to serve a row best. */
  bestReceiver(chosen: readonly number[], row: number): Receiver {
    return this.receivers[this.ranked(chosen, row).find((i) => this.exact.get(i)?.[row])!];
  }

  /** The design's receivers, from the one that seems to serve a row best. */
  private ranked(chosen: readonly number[], row: number): number[] {
    const { existing } = this.task;
    return [...existing.keys(), ...chosen.map((column) => existing.length + column)].sort(
      (a, b) => this.spareDb[b][row] - this.spareDb[a][row] || 0,
    );
  }

  /**
   * Works out the links that decide a design: for each node, those of its variants up to the first that holds.
   * Returns whether that changed the problem.
   */
  verify(chosen: readonly number[], timer: Timer): boolean {
    const { options, site, variants } = this.task;
    const isOver = timer.cutOff();
    let changed = false;
    const holds = (row: number) => {
      const wantedDb = this.wantedDb[variants[row].index];
      let lacking: number = options.gatewaysPerNode;
      for (const i of this.ranked(chosen, row)) {
        const estimateDb = this.spareDb[i][row];
        if (estimateDb < wantedDb - ESTIMATE_ERROR_DB) return false;
        if (!this.exact.has(i)) this.exact.set(i, new Uint8Array(variants.length));
        if (!this.exact.get(i)![row]) {
          this.exact.get(i)![row] = 1;
          timer.unconfirmed ||= isOver();
          this.spareDb[i][row] = timer.unconfirmed
            ? -Infinity
            : spareMargin(this.engine, site.plan.settings, variants[row].node, this.receivers[i]);
          changed ||= estimateDb >= wantedDb !== this.spareDb[i][row] >= wantedDb;
        }
        if (this.spareDb[i][row] >= wantedDb && --lacking === 0) return true;
      }
      return false;
    };
    for (const rows of rowsByNode(this.problem)) rows.some(holds);
    if (changed) this.update();
    return changed;
  }

  private update(): void {
    const { options, nodes, variants, existing, candidates } = this.task;
    const { extraHeadroomDb, gatewaysPerNode } = options;
    const places = new Map(candidates.map(({ place }, i) => [place, i]));
    const placeOf = (i: number) =>
      i < existing.length ? -1 - i : places.get(candidates[i - existing.length].place)!;

    // A node that cannot have the extra headroom must still have its margin.
    this.wantedDb = new Float32Array(nodes.length);
    if (extraHeadroomDb > 0) {
      const firstPlace = new Float64Array(variants.length).fill(NaN);
      for (const [i, spareDb] of this.spareDb.entries()) {
        const place = placeOf(i);
        for (let row = 0; row < variants.length; row++) {
          if (spareDb[row] < extraHeadroomDb) continue;
          if (Number.isNaN(firstPlace[row])) firstPlace[row] = place;
          if (gatewaysPerNode === 1 || firstPlace[row] !== place)
            this.wantedDb[variants[row].index] = extraHeadroomDb;
        }
      }
    }

    const wantedDb = Float32Array.from(variants, ({ index }) => this.wantedDb[index]);
    const scratch = new Int32Array(variants.length);
    const served = this.spareDb.map((spareDb) => {
      let count = 0;
      for (let row = 0; row < spareDb.length; row++)
        if (spareDb[row] >= wantedDb[row]) scratch[count++] = row;
      return scratch.slice(0, count);
    });
    const demand = new Uint8Array(variants.length).fill(gatewaysPerNode);
    for (const rows of served.splice(0, existing.length))
      for (const row of rows) demand[row] = Math.max(0, demand[row] - 1);
    const columns = candidates.map(({ cost, place }, i) => ({
      rows: served[i],
      cost,
      place: places.get(place)!,
    }));
    this.problem = { nodes: nodes.length, variants, demand, columns };
  }
}
