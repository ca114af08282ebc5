import type { Sweep, Totals } from "../../sim/studies/sweep.ts";
import { combinationAt } from "../../sim/studies/variation.ts";
import { csvText } from "../formats/csv-text.ts";

const COLUMNS = Object.entries<(row: Totals) => number | null | undefined>({
  der: (row) => row.der,
  delivered: (row) => row.delivered,
  readings: (row) => row.readings,
  uplinks: (row) => row.uplinks,
  collisions: (row) => row.collisions,
  "losses.range": (row) => row.losses.range,
  "losses.collision": (row) => row.losses.collision,
  "losses.gatewayBusy": (row) => row.losses.gatewayBusy,
  "losses.noAck": (row) => row.losses.noAck,
  "losses.notSent": (row) => row.losses.notSent,
  derLow: (row) => row.derInterval?.[0],
  derHigh: (row) => row.derInterval?.[1],
  deliveredLow: (row) => row.deliveredInterval?.[0],
  deliveredHigh: (row) => row.deliveredInterval?.[1],
  nodes: (row) => row.nodes,
  reliable: (row) => row.reliable,
  marginal: (row) => row.marginal,
  failing: (row) => row.failing,
  lowestMarginDb: (row) => row.lowestMarginDb,
  shortestBatteryYears: (row) => row.shortestBatteryYears,
});

/** One row a combination: the varied keys, then the totals, unrounded. */
export function sweepCsv({ variations, rows }: Sweep): Promise<string> {
  const cell = (value: unknown) => (typeof value === "object" ? JSON.stringify(value) : value);
  return csvText([
    [...variations.map(({ key }) => key), ...COLUMNS.map(([heading]) => heading)],
    ...rows.map((row, index) => [
      ...combinationAt(variations, index).map(({ value }) => cell(value)),
      ...COLUMNS.map(([, read]) => read(row)),
    ]),
  ]);
}
