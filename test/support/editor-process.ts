// Edits a project without end, for a test to kill. It prints each edit's number once that edit has returned.
// Edit n is known by its node "Edit n"; every third is an import with a megabyte of map.
import { writeSync } from "node:fs";
import { dirname } from "node:path";
import { AssetStager } from "../../src/main/formats/staged-asset.ts";
import { ProjectFile } from "../../src/main/project/project-file.ts";
import { currentPlan } from "../../src/sim/plan/project.ts";

const path = process.argv[2];
const file = new ProjectFile(path);

function stagedMap(name) {
  const stager = new AssetStager(dirname(path));
  for (let tile = 0; tile < 16; tile++) stager.put(`4/0/${tile}`, new Uint8Array(65_536).fill(tile));
  const bounds = { west: 0, south: 0, east: 1, north: 1 };
  return stager.finish({
    kind: "basemap",
    id: stager.id,
    name,
    bounds,
    attribution: "",
    tileType: "png",
    minZoom: 4,
    maxZoom: 4,
  });
}

for (let n = currentPlan(file.project).settings.seed + 1; ; n++) {
  const staged = n % 3 === 0 ? [stagedMap(`Edit ${n}`)] : [];
  const changes = [
    { kind: "add", list: "nodes", items: [{ name: `Edit ${n}`, lat: 46, lon: -117 }] },
    ...staged.map(({ asset }) => ({ kind: "addAsset", asset })),
    { kind: "settings", values: { seed: n } },
  ];
  file.edit(`Edit ${n}`, changes, staged);
  writeSync(1, `${n}\n`);
}
