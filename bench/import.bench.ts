// Whole runs of `loamlink import`, from the start of the process until the project is stored.
import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import writeWorkbook from "write-excel-file/node";
import { scratchFolder } from "../src/main/base/files.ts";
import { loamlinkOk } from "../test/support/cli.ts";
import { median, report, timed } from "./measure.ts";

const CORNERS = 40;
using scratch = scratchFolder();
const dir = scratch.path;
const [empty, project] = [join(dir, "empty.loamlink"), join(dir, "farm.loamlink")];

const spot = (index: number, stepDeg: number) => ({
  lat: 46.7 + Math.floor(index / 200) * stepDeg,
  lon: -117.2 + (index % 200) * stepDeg,
});

function nodeRows(count: number): (string | number)[][] {
  const rows = Array.from({ length: count }, (_, index) => {
    const { lat, lon } = spot(index, 0.0002);
    return [`Probe ${index}`, Number(lat.toFixed(7)), Number(lon.toFixed(7)), 20 + (index % 40)];
  });
  return [["Name", "Latitude", "Longitude", "Depth (cm)"], ...rows];
}

function fieldsJson(count: number): string {
  const features = Array.from({ length: count }, (_, index) => {
    const { lat, lon } = spot(index, 0.003);
    const ring = Array.from({ length: CORNERS + 1 }, (_unused, corner) => {
      const angle = (2 * Math.PI * (corner % CORNERS)) / CORNERS;
      return [lon + 0.001 * Math.cos(angle), lat + 0.001 * Math.sin(angle)].map((each) =>
        Number(each.toFixed(7)),
      );
    });
    return {
      type: "Feature",
      properties: { name: `Field ${index}` },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
  });
  return JSON.stringify({ type: "FeatureCollection", features });
}

function written(name: string, content: string | Uint8Array): string {
  writeFileSync(join(dir, name), content);
  return join(dir, name);
}

async function importS(path: string, expected: string, start = empty, flags: string[] = []): Promise<number> {
  const times = [];
  for (let run = 0; run < 3; run++) {
    copyFileSync(start, project);
    const { result, wallMs } = await timed(() => loamlinkOk(["import", project, path, ...flags]));
    if (!result.includes(expected)) throw new Error(`${path} gave ${result}, not ${expected}.`);
    times.push(wallMs / 1000);
  }
  return median(times);
}

const nodesCsv = (count: number) => written(`nodes-${count}.csv`, `${nodeRows(count).join("\n")}\n`);
const fieldsFile = (count: number) => written(`fields-${count}.geojson`, fieldsJson(count));

loamlinkOk(["new", empty]);
const sets = [
  { noun: "nodes", count: 10_000, format: "CSV", make: nodesCsv },
  { noun: "fields", count: 2000, format: `GeoJSON, ${CORNERS} corners each`, make: fieldsFile },
];
for (const { noun, count, format, make } of sets) {
  const [things, tenfold] = [count, 10 * count].map((each) => `${each.toLocaleString("en-US")} ${noun}`);
  const path = make(count);
  const onceS = await importS(path, things);
  report(`${things} from ${format}`, onceS, "s", { atMost: 3 });
  const filled = join(dir, `${noun}.loamlink`);
  copyFileSync(project, filled);
  report(`${things} again, as an update`, await importS(path, "updated", filled, ["--update"]), "s", {
    atMost: 3,
  });
  report(`${tenfold}, against a tenth of them`, (await importS(make(10 * count), tenfold)) / onceS, "times", {
    atMost: 12,
  });

  const points =
    noun === "nodes"
      ? ["-oo", "X_POSSIBLE_NAMES=Longitude", "-oo", "Y_POSSIBLE_NAMES=Latitude", "-s_srs", "EPSG:4326"]
      : [];
  for (const [label, extension, crs] of [
    ["a shapefile in UTM", "shp", "EPSG:32611"],
    ["KML", "kml", "EPSG:4326"],
  ]) {
    const converted = join(dir, `${noun}.${extension}`);
    if (spawnSync("ogr2ogr", [...points, "-t_srs", crs, converted, path]).status === 0)
      report(`${things} from ${label}`, await importS(converted, things), "s", { atMost: 3 });
    else console.log(`  SKIPPED ${things} from ${label}: it needs GDAL's ogr2ogr.`);
  }
}
const workbook = written("nodes.xlsx", await writeWorkbook(nodeRows(10_000)).toBuffer());
report("10,000 nodes from XLSX", await importS(workbook, "10,000 nodes"), "s", { atMost: 3 });
