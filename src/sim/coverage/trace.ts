import type { Progress } from "../base/errors.ts";
import type { GatewayEnd } from "../link/link-types.ts";
import type { Site } from "../plan/site.ts";
import { CellTracer, type Trace } from "./cell-tracer.ts";
import { coveredCells } from "./cells.ts";
import { FarCells } from "./far-cells.ts";
import type { CoverageGrid } from "./grid.ts";
import { NEAR_SECTORS, NearCells } from "./near-cells.ts";

export type { Trace };

export interface TraceOptions {
  /** The height of the node's antenna, or 0 if it is buried. */
  raisedM: number;
  /** As in `CoverageQuery`. */
  draft?: boolean;
  /** Fills only this share of the cells, counted from 0, so that several threads can fill one trace. */
  part?: { index: number; count: number };
  progress?: Progress;
}

/** For the progress bar: a marched cell takes about as long as this many others. */
const NEAR_CELL_COST = 20;

export function emptyTrace(
  { width, height }: CoverageGrid,
  Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
): Trace {
  return {
    lossDb: new Float32Array(new Memory(4 * width * height)),
    gap: new Uint8Array(new Memory(width * height)),
    errorTenthsDb: new Uint8Array(new Memory(width * height)),
  };
}

/** Fills `trace` for one gateway, and returns it. */
export function traceGateway(
  site: Site,
  grid: CoverageGrid,
  gateway: GatewayEnd,
  { raisedM, draft = false, part = { index: 0, count: 1 }, progress }: TraceOptions,
  trace = emptyTrace(grid),
): Trace {
  const cells = new CellTracer(site, grid, gateway, raisedM, trace);
  const covered = coveredCells(site.plan, grid);
  const near = cells.tracer.marches ? new NearCells(cells, grid, covered, draft) : null;
  const far = new FarCells(cells, grid, covered);
  const nearCost = NEAR_CELL_COST * (near?.count ?? 0);
  const nearShare = nearCost / (nearCost + far.count || 1);
  for (let sector = part.index; near && sector < NEAR_SECTORS; sector += part.count)
    near.traceSector(sector, () => progress?.((nearShare * sector) / NEAR_SECTORS));
  for (let group = part.index, done = 0; group < far.groups; group += part.count, done++) {
    if (done % 32 === 0) progress?.(nearShare + ((1 - nearShare) * group) / far.groups);
    far.traceGroup(group);
  }
  return trace;
}
