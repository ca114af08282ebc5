// AssemblyScript, which scripts/build-kernel.js compiles to WebAssembly. ../shared-ray.ts drives it, and
// `PathTracer.trace` is the plain version that it is tested against.
import { CellPath } from "./cell-path.ts";
import { cellM, tune } from "./levels.ts";
import { NONE, Offset, takeCell } from "./sectors.ts";
import { wedge } from "./wedge.ts";

export { elevationsM, findGaps, makeGround } from "./ground.ts";
export { axesM, chains, cosines, lattice, makeLattice, makeSectors, sines, sortRow, zs } from "./sectors.ts";

export const MAX_CELLS = 4096;
/** Laying a wedge costs about as much as tracing this many of its cells whole. */
const MIN_CELLS = 4;
/** Each stage is done for this many cells in turn, so that the processor can overlap them. */
const BATCH = 32;

/** What `trace` leaves: the cells that it took, the term of each, and the one that is farthest. */
export const members = new StaticArray<i32>(MAX_CELLS);
export const termsDb = new StaticArray<f32>(MAX_CELLS);
export let farthestCell = NONE;

const offsets = new StaticArray<Offset>(MAX_CELLS);
const paths = new StaticArray<CellPath>(BATCH);
for (let i = 0; i < MAX_CELLS; i++) offsets[i] = new Offset();
for (let i = 0; i < BATCH; i++) paths[i] = new CellPath();

/** `column` and `row` are where the mast stands on the ground. */
export function setUp(frequencyMHz: f64, rasterCellM: f64, mastM: f64, column: f32, row: f32): void {
  tune(frequencyMHz, rasterCellM);
  wedge.mastM = mastM;
  wedge.column = column;
  wedge.row = row;
}

/** Takes up to MAX_CELLS out of a sector, and returns how many. A term is NaN where the wedge does not serve. */
export function trace(sector: i32): i32 {
  let count = 0;
  let farthest = 0;
  for (; count < MAX_CELLS && (members[count] = takeCell(sector)) !== NONE; count++) {
    offsets[count].locate(members[count]);
    termsDb[count] = NaN;
    if (offsets[count].distanceM > offsets[farthest].distanceM) farthest = count;
  }
  farthestCell = members[farthest];
  if (count < MIN_CELLS) return count;
  wedge.lay(offsets, count, offsets[farthest], cellM);
  for (let first = 0; first < count; first += BATCH) traceBatch(first, min(count, first + BATCH));
  return count;
}

function traceBatch(first: i32, end: i32): void {
  let count = 0;
  for (let i = first; i < end; i++) if (paths[count].start(i, offsets[i])) count++;
  for (let i = 0; i < count; i++) paths[i].findKeyPoints();
  for (let i = 0; i < count; i++) paths[i].readKeyPoints();
  for (let i = 0; i < count; i++) paths[i].realEdgeDb = paths[i].edgeDb();
  for (let i = 0; i < count; i++) termsDb[paths[i].index] = <f32>paths[i].terrainDb();
}
