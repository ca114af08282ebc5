import { readFile, stat } from "node:fs/promises";
import { InputError } from "../../sim/base/errors.ts";
import { toDecimals } from "../../sim/base/numbers.ts";
import { formatNumber } from "../../sim/base/units.ts";
import type { InputFile } from "./reader.ts";

export const MB = 1024 * 1024;

/** Far above what a farm's files need, and low enough that a laptop survives them. */
export const LIMITS = {
  /** A file that is read into memory whole. Terrain, base maps and GeoPackages are read in pieces. */
  fileBytes: 256 * MB,
  /** All that one archive unpacks to, the archives inside it included. */
  unzippedBytes: 4096 * MB,
  /** Past `freelyUnzippedBytes`, an archive may grow to this many times its own size. */
  unzipRatio: 200,
  freelyUnzippedBytes: 128 * MB,
  archiveEntries: 10_000,
  /** Archives inside archives. */
  archiveDepth: 3,
  /** XML elements, JSON brackets or geometry collections inside one another. */
  nestingDepth: 100,
  /** Features or rows in one file. */
  features: 250_000,
  /** Opening and closing tags in one XML file. */
  xmlTags: 8_000_000,
  /** Corners and points in one file. */
  positions: 5_000_000,
  /** Numbers, texts and cells of any kind in one file. */
  values: 20_000_000,
  /** Rows times columns in one file, empty cells included. */
  cells: 20_000_000,
} as const;

export function sizeInWords(bytes: number): string {
  if (bytes >= 1024 * MB) return `${toDecimals(bytes / 1024 / MB, 1)} GB`;
  return bytes >= MB ? `${Math.ceil(bytes / MB)} MB` : `${Math.ceil(bytes / 1024)} kB`;
}

const CUT_IT_DOWN = "Export only the farm's part of it and import that.";

/** The whole of a file. One that is empty or too large is refused before it is read. */
export async function readBytes(file: InputFile, maxBytes: number = LIMITS.fileBytes): Promise<Buffer> {
  const { size } = await stat(file.path);
  if (size === 0) throw new InputError("The file is empty. Download or export it again.");
  if (size > maxBytes)
    throw new InputError(
      `The file is ${sizeInWords(size)}, and the limit is ${sizeInWords(maxBytes)}. ${CUT_IT_DOWN}`,
    );
  return readFile(file.path);
}

/** Call it with the count that a header declares, or with a running count. */
export function checkFeatureCount(count: number, things = "features"): void {
  if (count > LIMITS.features) throw tooMany(LIMITS.features, things);
}

export function checkPositionCount(count: number): void {
  if (count > LIMITS.positions) throw tooMany(LIMITS.positions, "corners and points");
}

export function checkValueCount(count: number): void {
  if (count > LIMITS.values) throw tooMany(LIMITS.values, "values");
}

export function checkCellCount(count: number): void {
  if (count > LIMITS.cells)
    throw new InputError(
      `It spans more than ${formatNumber(LIMITS.cells)} cells, which is the limit. Copy the rows and columns that you need into a new file.`,
    );
}

export function checkNesting(depth: number): void {
  if (depth > LIMITS.nestingDepth)
    throw new InputError(
      `Its content is nested more than ${LIMITS.nestingDepth} levels deep, which is the limit. Export it again from the program that made it.`,
    );
}

export function tooMany(limit: number, things: string): InputError {
  return new InputError(
    `It holds more than ${formatNumber(limit)} ${things}, which is the limit. ${CUT_IT_DOWN}`,
  );
}
