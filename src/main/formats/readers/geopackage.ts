import { copyFile, mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { readHead } from "../byte-file.ts";
import { findCompanion } from "../companions.ts";
import { toDatasets } from "../features/dataset.ts";
import type { InputFile, ReadContext, Reader } from "../reader.ts";

const textAt = (head: Uint8Array, from: number, to: number) =>
  String.fromCharCode(...head.subarray(from, to));

export const reader: Reader = {
  formatName: "GeoPackage",
  recognises(fileName, head) {
    const marked = textAt(head, 0, 15) === "SQLite format 3" && textAt(head, 68, 70) === "GP";
    return marked || /\.gpkg$/i.test(fileName) ? 3 : 0;
  },
  async read(file, context) {
    const { readLayers } = await import("../geopackage/layers.ts");
    const { layers, notes } = readLayers(await pathToOpen(file, context));
    return toDatasets(layers, { notes }, context);
  },
};

/**
 * QGIS keeps a GeoPackage in write-ahead mode, with its latest edits in a file beside it. Even reading such
 * a database writes to its folder, so a copy is read.
 */
export async function pathToOpen(file: InputFile, { scratchDir, siblings }: ReadContext): Promise<string> {
  const writeAhead = (await readHead(file.path))[18] === 2;
  if (!writeAhead) return file.path;
  const path = join(await mkdtemp(join(scratchDir, "geopackage-")), "copy.gpkg");
  const log = await findCompanion(file, siblings, (name) => `${name}-wal`);
  await copyFile(file.path, path);
  if (log) await copyFile(log.path, `${path}-wal`);
  return path;
}
