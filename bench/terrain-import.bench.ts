import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFolder } from "../src/main/base/files.ts";
import { writeGeoTiff } from "../src/main/formats/geotiff/write.ts";
import { uniformStream } from "../src/sim/base/random.ts";
import { findProgram } from "../test/support/chromium.ts";
import { loamlink, loamlinkOk } from "../test/support/cli.ts";
import { report, timed } from "./measure.ts";

const SIDE = 10_000;

/** Rolling ground in 1 m cells around the site, with a few centimetres of noise, as a lidar survey has. */
function writeSurvey(path: string): void {
  const random = uniformStream(1);
  const elevationsM = new Float32Array(SIDE * SIDE);
  const acrossM = Float32Array.from({ length: SIDE }, (_, at) => 15 * Math.sin(at / 90));
  for (let row = 0, at = 0; row < SIDE; row++)
    for (let column = 0; column < SIDE; column++)
      elevationsM[at++] = 780 + acrossM[row] + acrossM[column] + 0.05 * random();
  const crs = "+proj=utm +zone=11 +datum=WGS84";
  const placement = { originX: 488_700, originY: 5_185_850, stepX: 1, stepY: -1, width: SIDE, height: SIDE };
  writeFileSync(path, writeGeoTiff({ crs, ...placement }, elevationsM));
}

if (process.env.SURVEY_TO_WRITE) {
  writeSurvey(process.env.SURVEY_TO_WRITE);
  process.exit();
}

using scratch = scratchFolder();
const [strips, tiles, plan, probe] = ["strips.tif", "tiles.tif", "plan.json", "probe.mjs"].map((name) =>
  join(scratch.path, name),
);
// On Linux a child's peak memory starts at its parent's, so this process must never hold the survey.
execFileSync(process.execPath, [import.meta.filename], { env: { ...process.env, SURVEY_TO_WRITE: strips } });
writeFileSync(
  plan,
  JSON.stringify({ format: 1, gateways: [{ name: "Barn", lat: 46.7811, lon: -117.0828 }] }),
);
writeFileSync(probe, `process.on("exit", () => console.error("peak kB", process.resourceUsage().maxRSS));`);

const cases = [
  { label: "Deflate strips, around a site", path: strips, site: true },
  { label: "Deflate strips, no site", path: strips, site: false },
];
if (findProgram("gdal_translate")) {
  execFileSync("gdal_translate", [
    "-q",
    "-co",
    "TILED=YES",
    "-co",
    "COMPRESS=LZW",
    "-co",
    "PREDICTOR=3",
    strips,
    tiles,
  ]);
  cases.push({ label: "LZW tiles, around a site", path: tiles, site: true });
}
for (const [index, { label, path, site }] of cases.entries()) {
  const project = join(scratch.path, `${index}.loamlink`);
  loamlinkOk(["new", project]);
  if (site) loamlinkOk(["import", project, plan]);
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(probe)}` };
  const { result, wallMs } = await timed(() => loamlink(["import", project, path], { env }));
  if (result.status !== 0) throw new Error(result.stderr);
  const peakKb = Math.max(...Array.from(result.stderr.matchAll(/peak kB (\d+)/g), ([, kb]) => Number(kb)));
  report(`10,000 × 10,000 GeoTIFF, ${label}: memory`, peakKb / 1024, "MB", { atMost: 1000 });
  report(`10,000 × 10,000 GeoTIFF, ${label}: time`, wallMs / 1000, "s");
}
