// What any release saved has to open, whole, in every later one. Never change these fixtures: add new ones.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { loamlinkJson } from "../../support/cli.ts";
import { scratchDir } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

/** A release raises this, and adds its fixtures. Until then its format may still change. */
const LAST_RELEASED_FORMAT = 1;

const fixture = (name) => join(ROOT, "test/fixtures/formats", name);
const planJson = (version) => JSON.parse(readFileSync(fixture(`plan-${version}.json`), "utf8"));
const upTo = (latest) => Array.from({ length: latest }, (_, i) => i + 1);

it.each(upTo(LAST_RELEASED_FORMAT))("opens a plan of format %i", (version) => {
  const { format: _format, ...content } = planJson(version);
  expect(parsePlan(planJson(version))).toMatchObject(content);
  expect(loamlinkJson(["simulate", fixture(`plan-${version}.json`)]).nodes).toHaveLength(5);
});

it.each(upTo(LAST_RELEASED_FORMAT))("opens and edits a project of format %i", (version) => {
  const path = join(scratchDir(), "old.loamlink");
  copyFileSync(fixture(`project-${version}.loamlink`), path);
  using file = new ProjectFile(path);
  const { scenarios, current, measurements, assets } = file.project;
  expect([scenarios.map(({ name }) => name), current]).toEqual([["Main", "Deep"], "Deep"]);
  expect(scenarios[0].plan).toEqual(parsePlan(planJson(1)));
  expect(scenarios[1].plan.nodes[0].depthM).toBe(0.8);
  expect(measurements).toMatchObject([
    { survey: "Spring", node: "A1", gateway: "Barn", rssiDbm: -101, moisture: "dry" },
  ]);
  expect([...file.terrain()[0].elevationsM]).toEqual(upTo(12).map((n) => 199 + n));
  expect(file.part(assets[1].id, "0/0/0").subarray(1, 4).toString()).toBe("PNG");

  file.edit("Remove", [{ kind: "remove", list: "nodes", names: ["A2"] }]);
  expect(loamlinkJson(["simulate", path]).nodes).toHaveLength(4);
});
