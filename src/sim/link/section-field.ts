import { clamp } from "../base/numbers.ts";
import type { Place } from "../geo/place.ts";
import { DB_PER_NEPER } from "../soil/permittivity.ts";
import { cellsFor, march, MARCH_RANGE_M } from "./march/march.ts";
import { freeField } from "./march/mesh.ts";
import { coverAlong } from "./path/covers.ts";
import type { Mast } from "./path/mast.ts";
import type { PathTracer } from "./path/path.ts";
import { shareBySlope } from "./path/seams.ts";

const ROWS = 128;
const MAX_COLUMNS = 200;
const MIN_PATH_M = 50;
const RANGE_DB = { min: -60, max: 10 };

/** The gateway's signal in the air over a path, against what it would be in free space. Crops and trees are left out. */
export interface SectionField {
  /** Columns stand this far apart, from the gateway's foot towards the node. They end at the march's range. */
  columnM: number;
  columns: number;
  /** Rows lie this far apart, from the ground up. */
  rowM: number;
  rows: number;
  /** In dB, by column × rows + row. */
  levelsDb: Float32Array;
}

/** Up to `topM` above the ground. Null where the march does not hold. */
export function sectionField(
  tracer: PathTracer,
  mast: Mast,
  node: Place,
  distanceM: number,
  topM: number,
): SectionField | null {
  if (distanceM < MIN_PATH_M || !tracer.marchHolds) return null;
  const marcher = mast.marcher(0);
  const rowM = topM / (ROWS - 1);
  const setup = { ...marcher.setup, heightsM: Array.from({ length: ROWS }, (_, row) => row * rowM) };
  const { stepM } = setup.mesh;
  const ray = tracer.layRay(
    marcher,
    mast.place,
    node,
    distanceM,
    coverAlong(tracer.buildings, mast.place, node),
  );
  ray.steps = Math.min(ray.steps, marcher.stepsTo(MARCH_RANGE_M));
  const field = new Float32Array((ray.steps + 1) * ROWS);
  march(setup, ray, cellsFor(setup, ray.steps, ray.reliefM()), field);

  const stride = Math.ceil(ray.steps / MAX_COLUMNS);
  const columns = Math.ceil(ray.steps / stride) + 1;
  const levelsDb = new Float32Array(columns * ROWS);
  for (let column = 1; column < columns; column++) {
    const i = Math.min(ray.steps, column * stride);
    const free = freeField(setup.mesh, i * stepM);
    const footM = ray.groundM[i] - ray.groundM[0] - mast.heightM;
    for (let row = 0; row < ROWS; row++) {
      const levelDb = clamp(
        DB_PER_NEPER * Math.log(field[i * ROWS + row] / free),
        RANGE_DB.min,
        RANGE_DB.max,
      );
      // The march carries no steep waves, so the air steeply above and below the antenna is taken as free.
      levelsDb[column * ROWS + row] = levelDb * shareBySlope((footM + row * rowM) / (i * stepM));
    }
  }
  return { columnM: stride * stepM, columns, rowM, rows: ROWS, levelsDb };
}
