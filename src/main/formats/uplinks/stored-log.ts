import { InputError } from "../../../sim/base/errors.ts";
import type { UplinkColumns, UplinkLog, UplinksAsset } from "../../../sim/plan/uplink-log.ts";

/** Each column is one part of the asset, under its own name, in little-endian order. */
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

/** The columns lie in shared memory, so handing them to a worker copies nothing. */
export function readStoredLog(asset: UplinksAsset, part: (key: string) => Uint8Array | undefined): UplinkLog {
  const { id, name, devices, gateways, rows } = asset;
  const columns = Object.entries(COLUMN_TYPES).map(([key, Type]) => {
    const bytes = part(key);
    if (bytes?.length !== rows * Type.BYTES_PER_ELEMENT)
      throw new InputError(`The log "${name}" is damaged. Remove it under Check, and import it again.`);
    const memory = new SharedArrayBuffer(bytes.length);
    new Uint8Array(memory).set(bytes);
    return [key, new Type(memory as never)];
  });
  return { id, name, devices, gateways, columns: Object.fromEntries(columns) };
}
