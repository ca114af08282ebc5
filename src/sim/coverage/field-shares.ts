import { polygonsOf } from "../geo/boundary.ts";
import { linkStatus } from "../link/status.ts";
import { SiteSoils } from "../link/site-soils.ts";
import type { Plan } from "../plan/plan.ts";
import { forEachRun } from "./cells.ts";
import type { Coverage, CoverageQuery } from "./coverage.ts";
import { cellAt, coverageGrid, MAP_CELLS } from "./grid.ts";
import { usualProbe } from "./probe.ts";

export interface FieldShare {
  name: string;
  /** Of its area, from 0 to 1. Null for a field so small that no cell of the map tells. */
  share: number | null;
}

/** The map that `fieldShares` reads: the window's usual one. Null with no field or no gateway. */
export function fieldSharesQuery(plan: Plan): CoverageQuery | null {
  if (plan.fields.length === 0 || plan.gateways.length === 0) return null;
  return { grid: coverageGrid(plan, { maxCells: MAP_CELLS }), layer: "margin", probe: usualProbe(plan) };
}

/**
 * The share of each field in which the plan's new node would be reliable. Cells that are not sure do not count
 * as covered. `margins` is a margin layer over the fields, or null when there is no gateway.
 */
export function fieldShares(plan: Plan, margins: Coverage | null): FieldShare[] {
  if (!margins) return plan.fields.map(({ name }) => ({ name, share: 0 }));
  const { grid, values, unsure } = margins;
  const counts = new Map(plan.fields.map((field) => [field, { cells: 0, covered: 0 }]));
  function add(count: { cells: number; covered: number }, cell: number): void {
    if (cell < 0 || Number.isNaN(values[cell])) return;
    count.cells++;
    if (linkStatus(plan.settings, values[cell], unsure[cell] === 1) === "reliable") count.covered++;
  }
  forEachRun(new SiteSoils(plan).fields, grid, (field, first, end) => {
    for (let cell = first; cell < end; cell++) add(counts.get(field)!, cell);
  });
  return [...counts].map(([{ name, boundary }, count]) => {
    // A plot between the cells' centres goes by the cells that its corners lie in.
    if (count.cells === 0)
      for (const [lon, lat] of polygonsOf(boundary)[0][0]) add(count, cellAt(grid, { lat, lon }));
    return { name, share: count.cells > 0 ? count.covered / count.cells : null };
  });
}
