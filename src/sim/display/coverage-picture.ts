import type { Coverage } from "../coverage/coverage.ts";
import type { LayerName } from "../coverage/layer-names.ts";
import type { Bounds } from "../geo/boundary.ts";
import { classIndex, type LayerClass } from "./coverage-layers.ts";

/** Evenly spaced in longitude and latitude, the northern row first. */
export interface CoveragePicture {
  bounds: Bounds;
  width: number;
  height: number;
  rgba: Uint8ClampedArray;
}

const CONTINUOUS: LayerName[] = ["margin", "der", "depth", "chance"];
const MAX_SCALE = 8;
const HATCH_COLOUR = "#777777";
const UNSURE_ALPHA = 100;

/** A colour as the four bytes of a pixel. */
function packColour(colour: string, alpha = 255): number {
  const bytes = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...bytes, alpha).buffer)[0];
}

/** Each cell's class, or −1 outside the area. */
function classIndices(values: Float32Array, classes: readonly LayerClass[]): Int32Array {
  const indices = new Int32Array(values.length);
  for (let cell = 0; cell < values.length; cell++)
    indices[cell] = Number.isNaN(values[cell]) ? -1 : classIndex(classes, values[cell]);
  return indices;
}

/** Whether a cell may touch one of another class. If not, no blend with its neighbours leaves its class. */
function bordersAnother(indices: Int32Array, cell: number, width: number): boolean {
  if (cell <= width || cell + width + 1 >= indices.length) return true;
  const own = indices[cell];
  for (let at = cell - width; at <= cell + width; at += width)
    if (indices[at - 1] !== own || indices[at] !== own || indices[at + 1] !== own) return true;
  return false;
}

/**
 * Colours a map in up to `maxPixels`, several to a cell. Continuous layers are interpolated, so that their
 * classes have smooth edges, and cells that are not sure are faint and hatched.
 */
export function coveragePicture(
  coverage: Coverage,
  classes: readonly LayerClass[],
  maxPixels = 1e6,
): CoveragePicture {
  const { grid, values, unsure } = coverage;
  const scale = Math.max(1, Math.min(MAX_SCALE, Math.floor(Math.sqrt(maxPixels / values.length))));
  const [width, height] = [grid.width * scale, grid.height * scale];
  const pixels = new Uint32Array(width * height);
  const colours = classes.map(({ colour }) => packColour(colour));
  const faint = classes.map(({ colour }) => packColour(colour, UNSURE_ALPHA));
  const hatch = packColour(HATCH_COLOUR);
  const stripeWidth = Math.max(1, Math.round(Math.max(width, height) / 600));
  const blends = CONTINUOUS.includes(coverage.layer);
  const offsets = Array.from({ length: scale }, (_, i) => (i + 0.5) / scale - 0.5);

  const indices = classIndices(values, classes);

  function blendCell(cell: number, row: number, column: number): void {
    const own = values[cell];
    for (let down = 0; down < scale; down++) {
      const y = row * scale + down;
      const v = offsets[down];
      const rowStep = v < 0 ? (row > 0 ? -grid.width : 0) : row < grid.height - 1 ? grid.width : 0;
      for (let across = 0; across < scale; across++) {
        const x = column * scale + across;
        const u = offsets[across];
        const step = u < 0 ? (column > 0 ? -1 : 0) : column < grid.width - 1 ? 1 : 0;
        const beside = values[cell + rowStep];
        const near = own + (values[cell + step] - own) * Math.abs(u);
        const far = beside + (values[cell + rowStep + step] - beside) * Math.abs(u);
        const blend = near + (far - near) * Math.abs(v);
        const index = blends && !Number.isNaN(blend) ? classIndex(classes, blend) : indices[cell];
        if (unsure[cell] === 0) pixels[y * width + x] = colours[index];
        else pixels[y * width + x] = (x + y) % (5 * stripeWidth) < stripeWidth ? hatch : faint[index];
      }
    }
  }

  function paintRow(row: number): void {
    for (let column = 0, cell = row * grid.width; column < grid.width; column++, cell++) {
      if (indices[cell] < 0) continue;
      if (unsure[cell] || (blends && bordersAnother(indices, cell, grid.width))) {
        blendCell(cell, row, column);
        continue;
      }
      const colour = colours[indices[cell]];
      for (let down = 0, first = (row * width + column) * scale; down < scale; down++, first += width)
        for (let across = 0; across < scale; across++) pixels[first + across] = colour;
    }
  }

  for (let row = 0; row < grid.height; row++) paintRow(row);
  return { bounds: grid.bounds, width, height, rgba: new Uint8ClampedArray(pixels.buffer) };
}

/** The share of the covered cells in each class. Those that are not sure are in none, and have their own. */
export function classShares({ values, unsure }: Coverage, classes: readonly LayerClass[]) {
  const counts = classes.map(() => 0);
  let cells = 0;
  let unsureCells = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell])) continue;
    cells++;
    if (unsure[cell]) unsureCells++;
    else counts[classIndex(classes, values[cell])]++;
  }
  return {
    cells,
    shares: counts.map((count) => count / (cells || 1)),
    unsureShare: unsureCells / (cells || 1),
  };
}
