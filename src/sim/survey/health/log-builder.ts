import type { Identity, UplinkColumns, UplinkLog } from "../../plan/uplink-log.ts";

export const COLUMN_TYPES = {
  timeMs: Float64Array,
  counter: Float64Array,
  device: Int32Array,
  gateway: Int32Array,
  rssiDbm: Float32Array,
  snrDb: Float32Array,
  vwcPct: Float32Array,
  batteryV: Float32Array,
  batteryPct: Float32Array,
  sf: Uint8Array,
  continues: Uint8Array,
} satisfies Record<keyof UplinkColumns, unknown>;

/** In the `gateway` column: a gateway that the log does not name, and the best of several such. */
export const UNNAMED = -1;
export const ONE_OF_SEVERAL = -2;

export interface Reception {
  gateway: Identity | typeof UNNAMED | typeof ONE_OF_SEVERAL;
  /** Null where it was heard, and its level is not known. */
  rssiDbm: number | null;
  snrDb: number | null;
}

/** An uplink as one event of a log tells it. */
export interface LoggedUplink {
  device: Identity;
  timeMs: number | null;
  counter: number | null;
  sf: number | null;
  receptions: Reception[];
  vwcPct?: number;
  batteryV?: number;
}

export type LogContent = Pick<UplinkLog, "devices" | "gateways" | "columns">;

const NO_RECEPTION: Reception[] = [{ gateway: UNNAMED, rssiDbm: null, snrDb: null }];

function resizeColumns(columns: UplinkColumns | null, rows: number): UplinkColumns {
  const entries = Object.entries(COLUMN_TYPES).map(([key, Type]) => {
    const column = new Type(rows);
    if (columns) column.set(columns[key as keyof UplinkColumns].subarray(0, rows));
    return [key, column];
  });
  return Object.fromEntries(entries);
}

/** Collects uplinks into columns, so that a long log stays small. Pass the same object for the same radio. */
export class LogBuilder {
  rows = 0;
  readonly #devices = new Map<Identity, number>();
  readonly #gateways = new Map<Identity, number>();
  #columns = resizeColumns(null, 256);

  /** Returns the uplink's first row. */
  add(uplink: LoggedUplink): number {
    const first = this.rows;
    const device = indexIn(this.#devices, uplink.device);
    for (const { gateway, rssiDbm, snrDb } of uplink.receptions.length > 0
      ? uplink.receptions
      : NO_RECEPTION) {
      const row = this.rows++;
      if (row === this.#columns.sf.length) this.#columns = resizeColumns(this.#columns, 2 * row);
      const columns = this.#columns;
      columns.timeMs[row] = uplink.timeMs ?? NaN;
      columns.counter[row] = uplink.counter ?? NaN;
      columns.device[row] = device;
      columns.gateway[row] = typeof gateway === "number" ? gateway : indexIn(this.#gateways, gateway);
      columns.rssiDbm[row] = rssiDbm ?? NaN;
      columns.snrDb[row] = snrDb ?? NaN;
      columns.vwcPct[row] = uplink.vwcPct ?? NaN;
      columns.batteryV[row] = uplink.batteryV ?? NaN;
      columns.batteryPct[row] = NaN;
      columns.sf[row] = uplink.sf ?? 0;
      columns.continues[row] = Number(row > first);
    }
    return first;
  }

  finish(): LogContent {
    const columns = resizeColumns(this.#columns, this.rows);
    return { devices: [...this.#devices.keys()], gateways: [...this.#gateways.keys()], columns };
  }
}

function indexIn(indexes: Map<Identity, number>, identity: Identity): number {
  let index = indexes.get(identity);
  if (index === undefined) indexes.set(identity, (index = indexes.size));
  return index;
}
