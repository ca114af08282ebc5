import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { coverageOnThreads } from "../src/main/jobs/coverage.ts";
import { WorkerPool } from "../src/main/jobs/worker-pool.ts";
import { ProjectFile } from "../src/main/project/project-file.ts";
import { computeCoverage, type CoverageQuery } from "../src/sim/coverage/coverage.ts";
import { coverageGrid, DRAFT_CELLS, type GridOptions } from "../src/sim/coverage/grid.ts";
import { usualProbe } from "../src/sim/coverage/probe.ts";
import { layerClasses } from "../src/sim/display/coverage-layers.ts";
import { coveragePicture } from "../src/sim/display/coverage-picture.ts";
import { parsePlan } from "../src/sim/plan/plan.ts";
import type { Site } from "../src/sim/plan/site.ts";
import { BIN, loamlinkOk } from "../test/support/cli.ts";
import { median, report, timed } from "./measure.ts";

const DATA = join(import.meta.dirname, "../../shared/data");
const TILE = join(DATA, "dem/N44W072.hgt");
const RADIUS_M = 20_000;
/** A square with the area of a 3″ cell at 44.5° N, which is what SPLAT! computes. */
const SRTM_CELL_M = 78.3;

const queryOf = ({ plan }: Site, area: GridOptions): CoverageQuery => ({
  grid: coverageGrid(plan, area),
  layer: "margin",
  probe: usualProbe(plan),
});

function projectWith(dir: string, ...files: string[]): string {
  const project = join(dir, "terrain.loamlink");
  loamlinkOk(["new", project]);
  for (const file of files) loamlinkOk(["import", project, file]);
  return project;
}

function importedTerrain(path: string): Site["terrain"] {
  using scratch = scratchFolder();
  const file = new ProjectFile(projectWith(scratch.path, path));
  const terrain = file.terrain();
  file.close();
  return terrain;
}

/** A program's time for the whole disc, less its time for a map with almost no cells. */
function netTimes(dir: string, commandFor: (radiusM: number) => (string | number)[]) {
  const timesS = (radiusM: number) => {
    const script = `TIMEFORMAT='%R %U %S'; time "$@" >/dev/null`;
    const { status, stderr } = spawnSync("bash", ["-c", script, "-", ...commandFor(radiusM).map(String)], {
      cwd: dir,
      encoding: "utf8",
      env: { ...process.env, LC_ALL: "C" },
    });
    if (status !== 0) throw new Error(`${commandFor(radiusM).join(" ")} failed: ${stderr}`);
    const [wallS, user, system] = stderr.trim().split(/\s+/).slice(-3).map(Number);
    return { wallS, cpuS: user + system };
  };
  const pairs = Array.from({ length: 5 }, () => [timesS(RADIUS_M), timesS(200)]);
  const net = (key: "wallS" | "cpuS") => median(pairs.map(([whole, empty]) => whole[key] - empty[key]));
  return { wallS: net("wallS"), cpuS: net("cpuS") };
}

/** On this thread, with nothing kept from one run to the next. */
async function oneThread(site: Site, area: GridOptions, runs: number) {
  const query = queryOf(site, area);
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await timed(() => computeCoverage(site, query)));
  const cells = results[0].result.values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
  return { cells, cpuS: median(results.map(({ cpuMs }) => cpuMs)) / 1000 };
}

function splatTimes() {
  if (process.platform === "win32" || spawnSync("splat").error) return null;
  using scratch = scratchFolder();
  const dir = scratch.path;
  symlinkSync(TILE, join(dir, "N44W072.hgt"));
  spawnSync("srtm2sdf", ["-d", "/dev/null", "N44W072.hgt"], { cwd: dir });
  writeFileSync(join(dir, "mast.qth"), "Mast\n44.5\n71.5\n6m\n");
  writeFileSync(join(dir, "mast.lrp"), "15\n0.005\n301\n915\n5\n1\n0.5\n0.5\n");
  return netTimes(dir, (radiusM) =>
    `splat -t mast -L 0.1 -metric -R ${radiusM / 1000} -ngs -N -o map`.split(" "),
  );
}

