import { readFile, stat } from "node:fs/promises";
import { InputError } from "../../../sim/base/errors.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { baseName } from "../companions.ts";
import { WGS84 } from "../crs.ts";
import type { InputFile } from "../reader.ts";
import type { ElevationSource } from "./terrain.ts";

/** Columns and rows at 3 and 1 arc-seconds, and at 1 arc-second with half the columns (above 50°). */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
];

export const isHgt = (fileName: string) => /\.hgt$/i.test(fileName);

/** An SRTM tile: one degree of big-endian 16-bit metres, placed only by its name. */
export async function openHgt(file: InputFile): Promise<ElevationSource> {
  const corner = /([NS])(\d\d)_?([EW])(\d{3})/i.exec(baseName(file.name));
  const south = Number(corner?.[2]) * (corner?.[1].toUpperCase() === "S" ? -1 : 1);
  const west = Number(corner?.[4]) * (corner?.[3].toUpperCase() === "W" ? -1 : 1);
  if (!(south >= -90 && south < 90 && west >= -180 && west < 180))
    throw new InputError(
      "Only its name says where an SRTM tile lies, and this name does not. Give it back its name, such as N44W072.hgt.",
    );
  const { size } = await stat(file.path);
  const shape = SHAPES.find(([columns, rows]) => 2 * columns * rows === size);
  if (!shape)
    throw new InputError(
      `It has ${formatNumber(size)} bytes, and an SRTM tile has 2,884,802 or 25,934,402. It may be cut off: download it again.`,
    );
  const [width, height] = shape;
  const [stepX, stepY] = [1 / (width - 1), -1 / (height - 1)];
  return {
    placement: { originX: west, originY: south + 1, stepX, stepY, width, height },
    crs: WGS84,
    coding: { nodata: -32768, scale: 1, offsetM: 0, zerosAreHeights: true },
    metresPerHeightUnit: 1,
    notes: [],
    // The largest tile is within what a project keeps, so the window is always the whole.
    async readCells() {
      const bytes = await readFile(file.path);
      const cells = new Float32Array(width * height);
      for (let at = 0; at < cells.length; at++) cells[at] = bytes.readInt16BE(2 * at);
      return cells;
    },
  };
}
