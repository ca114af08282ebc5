import { clamp } from "../../../sim/base/numbers.ts";
import type { SectionField } from "../../../sim/link/section-field.ts";

/** From deep shadow to a signal as strong as in free space. It darkens evenly, so it reads without colour too. */
const SHADES = [
  { db: -45, rgb: [38, 42, 74] },
  { db: -25, rgb: [96, 112, 160] },
  { db: -10, rgb: [186, 200, 222] },
  { db: 0, rgb: [250, 248, 232] },
  { db: 6, rgb: [255, 238, 170] },
];

const MIN_DB = SHADES[0].db;
const MAX_DB = SHADES.at(-1)!.db;
const SHADES_PER_DB = 4;

const PALETTE = Array.from({ length: (MAX_DB - MIN_DB) * SHADES_PER_DB + 1 }, (_, i) => {
  const db = MIN_DB + i / SHADES_PER_DB;
  const upper = Math.max(
    1,
    SHADES.findIndex((shade) => shade.db >= db),
  );
  const [a, b] = [SHADES[upper - 1], SHADES[upper]];
  return [...a.rgb.map((value, part) => value + ((b.rgb[part] - value) * (db - a.db)) / (b.db - a.db)), 255];
});

function levelAt({ columns, rows, levelsDb }: SectionField, column: number, row: number): number {
  const [left, below] = [Math.min(columns - 2, column | 0), Math.min(rows - 2, row | 0)];
  const along = (at: number) => levelsDb[at] + (levelsDb[at + rows] - levelsDb[at]) * (column - left);
  const lowerDb = along(left * rows + below);
  return lowerDb + (along(left * rows + below + 1) - lowerDb) * Math.min(1, row - below);
}

export interface Frame {
  distanceM: number;
  lowM: number;
  highM: number;
  groundAt(distanceM: number): number;
}

/** The field as a data URL, with the node at the left. It stays clear where the field is not known. */
export function drawField(field: SectionField, frame: Frame, width: number, height: number): string {
  const image = new ImageData(width, height);
  for (let x = 0; x < width; x++) {
    const fromNodeM = (frame.distanceM * (x + 0.5)) / width;
    const column = (frame.distanceM - fromNodeM) / field.columnM;
    if (column > field.columns - 0.99) continue;
    const groundM = frame.groundAt(fromNodeM);
    for (let y = 0; y < height; y++) {
      const aboveM = frame.highM - ((frame.highM - frame.lowM) * (y + 0.5)) / height - groundM;
      const db = clamp(levelAt(field, column, Math.max(0, aboveM) / field.rowM), MIN_DB, MAX_DB);
      image.data.set(PALETTE[Math.round((db - MIN_DB) * SHADES_PER_DB)], 4 * (y * width + x));
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")!.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** The shades as a CSS background, for the key. */
export const SHADE_GRADIENT = `linear-gradient(to right, ${SHADES.map(
  ({ db, rgb }) => `rgb(${rgb.join(" ")}) ${(100 * (db - MIN_DB)) / (MAX_DB - MIN_DB)}%`,
).join(", ")})`;