/** In a new process each time, so compiling counts, and so does writing the GeoTIFF. */
function commandTimes(plan: object) {
  using scratch = scratchFolder();
  writeFileSync(join(scratch.path, "plan.json"), JSON.stringify(plan));
  const project = projectWith(scratch.path, TILE, join(scratch.path, "plan.json"));
  return netTimes(scratch.path, (radiusM) => [
    process.execPath,
    BIN,
    "coverage",
    project,
    ...`-o map.tif --threads 1 --cell ${SRTM_CELL_M} --radius ${radiusM}`.split(" "),
  ]);
}

async function mountains(): Promise<void> {
  const plan = { format: 1, gateways: [{ name: "Mast", lat: 44.5, lon: -71.5 }] };
  const site = { plan: parsePlan(plan), terrain: importedTerrain(TILE) };
  const { cells, cpuS } = await oneThread(site, { radiusM: RADIUS_M, cellM: SRTM_CELL_M }, 9);
  report("N44W072 out to 20 km", cells, "cells");
  report("  one thread, median of 9 maps", cells / cpuS, "cells/s");
  const peer = splatTimes();
  if (peer === null) console.log("  SPLAT! is not installed, so there is no comparison with it.");
  else {
    report("  SPLAT!, without its loading and drawing", cells / peer.cpuS, "cells/s");
    report("  Loamlink's rate over SPLAT!'s", peer.cpuS / cpuS, "times", { atLeast: 3 });
    const first = commandTimes(plan);
    report("  the same for `coverage --threads 1`, by the clock", peer.wallS / first.wallS, "times");
    report("    and by CPU time, with V8's compiler threads", peer.cpuS / first.cpuS, "times");
  }
  const fine = await oneThread(site, { radiusM: RADIUS_M, cellM: SRTM_CELL_M / Math.sqrt(10) }, 3);
  report("  time for ten times the cells", fine.cpuS / cpuS, "times", { atMost: 15 });
}

/** The first of three gateways is dragged across the farm. Each step goes from the plan to a coloured picture. */
async function cookFarm(): Promise<void> {
  const { features } = JSON.parse(readFileSync(join(DATA, "cookfarm/cookeast_boundary.geojson"), "utf8"));
  const terrain = importedTerrain(join(DATA, "cookfarm/dem_utm11.tif"));
  const siteAt = (step: number): Site => {
    const gateways = [
      { name: "Dragged", lat: 46.7811, lon: -117.0828 - step * 1e-4 },
      { name: "East", lat: 46.7806, lon: -117.0777 },
      { name: "West", lat: 46.7788, lon: -117.0867 },
    ];
    return {
      plan: parsePlan({ format: 1, fields: [{ name: "East", boundary: features[0].geometry }], gateways }),
      terrain,
    };
  };
  const pool = new WorkerPool();
  const dragMs = async (area: GridOptions) => {
    const times = [];
    for (let step = 0; step < 15; step++) {
      const site = siteAt(step);
      const draw = async () =>
        coveragePicture(
          await coverageOnThreads(pool, site, queryOf(site, area)),
          layerClasses("margin", site.plan),
        );
      times.push((await timed(draw)).wallMs);
    }
    return median(times);
  };
  try {
    report("Cook Farm, 3 gateways, one dragged: coarse map", await dragMs({ maxCells: DRAFT_CELLS }), "ms", {
      atMost: 100,
    });
    report("  the full 5 m map", await dragMs({ cellM: 5 }), "ms", { atMost: 1000 });
  } finally {
    await pool.close();
  }
  const [usual, fine] = [
    await oneThread(siteAt(0), { cellM: 5 }, 5),
    await oneThread(siteAt(0), { cellM: 5 / Math.sqrt(10) }, 3),
  ];
  report("  time for ten times the cells", fine.cpuS / usual.cpuS, "times", { atMost: 15 });
}

if (existsSync(TILE)) {
  await mountains();
  await cookFarm();
} else console.log("  Skipped: the coverage benchmark needs ../shared/data.");
