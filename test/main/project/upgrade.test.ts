import Database from "better-sqlite3";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { openDatabase } from "../../../src/main/project/database.ts";
import { MIGRATIONS } from "../../../src/main/project/migrations.ts";
import { editPlanFile } from "../../../src/main/project/plan-json.ts";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { parsePlan, PLAN_FORMAT } from "../../../src/sim/plan/plan.ts";
import { upgradePlan, UPGRADES } from "../../../src/sim/plan/upgrade.ts";
import { scratchDir } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

function copyReleasedProject() {
  const path = join(scratchDir(), "farm.loamlink");
  copyFileSync(join(ROOT, "test/fixtures/formats/release-0.1.0.loamlink"), path);
  return path;
}

function query(path, sql) {
  const db = new Database(path);
  const values = db.prepare(sql).pluck().all();
  db.close();
  return values;
}

const execute = (path, sql) => new Database(path).exec(sql).close();

/** Every state that undo and redo can reach, oldest first. */
function readAllStates(path) {
  using file = new ProjectFile(path);
  while (file.label("redo")) file.travel("redo");
  const states = [file.project];
  while (file.label("undo")) {
    file.travel("undo");
    states.unshift(file.project);
  }
  return states;
}

describe("the formats", () => {
  it("have one number for projects and plans", () => {
    expect(MIGRATIONS).toHaveLength(PLAN_FORMAT);
  });

  it("leave the released migration as it was", () => {
    expect(createHash("sha256").update(MIGRATIONS[0].sql).digest("hex")).toBe(
      "06126a138f39335a91e30e310860fb0d3cd9e04e3262d5ccc89d31711c696f56",
    );
  });
});

describe("an older project", () => {
  it("is backed up once, and keeps its history", () => {
    const path = copyReleasedProject();
    const steps = "SELECT id || stack || label FROM history";
    const before = query(path, steps);
    new ProjectFile(path).close();
    new ProjectFile(path).close();
    expect(readdirSync(dirname(path)).sort()).toEqual(["farm.loamlink", "farm.loamlink.format1.bak"]);
    expect(query(path, "PRAGMA user_version")).toEqual([PLAN_FORMAT]);
    expect(query(path, steps)).toEqual(before);
    expect(query(`${path}.format1.bak`, "PRAGMA user_version")).toEqual([1]);
    expect(query(`${path}.format1.bak`, steps)).toEqual(before);
  });

  it("has every stored value upgraded once, in its rows and in each undo and redo step", () => {
    const deepen = (node) => ({ ...node, depthM: node.depthM + 1 });
    const raiseSeed = (settings) => ({ ...settings, seed: settings.seed + 100 });
    const addNode = (scatter) => ({ ...scatter, count: scatter.count + 1 });
    const measurement = (each) => ({ ...each, packets: each.packets + 1 });
    const asset = (each) => ({ ...each, name: `${each.name}!` });
    const expected = readAllStates(copyReleasedProject()).map((project) => ({
      ...project,
      assets: project.assets.map(asset),
      measurements: project.measurements.map(measurement),
      scenarios: project.scenarios.map(({ name, plan }) => ({
        name,
        plan: {
          ...plan,
          nodes: plan.nodes.map(deepen),
          settings: raiseSeed(plan.settings),
          scatter: plan.scatter.map(addNode),
        },
      })),
    }));

    // The made-up upgrade joins the latest format, so that this version can open the result.
    const path = copyReleasedProject();
    const last = UPGRADES.at(-1)!;
    const after = (first, second) => (value) => second(first ? first(value) : value);
    const upgrade = {
      items: { ...last.items, nodes: after(last.items?.nodes, deepen) },
      parts: {
        ...last.parts,
        settings: after(last.parts?.settings, raiseSeed),
        scatter: after(last.parts?.scatter, addNode),
      },
      measurement: after(last.measurement, measurement),
      asset: after(last.asset, asset),
    };
    openDatabase(path, MIGRATIONS, UPGRADES.with(-1, upgrade)).close();
    expect(expected).toHaveLength(23);
    expect(readAllStates(path)).toEqual(expected);
  });

  it("runs a migration's SQL, and then its code", () => {
    const path = copyReleasedProject();
    const migration = {
      sql: "CREATE TABLE colours (name TEXT)",
      run: (db) => db.exec("INSERT INTO colours VALUES ('red')"),
    };
    openDatabase(path, [...MIGRATIONS, migration], [...UPGRADES, {}]).close();
    expect(query(path, "SELECT name FROM colours")).toEqual(["red"]);
  });

  const fail = () => {
    throw new Error("absent");
  };
  it.each([
    ["SQL", { sql: "DELETE FROM nodes; DROP TABLE absent" }, {}],
    ["code", { sql: "DELETE FROM nodes", run: fail }, {}],
    ["JSON upgrade", { sql: "DELETE FROM nodes" }, { asset: fail }],
  ])("is left as it was when the %s fails", (_what, migration, upgrade) => {
    const path = copyReleasedProject();
    const bytes = readFileSync(path);
    expect(() => openDatabase(path, [...MIGRATIONS, migration], [...UPGRADES, upgrade])).toThrow(/absent/);
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(["farm.loamlink"]);
  });

  it("is left as it was when it is damaged", () => {
    const path = copyReleasedProject();
    execute(path, "UPDATE nodes SET lat = 95");
    const bytes = readFileSync(path);
    expect(() => new ProjectFile(path)).toThrow(/is damaged.*lat must be/);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });

  it("opens with an undo step that is damaged", () => {
    const path = copyReleasedProject();
    execute(path, "UPDATE history SET changes = '[{' WHERE id = (SELECT min(id) FROM history)");
    using file = new ProjectFile(path);
    expect(file.travel("undo")).toEqual([{ kind: "switchScenario", name: "Tall mast" }]);
  });

  // Root may write to any file.
  it.skipIf(process.getuid?.() === 0)(
    "opens when it is read-only, and can be copied with its history",
    () => {
      const path = copyReleasedProject();
      chmodSync(path, 0o444);
      using file = new ProjectFile(path);
      expect(file.readOnly).toBe(true);
      expect(() => file.travel("undo")).toThrow(/is read-only/);
      expect(query(path, "PRAGMA user_version")).toEqual([1]);
      file.saveCopy(`${path}.copy`);
      expect(readAllStates(`${path}.copy`)).toEqual(readAllStates(copyReleasedProject()));
    },
  );
});

