import type { LocalFit } from "./local-fit.ts";
import { triangulate } from "./points.ts";

/** In spacings: how far the surface reaches beyond the points. */
export const EXTENSION = 2;

/** Square cells on the points' plane, row by row from the north-west. `leftM` and `topM` are the first one's centre. */
export interface Lattice {
  leftM: number;
  topM: number;
  cellM: number;
  width: number;
  height: number;
}

/** Heights on a lattice: between the points by triangles, beyond them by their slopes, and NaN further out. */
export function gridHeights(fit: LocalFit, lattice: Lattice): Float32Array {
  const { x, y, z } = fit.points;
  const { leftM, topM, cellM, width, height } = lattice;
  const slopes = new Float32Array(2 * x.length);
  for (let i = 0; i < x.length; i++) fit.findSlope(i, slopes);
  const riseM = (i: number, atX: number, atY: number) =>
    slopes[2 * i] * (atX - x[i]) + slopes[2 * i + 1] * (atY - y[i]);
  const forCellsIn = (west: number, south: number, east: number, north: number, visit: Visit) => {
    const lastColumn = Math.min(width - 1, Math.floor((east - leftM) / cellM));
    const lastRow = Math.min(height - 1, Math.floor((topM - south) / cellM));
    for (let row = Math.max(0, Math.ceil((topM - north) / cellM)); row <= lastRow; row++)
      for (let column = Math.max(0, Math.ceil((west - leftM) / cellM)); column <= lastColumn; column++)
        visit(row * width + column, leftM + column * cellM, topM - row * cellM);
  };

  const heightsM = new Float32Array(width * height).fill(NaN);
  const reachM = EXTENSION * fit.spacingM;
  const { triangles, hull } = triangulate(fit.points);
  const rim = new Set(hull);
  const isLong = (i: number, j: number) => (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 > (2 * reachM) ** 2;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    if (isLong(a, b) || isLong(b, c) || isLong(c, a)) {
      rim.add(a).add(b).add(c);
      continue;
    }
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    const visit: Visit = (cell, atX, atY) => {
      const ofB = ((atX - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (atY - y[a])) / area;
      const ofC = ((x[b] - x[a]) * (atY - y[a]) - (atX - x[a]) * (y[b] - y[a])) / area;
      const ofA = 1 - ofB - ofC;
      if (!(Math.min(ofA, ofB, ofC) > -1e-9)) return;
      // With half of each corner's slope the blend is exact for a quadratic, so hilltops are not shaved off.
      heightsM[cell] =
        ofA * (z[a] + riseM(a, atX, atY) / 2) +
        ofB * (z[b] + riseM(b, atX, atY) / 2) +
        ofC * (z[c] + riseM(c, atX, atY) / 2);
    };
    forCellsIn(
      Math.min(x[a], x[b], x[c]),
      Math.min(y[a], y[b], y[c]),
      Math.max(x[a], x[b], x[c]),
      Math.max(y[a], y[b], y[c]),
      visit,
    );
  }

  const beyond = new Map<number, { sumM: number; weight: number }>();
  for (const i of rim)
    forCellsIn(x[i] - reachM, y[i] - reachM, x[i] + reachM, y[i] + reachM, (cell, atX, atY) => {
      const share = ((atX - x[i]) ** 2 + (atY - y[i]) ** 2) / reachM ** 2;
      if (share > 1 || !Number.isNaN(heightsM[cell])) return;
      const weight = 1 / (share + 1e-4) ** 2;
      const sums = beyond.get(cell) ?? beyond.set(cell, { sumM: 0, weight: 0 }).get(cell)!;
      sums.sumM += weight * (z[i] + riseM(i, atX, atY));
      sums.weight += weight;
    });
  for (const [cell, { sumM, weight }] of beyond) heightsM[cell] = sumM / weight;
  return heightsM;
}

type Visit = (cell: number, xM: number, yM: number) => void;
