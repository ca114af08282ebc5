import { InputError } from "../../../sim/base/errors.ts";
import type { UplinkLog, UplinksAsset } from "../../../sim/plan/uplink-log.ts";
import { COLUMN_TYPES } from "../../../sim/survey/health/log-builder.ts";
import { AssetStager, type StagedAsset } from "../staged-asset.ts";

/** Each column is one part of the asset, under its own name, in little-endian order. */
export function stageLog(
  { columns }: Pick<UplinkLog, "columns">,
  description: Omit<UplinksAsset, "kind" | "id" | "rows" | "attribution">,
  scratchDir: string,
): StagedAsset {
  using stager = new AssetStager(scratchDir);
  for (const [key, column] of Object.entries(columns)) stager.put(key, column);
  const rows = columns.device.length;
  return stager.finish({ ...description, kind: "uplinks", id: stager.id, rows, attribution: "" });
}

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