it("refuses to edit a project that a newer version upgraded while it was open", () => {
  using file = new ProjectFile(copyReleasedProject());
  execute(file.path, `PRAGMA user_version = ${PLAN_FORMAT + 1}`);
  expect(() => file.travel("undo")).toThrow(/newer version of Loamlink/);
});

describe("a plan", () => {
  const mark = (letter) => ({ items: { nodes: (node) => ({ ...node, name: node.name + letter }) } });

  it.each([
    [1, "Nab"],
    [2, "Nb"],
    [3, "N"],
  ])("of format %i takes only the later upgrades, in order", (format, name) => {
    const json = { format, nodes: [{ name: "N" }] };
    expect(upgradePlan(json, [mark("a"), mark("b")])).toEqual({ format: 3, nodes: [{ name }] });
    expect(json).toEqual({ format, nodes: [{ name: "N" }] });
  });

  it("of a newer format is refused as newer, whatever keys it has", () => {
    expect(() => parsePlan({ format: PLAN_FORMAT + 1, drones: [] })).toThrow(/newer Loamlink.*Update/);
  });

  it.each([0, -1, 1.5, "1", undefined])("of format %j is refused", (format) => {
    expect(() => parsePlan({ format })).toThrow(/format/);
  });

  it("takes the latest format when it is read, and when a change is written to its file", async () => {
    expect(parsePlan({ format: 1 }).format).toBe(PLAN_FORMAT);
    const path = join(scratchDir(), "plan.json");
    writeFileSync(path, '{ "format": 1 }');
    await editPlanFile(path, [{ kind: "set", part: "name", value: "Farm" }]);
    expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({ format: PLAN_FORMAT, name: "Farm" });
  });
});
