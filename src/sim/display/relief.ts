import { clamp } from "../base/numbers.ts";
import { course, type LatLon } from "../geo/geodesy.ts";
import { elevationAt, Terrain, type Raster } from "../link/path/terrain.ts";
import type { ElevationGrid } from "../plan/site.ts";
import type { Relief } from "./relief-picture.ts";

/** A lattice of samples over a map with north up. `positionAt` takes a sample's column and row. */
export interface Frame {
  width: number;
  height: number;
  positionAt(column: number, row: number): LatLon;
}

/** Samples between the points that are projected exactly. Those between are interpolated. */
const MESH = 16;
/** Gentle ground is steepened toward this slope, so that a rise of a metre or two still shows. */
const LEGIBLE_SLOPE = 0.22;
const MAX_EXAGGERATION = 8;

/**
 * Heights and hillshade for drawing. The light comes from the north-west, 45° above the horizon, on a
 * Lambertian surface (Horn 1981). Where grids overlap the finest shows, as it counts for links.
 */
export function reliefOf(grids: readonly ElevationGrid[], frame: Frame): Relief {
  const { width, height } = frame;
  const elevationsM = new Float32Array(width * height).fill(NaN);
  const relief: Relief = { width, height, elevationsM, shade: new Float32Array(width * height) };
  const { rasters } = new Terrain(grids);
  const [x, y] = [width / 2, height / 2];
  const eastM = course(frame.positionAt(x, y), frame.positionAt(x + 1, y)).distanceM;
  const southM = course(frame.positionAt(x, y), frame.positionAt(x, y + 1)).distanceM;
  for (const raster of rasters) {
    const steepen = clamp(LEGIBLE_SLOPE / typicalSlope(raster), 1, MAX_EXAGGERATION);
    const mesh = Array.from({ length: Math.ceil(height / MESH) + 1 }, (_, down) =>
      Array.from({ length: Math.ceil(width / MESH) + 1 }, (__, across) =>
        raster.cellOf(frame.positionAt(across * MESH, down * MESH)),
      ),
    );
    // A slope taken over less than a cell would show each cell as a flat facet.
    const reach = Math.max(0.5, (0.75 * raster.cellM) / eastM);
    const scale = { reach, east: steepen / (reach * eastM), south: steepen / (reach * southM) };
    for (let down = 0; down + 1 < mesh.length; down++)
      for (let across = 0; across + 1 < mesh[0].length; across++) {
        const corners = [
          mesh[down][across],
          mesh[down][across + 1],
          mesh[down + 1][across],
          mesh[down + 1][across + 1],
        ];
        fillPatch(relief, raster.grid, across * MESH, down * MESH, corners, scale);
      }
  }
  return relief;
}

function fillPatch(
  { width, height, elevationsM, shade }: Relief,
  grid: ElevationGrid,
  left: number,
  top: number,
  corners: number[][],
  { reach, east, south }: { reach: number; east: number; south: number },
): void {
  const beyond = (axis: number, count: number) =>
    corners.every((cell) => !(cell[axis] >= -1)) || corners.every((cell) => !(cell[axis] <= count));
  if (beyond(0, grid.width) || beyond(1, grid.height)) return;
  const [[column0, row0], [column1, row1], [column2, row2], [column3, row3]] = corners;
  const [eastColumn, eastRow] = [(column1 - column0) / MESH, (row1 - row0) / MESH];
  const [southColumn, southRow] = [(column2 - column0) / MESH, (row2 - row0) / MESH];
  const twistColumn = (column3 - column2 - column1 + column0) / MESH ** 2;
  const twistRow = (row3 - row2 - row1 + row0) / MESH ** 2;
  for (let y = 0; y < MESH && top + y < height; y++)
    for (let x = 0; x < MESH && left + x < width; x++) {
      const at = (top + y) * width + left + x;
      if (!Number.isNaN(elevationsM[at])) continue;
      const column = column0 + eastColumn * x + southColumn * y + twistColumn * x * y;
      const row = row0 + eastRow * x + southRow * y + twistRow * x * y;
      const hereM = elevationAt(grid, column, row);
      if (Number.isNaN(hereM)) continue;
      const toEast = east * riseM(grid, column, row, hereM, eastColumn * reach, eastRow * reach);
      const toSouth = south * riseM(grid, column, row, hereM, southColumn * reach, southRow * reach);
      const lit = (Math.SQRT1_2 + (toEast + toSouth) / 2) / Math.sqrt(1 + toEast ** 2 + toSouth ** 2);
      elevationsM[at] = hereM;
      shade[at] = Math.max(0, lit) - Math.SQRT1_2;
    }
}

/** The rise over one step, from both sides where both are known. */
function riseM(
  grid: ElevationGrid,
  column: number,
  row: number,
  hereM: number,
  across: number,
  down: number,
) {
  const aheadM = elevationAt(grid, column + across, row + down) - hereM;
  const behindM = hereM - elevationAt(grid, column - across, row - down);
  return Number.isNaN(aheadM + behindM) ? aheadM || behindM || 0 : (aheadM + behindM) / 2;
}

const slopes = new WeakMap<Raster, number>();

/** The mean rise per metre between neighbouring cells, from a lattice of about 10,000 of them. */
export function typicalSlope(raster: Raster): number {
  if (slopes.has(raster)) return slopes.get(raster)!;
  const { width, height, elevationsM } = raster.grid;
  let [sumM, count] = [0, 0];
  for (let row = 0; row < height - 1; row += Math.ceil(height / 100))
    for (let column = 0; column < width - 1; column += Math.ceil(width / 100)) {
      const at = row * width + column;
      const stepM = Math.hypot(
        elevationsM[at + 1] - elevationsM[at],
        elevationsM[at + width] - elevationsM[at],
      );
      if (!Number.isNaN(stepM)) [sumM, count] = [sumM + stepM, count + 1];
    }
  slopes.set(raster, count > 0 ? sumM / count / raster.cellM : 0);
  return slopes.get(raster)!;
}
