import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchDir } from "../support/scratch.ts";
import { copyProject, expectReleasedShape, recorded, runOk } from "./release.ts";

const NODES_CSV = "name,lat,lon,Depth (cm),colour\nN1,41.4121,-98.9881,30,red\n";

/** Each runs on a fresh copy of the released project. Its node "Well" lies too deep for any gateway. */
const CASES = [
  "advise farm.loamlink --node Well --node H1",
  "calibrate farm.loamlink",
  "compare farm.loamlink Tall_mast",
  "coverage farm.loamlink -o map.tif --cell 20 --threads 1",
  "health example.loamlink",
  "import farm.loamlink nodes.csv",
  "layout farm.loamlink --per-field 9",
  "link --depth 0.3 --distance 200 --mast 6 --sand 30 --clay 20 --vwc 25",
  "optimize farm.loamlink --target 100 --replace --candidates 60",
  "optimize farm.loamlink --target 100 --candidates 60 --allow post,move",
  "pilot farm.loamlink --count 3",
  "scenario list farm.loamlink",
  "scenario copy farm.loamlink Copy",
  "scenario rename farm.loamlink Main First",
  "scenario switch farm.loamlink Tall_mast",
  "scenario remove farm.loamlink Tall_mast",
  "season farm.loamlink --threads 1",
  "simulate farm.loamlink --threads 1",
];

it.each(CASES)("%s --json keeps its keys", (line) => {
  const dir = scratchDir();
  copyProject(dir);
  writeFileSync(join(dir, "nodes.csv"), NODES_CSV);
  // Only the example farm comes with logs.
  if (line.includes("example.loamlink")) runOk(["new", "example.loamlink", "--example"], dir);
  const args = line.split(" ").map((word) => word.replace("_", " "));
  expectReleasedShape("json-outputs.json", line, JSON.parse(runOk([...args, "--json"], dir)));
});

it("has a case for every released command with --json", () => {
  const uncovered = recorded("commands.json")
    .filter(({ value }) => value.flags.includes("--json"))
    .filter(({ key }) => !CASES.some((line) => `loamlink ${line}`.startsWith(`${key} `)));
  expect(uncovered).toEqual([]);
});
