import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { coverageOnThreads } from "../src/main/jobs/coverage.ts";
import { inlineRunner } from "../src/main/jobs/inline-runner.ts";
import { evaluateOnThreads } from "../src/main/jobs/simulate.ts";
import { WorkerPool } from "../src/main/jobs/worker-pool.ts";
import { uniformStream } from "../src/sim/base/random.ts";
import { DRAFT_CELLS, type GridOptions } from "../src/sim/coverage/grid.ts";
import { layerClasses } from "../src/sim/display/coverage-layers.ts";
import { coveragePicture } from "../src/sim/display/coverage-picture.ts";
import { boundsOf, contains } from "../src/sim/geo/boundary.ts";
import { PlainColumn, type Column } from "../src/sim/link/march/column.ts";
import { march, marchCount } from "../src/sim/link/march/march.ts";
import { groundRatio, meshFor } from "../src/sim/link/march/mesh.ts";
import { Ray } from "../src/sim/link/march/ray.ts";
import { createSimdColumn } from "../src/sim/link/march/simd-column.ts";
import { parsePlan } from "../src/sim/plan/plan.ts";
import type { Site } from "../src/sim/plan/site.ts";
import { simulate } from "../src/sim/results/simulate.ts";
import { DATA, importTerrain, marginQuery, timeMap } from "./maps.ts";
import { median, report, timed } from "./measure.ts";

const GATEWAYS = [
  { name: "Middle", lat: 46.7811, lon: -117.0828 },
  { name: "East", lat: 46.7806, lon: -117.0777 },
  { name: "West", lat: 46.7788, lon: -117.0867 },
];

async function step(): Promise<void> {
  const mesh = meshFor(915);
  const setup = { mesh, ground: groundRatio(mesh, { real: 15, imag: 2 }), sourceM: 6, heightsM: [0] };
  const ray = new Ray().begin(100);
  ray.groundM.forEach((_, i) => (ray.groundM[i] = 3 * Math.sin(i / 9)));
  const field = new Float32Array(ray.steps + 1);
  const stepUs = async (column: Column) => {
    const marchMany = () => {
      for (let i = 0; i < 100; i++) march(setup, ray, 256, field, false, column);
    };
    const timesMs = [];
    for (let run = 0; run < 7; run++) timesMs.push((await timed(marchMany)).cpuMs);
    return (1000 * median(timesMs)) / (100 * ray.steps);
  };
  const [plainUs, simdUs] = [await stepUs(new PlainColumn()), await stepUs(createSimdColumn()!)];
  report("A step of 256 heights in WebAssembly", simdUs, "µs");
  report("  against plain TypeScript", plainUs / simdUs, "times", { atLeast: 4 });
}

function cookFarm() {
  const { features } = JSON.parse(readFileSync(join(DATA, "cookfarm/cookeast_boundary.geojson"), "utf8"));
  const terrain = importTerrain(join(DATA, "cookfarm/dem_utm11.tif"));
  const fields = [{ name: "East", boundary: features[0].geometry }];
  return (values: object): Site => ({
    plan: parsePlan({ format: 1, fields, gateways: GATEWAYS, ...values }),
    terrain,
  });
}
type Farm = ReturnType<typeof cookFarm>;

function nodesIn({ plan: { fields } }: Site, count: number) {
  const { west, south, east, north } = boundsOf(fields)!;
  const draw = uniformStream(1);
  const nodes = [];
  while (nodes.length < count) {
    const position = { lat: south + (north - south) * draw(), lon: west + (east - west) * draw() };
    if (contains(fields[0].boundary, position)) nodes.push({ name: `N${nodes.length}`, ...position });
  }
  return nodes;
}

async function maps(farm: Farm): Promise<void> {
  const usual = await timeMap(farm({}), { cellM: 5 }, 5);
  report("Cook Farm's 5 m map, for each of 3 gateways", (1000 * usual.cpuS) / 3, "ms of CPU", {
    atMost: 200,
  });
  const fine = await timeMap(farm({}), { cellM: 5 / Math.sqrt(10) }, 1);
  report("  time for ten times the cells", fine.cpuS / usual.cpuS, "times", { atMost: 15 });
  const wide = await timeMap(farm({ gateways: GATEWAYS.slice(0, 1) }), { radiusM: 200_000 }, 1);
  report("  out to 200 km, nearly all beyond the terrain", wide.cpuS, "s of CPU", { atMost: 5 });
}

/** The first gateway is dragged across the farm. Each step goes from the plan to a coloured picture. */
async function drag(farm: Farm, pool: WorkerPool): Promise<void> {
  const dragMs = async (area: GridOptions, draft: boolean) => {
    const timesMs = [];
    for (let move = 0; move < 15; move++) {
      const site = farm({
        gateways: GATEWAYS.with(0, { ...GATEWAYS[0], lon: GATEWAYS[0].lon - move * 1e-4 }),
      });
      const draw = async () =>
        coveragePicture(
          await coverageOnThreads(pool, site, { ...marginQuery(site, area), draft }),
          layerClasses("margin", site.plan),
        );
      timesMs.push((await timed(draw)).wallMs);
    }
    return median(timesMs);
  };
  report("Dragging a gateway there: a coarse map", await dragMs({ maxCells: DRAFT_CELLS }, true), "ms", {
    atMost: 50,
  });
  report("  the full 5 m map", await dragMs({ cellM: 5 }, false), "ms", { atMost: 300 });
}

async function otherConditions(farm: Farm): Promise<void> {
  const marchesFor = async (moisture: string, setup: object) => {
    const before = marchCount.marches;
    const nodes = nodesIn(farm({}), 42).map((node) => ({ ...node, ...setup }));
    const site = farm({ settings: { moisture }, nodes });
    await coverageOnThreads(inlineRunner, site, marginQuery(site, { cellM: 10 }));
    simulate(site.plan, site);
    return marchCount.marches - before;
  };
  report("A map and 42 nodes", await marchesFor("wet", {}), "marches", { atLeast: 1 });
  const changed = await marchesFor("dry", { depthM: 0.5, antenna: "horizontal", txDbm: 14 });
  report("  again, with other moisture, depth, antenna and power", changed, "marches", { atMost: 0 });
}

async function manyNodes(farm: Farm): Promise<void> {
  const nodes = nodesIn(farm({}), 10_000);
  const pool = new WorkerPool();
  const evaluateS = async (site: Site) =>
    (await timed(() => evaluateOnThreads(pool, site, []))).wallMs / 1000;
  try {
    report("10,000 nodes and 3 gateways there, from new workers", await evaluateS(farm({ nodes })), "s", {
      atMost: 5,
    });
    const moved = nodes.with(0, { ...nodes[0], lat: nodes[0].lat + 1e-5 });
    report("  again, with one node moved", await evaluateS(farm({ nodes: moved })), "s");
    report(
      "  the same simulation on level ground",
      await evaluateS({ ...farm({ nodes }), terrain: [] }),
      "s",
    );
  } finally {
    await pool.close();
  }
}

await step();
if (existsSync(DATA)) {
  const farm = cookFarm();
  await maps(farm);
  const pool = new WorkerPool();
  await drag(farm, pool).finally(() => pool.close());
  await otherConditions(farm);
  await manyNodes(farm);
} else console.log("  Skipped: the rest needs ../shared/data.");
