import Database from "better-sqlite3";
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { AssetStager, ELEVATIONS_KEY } from "../../../src/main/formats/staged-asset.ts";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { uniformStream } from "../../../src/sim/base/random.ts";
import { currentPlan } from "../../../src/sim/plan/project.ts";
import { randomEdit } from "../../support/edits.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

function created() {
  const file = ProjectFile.create(join(scratchDir(), "farm.loamlink"), farm());
  onTestFinished(() => file.close());
  return file;
}

function onDisk(path) {
  using file = new ProjectFile(path);
  return file.project;
}

function tamper(path, sql) {
  new Database(path).exec(sql).close();
}

function stagedTerrain() {
  const stager = new AssetStager(scratchDir());
  stager.put(ELEVATIONS_KEY, new Float32Array(250_000).fill(7));
  const grid = { crs: "WGS84", originX: 0, originY: 1, stepX: 0.002, stepY: -0.002, width: 500, height: 500 };
  const bounds = { west: 0, south: 0, east: 1, north: 1 };
  return stager.finish({ kind: "terrain", id: stager.id, name: "Hill", bounds, attribution: "", grid });
}

const deepen = (depthM) => [{ kind: "update", list: "nodes", names: ["A"], values: { depthM } }];

describe("a project file", () => {
  it.each([1, 2, 3])("stores, undoes and redoes every kind of edit (seed %i)", (seed) => {
    const file = created();
    const draw = uniformStream(seed);
    const states = [file.project];
    for (let step = 0; step < 60; step++) {
      file.edit(`Step ${step}`, randomEdit(file.project, draw, step));
      expect(onDisk(file.path)).toEqual(file.project);
      states.push(file.project);
    }
    for (const state of states.toReversed().slice(1)) {
      file.travel("undo");
      expect([file.project, onDisk(file.path)]).toEqual([state, state]);
    }
    expect(() => file.travel("undo")).toThrow(/nothing to undo/);
    for (const state of states.slice(1)) {
      file.travel("redo");
      expect(file.project).toEqual(state);
    }
  });

  it("keeps its history when closed, leaves no side file, and forgets redo after a new edit", () => {
    const file = created();
    file.edit("Deepen", deepen(1));
    file.close();
    expect(readdirSync(dirname(file.path))).toEqual(["farm.loamlink"]);
    using again = new ProjectFile(file.path);
    again.travel("undo");
    expect([currentPlan(again.project), again.label("redo")]).toEqual([farm(), "Deepen"]);
    again.edit("Other", deepen(2));
    expect(again.label("redo")).toBeNull();
  });

  it("is unchanged, to the byte, by an edit that is refused part-way", () => {
    const file = created();
    const bytes = readFileSync(file.path);
    const staged = stagedTerrain();
    const changes = [{ kind: "addAsset", asset: staged.asset }, ...deepen(1), ...deepen(-1)];
    expect(() => file.edit("Bad", changes, [staged])).toThrow(/depthM/);
    expect(readFileSync(file.path).equals(bytes)).toBe(true);
    expect(currentPlan(file.project)).toEqual(farm());
  });

  it("brings removed terrain back on undo, and frees its space on closing", () => {
    const file = created();
    const staged = stagedTerrain();
    file.edit("Import", [{ kind: "addAsset", asset: staged.asset }], [staged]);
    file.edit("Remove", [{ kind: "removeAsset", id: staged.asset.id }]);
    expect(file.terrain()).toEqual([]);
    file.travel("undo");
    expect(file.terrain()[0].elevationsM.every((value) => value === 7)).toBe(true);
    file.travel("redo");
    file.edit("Deepen", deepen(1));
    file.close();
    expect(statSync(file.path).size).toBeLessThan(500_000);
    using again = new ProjectFile(file.path);
    again.travel("undo");
    expect(again.label("undo")).toBeNull();
  });

  it("never overwrites what another program wrote", () => {
    const first = created();
    using second = new ProjectFile(first.path);
    second.edit("Theirs", deepen(1));
    expect(() => first.edit("Ours", deepen(2))).toThrow(/changed by another program/);
    expect(currentPlan(first.project).nodes[0].depthM).toBe(1);
    first.edit("Ours", deepen(2));
    expect(second.refresh()).toBe(true);
    expect(second.project).toEqual(first.project);
  });

  it.skipIf(process.platform === "win32")("refuses edits once moved, and can still be copied", () => {
    const file = created();
    renameSync(file.path, `${file.path}.moved`);
    expect(() => file.edit("Deepen", deepen(1))).toThrow(/was moved, replaced or deleted/);
    file.saveCopy(`${file.path}.copy`);
    expect(onDisk(`${file.path}.copy`)).toEqual(file.project);
  });

  it("is never made over another file", () => {
    expect(() => ProjectFile.create(created().path, farm())).toThrow(/already exists/);
    expect(() => ProjectFile.create(join(scratchDir(), "no/such.loamlink"), farm())).toThrow(
      /no such file or folder/,
    );
  });

  it.each([
    ["text", (path) => writeFileSync(path, "name,lat,lon\n".repeat(50)), /is not a Loamlink project/],
    ["an empty file", (path) => writeFileSync(path, ""), /is not a Loamlink project/],
    ["another database", (path) => tamper(path, "PRAGMA application_id = 7"), /is not a Loamlink project/],
    ["a newer project", (path) => tamper(path, "PRAGMA user_version = 99"), /newer version of Loamlink/],
    ["a cut-off copy", (path) => writeFileSync(path, readFileSync(path).subarray(0, 20_000)), /is damaged/],
    ["a bad value", (path) => tamper(path, "UPDATE nodes SET lat = 95"), /is damaged.*lat must be/],
    [
      "a trigger",
      (path) => tamper(path, "CREATE TRIGGER t AFTER INSERT ON nodes BEGIN SELECT 1; END"),
      /triggers/,
    ],
  ])("refuses %s and leaves it alone", (_what, spoil, message) => {
    const file = created();
    file.close();
    spoil(file.path);
    const bytes = readFileSync(file.path);
    expect(() => new ProjectFile(file.path)).toThrow(message);
    expect(readFileSync(file.path).equals(bytes)).toBe(true);
  });
});
