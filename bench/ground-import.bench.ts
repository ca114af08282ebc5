import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFolder } from "../src/main/base/files.ts";
import { boxPolygon } from "../src/main/import/soil-survey/land.ts";
import { uniformStream } from "../src/sim/base/random.ts";
import { metresPerDegree } from "../src/sim/geo/geodesy.ts";
import { findProgram } from "../test/support/chromium.ts";
import { loamlink, loamlinkOk } from "../test/support/cli.ts";
import { drivePasses, normalStream, rollingM } from "../test/support/passes.ts";
import { ssurgoZip } from "../test/support/ssurgo.ts";
import { report, timed } from "./measure.ts";

const { eastM, northM } = metresPerDegree(46.78);
const at = (x: number, y: number) => ({ lat: 46.78 + y / northM, lon: -117.08 + x / eastM });

/** A county of 40 km square in 10,000 ragged polygons of 200 corners, and 200 fields of 30 ha in it. */
function writeCounty(dir: string): void {
  const random = uniformStream(1);
  const ragged = (x: number, y: number) => at(x + 30 * Math.sin(y / 37), y + 30 * Math.sin(x / 43));
  const ringAt = (west: number, south: number) =>
    Array.from({ length: 201 }, (_, index) => {
      const [side, along] = [Math.floor(index / 50) % 4, 8 * (index % 50)];
      const [x, y] = [
        [0, along],
        [along, 400],
        [400, 400 - along],
        [400 - along, 0],
      ][side];
      const { lon, lat } = ragged(west + x, south + y);
      return [lon, lat];
    });
  const units = Array.from({ length: 100 }, (_, unit) => ({
    symbol: `U${unit}`,
    name: "Loam",
    rings: [] as number[][][],
    components: [
      {
        pct: 80,
        horizons: [20, 50, 150].map((bottomCm) => ["H", 0, bottomCm, 30, 10 + unit / 3, 1.4, 30, 12, 44]),
      },
    ],
  }));
  for (let index = 0; index < 10_000; index++)
    units[Math.floor(100 * random())].rings.push(ringAt(400 * (index % 100), 400 * Math.floor(index / 100)));
  writeFileSync(join(dir, "county.zip"), ssurgoZip(units));
  const fields = Array.from({ length: 200 }, (_, index) => {
    const { lon: west, lat: south } = at(5000 + 1300 * (index % 20), 9000 + 1100 * Math.floor(index / 20));
    return {
      name: `Field ${index}`,
      boundary: boxPolygon({ west, south, east: west + 600 / eastM, north: south + 500 / northM }),
    };
  });
  writeFileSync(join(dir, "fields.json"), JSON.stringify({ format: 1, fields }));
}

/** A million points over 1,350 ha, with noise and an offset for each pass, and a million scattered ones. */
function writePoints(dir: string): void {
  const [noise, random] = [normalStream(1, 0.05), uniformStream(2)];
  const offsetsM = Array.from({ length: 500 }, normalStream(3, 0.2));
  const passes = drivePasses(
    at,
    (x: number, y: number, pass: number) => rollingM(x, y) + noise() + offsetsM[pass],
    { passes: 500, widthM: 9, lengthM: 2999, stepM: 1.5 },
  );
  const rows = Array.from(
    passes,
    ({ lon, lat, heightM }, index) =>
      `${lon.toFixed(7)},${lat.toFixed(7)},${1.7e9 + index},8.31,15.2,"North",CORN,${(heightM / 0.3048).toFixed(2)}\n`,
  );
  writeFileSync(
    join(dir, "log.csv"),
    `Longitude,Latitude,Time,Yield,Moisture,Field,Crop,Elevation\n${rows.join("")}`,
  );
  const scattered = Array.from({ length: 1e6 }, () => {
    const [x, y] = [3000 * random(), 3000 * random()];
    return `${(490_000 + x).toFixed(2)} ${(5_180_000 + y).toFixed(2)} ${(rollingM(x, y) + noise()).toFixed(2)}\n`;
  });
  writeFileSync(join(dir, "cloud.xyz"), scattered.join(""));
  const columns = [
    "X_POSSIBLE_NAMES=Longitude",
    "Y_POSSIBLE_NAMES=Latitude",
    "AUTODETECT_TYPE=YES",
    "KEEP_GEOM_COLUMNS=NO",
  ].flatMap((each) => ["-oo", each]);
  for (const [name, ...more] of findProgram("ogr2ogr")
    ? [["log.shp"], ["log.gpkg", "-lco", "SPATIAL_INDEX=NO"]]
    : [])
    execFileSync("ogr2ogr", [
      join(dir, name),
      join(dir, "log.csv"),
      ...columns,
      "-a_srs",
      "EPSG:4326",
      ...more,
    ]);
}

if (process.env.FOLDER_TO_FILL) {
  writeCounty(process.env.FOLDER_TO_FILL);
  writePoints(process.env.FOLDER_TO_FILL);
  process.exit();
}

using scratch = scratchFolder();
const inScratch = (name: string) => join(scratch.path, name);
// On Linux a child's peak memory starts at its parent's, so this process must never hold the files.
execFileSync(process.execPath, [import.meta.filename], {
  env: { ...process.env, FOLDER_TO_FILL: scratch.path },
});
writeFileSync(
  inScratch("probe.mjs"),
  `process.on("exit", () => console.error("peak kB", process.resourceUsage().maxRSS));`,
);

async function measure(
  label: string,
  [name, ...flags]: string[],
  maxS: number,
  maxMb: number,
  first?: string,
) {
  const project = inScratch(`${name}.loamlink`);
  loamlinkOk(["new", project]);
  if (first) loamlinkOk(["import", project, inScratch(first)]);
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(inScratch("probe.mjs"))}` };
  const { result, wallMs } = await timed(() =>
    loamlink(["import", project, inScratch(name), ...flags], { env }),
  );
  if (result.status !== 0) throw new Error(result.stderr);
  const peakKb = Math.max(...Array.from(result.stderr.matchAll(/peak kB (\d+)/g), ([, kb]) => Number(kb)));
  report(`${label}: time`, wallMs / 1000, "s", { atMost: maxS });
  report(`${label}: memory`, peakKb / 1024, "MB", { atMost: maxMb });
}

await measure("A county's soil survey, on 200 fields", ["county.zip"], 5, 500, "fields.json");
await measure("A million scattered points, XYZ in UTM", ["cloud.xyz", "--crs", "EPSG:32611"], 15, 1000);
for (const name of findProgram("ogr2ogr") ? ["log.csv", "log.shp", "log.gpkg"] : ["log.csv"])
  await measure(`A million points along passes, ${name}`, [name, "--height-unit", "ft"], 15, 1000);
