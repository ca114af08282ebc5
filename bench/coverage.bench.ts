import { spawnSync } from "node:child_process";
import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { MARCH_RANGE_M } from "../src/sim/link/march/march.ts";
import { parsePlan } from "../src/sim/plan/plan.ts";
import { BIN } from "../test/support/cli.ts";
import { DATA, importTerrain, projectWith, timeMap } from "./maps.ts";
import { median, report } from "./measure.ts";

const TILE = join(DATA, "dem/N44W072.hgt");
const RADIUS_M = 20_000;
/** A square with the area of a 3″ cell at 44.5° N, which is what SPLAT! computes. */
const SRTM_CELL_M = 78.3;

/** A program's time for the whole disc, less its time for the disc that the march covers. */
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
  const pairs = Array.from({ length: 5 }, () => [timesS(RADIUS_M), timesS(MARCH_RANGE_M)]);
  const net = (key: "wallS" | "cpuS") => median(pairs.map(([whole, empty]) => whole[key] - empty[key]));
  return { wallS: net("wallS"), cpuS: net("cpuS") };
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
  const site = { plan: parsePlan(plan), terrain: importTerrain(TILE) };
  const near = await timeMap(site, { radiusM: MARCH_RANGE_M, cellM: SRTM_CELL_M }, 3);
  report("N44W072, the marched cells within 3 km, one thread", near.cpuS, "s");
  const peer = splatTimes();
  if (peer === null) return console.log("  SPLAT! is not installed, so there is no comparison with it.");
  const own = commandTimes(plan);
  report("Cells from 3 to 20 km in a fresh process: SPLAT!", peer.cpuS, "s of CPU");
  report("  `coverage --threads 1`", own.cpuS, "s of CPU");
  report("  SPLAT!'s time over Loamlink's", peer.cpuS / own.cpuS, "times", { atLeast: 4 });
}

if (existsSync(TILE)) await mountains();
else console.log("  Skipped: the coverage benchmark needs ../shared/data.");
