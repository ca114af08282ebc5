// What any release saved has to open, whole, in every later one. Never change these fixtures: add new ones.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { loamlinkJson } from "../../support/cli.ts";
import { scratchDir } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

/** Freezing a format for release raises this, and adds its fixtures. Until then the format may still change. */
const LAST_RELEASED_FORMAT = 2;

const fixture = (name) => join(ROOT, "test/fixtures/formats", name);
const planJson = (version) => JSON.parse(readFileSync(fixture(`plan-${version}.json`), "utf8"));
const upTo = (latest) => Array.from({ length: latest }, (_, i) => i + 1);

it.each(upTo(LAST_RELEASED_FORMAT))("opens a plan of format %i", (version) => {
  const { format: _format, ...content } = planJson(version);
  expect(parsePlan(planJson(version))).toMatchObject(content);
  expect(loamlinkJson(["simulate", fixture(`plan-${version}.json`)]).nodes).toHaveLength(5);
});

it("has no key that the released format lacks, until a new format begins", () => {
  const released = planJson(LAST_RELEASED_FORMAT);
  const parsed = parsePlan(released);
  expect(parsed.format > LAST_RELEASED_FORMAT ? released : parsed).toEqual(released);
});

function copyOfProject(version) {
  const path = join(scratchDir(), "old.loamlink");
  copyFileSync(fixture(`project-${version}.loamlink`), path);
  return path;
}

it.each(upTo(LAST_RELEASED_FORMAT))("opens and edits a project of format %i", (version) => {
  const path = copyOfProject(version);
  using file = new ProjectFile(path);
  const { scenarios, current, measurements, assets } = file.project;
  const names = ["Main", "Deep", "Built"].slice(0, version + 1);
  expect([scenarios.map(({ name }) => name), current]).toEqual([names, names.at(-1)]);
  expect(scenarios[0].plan).toEqual(parsePlan(planJson(1)));
  expect(scenarios[1].plan.nodes[0].depthM).toBe(0.8);
  expect(measurements).toMatchObject(
    [
      { survey: "Spring", node: "A1", gateway: "Barn", rssiDbm: -101, moisture: "dry" },
      { node: "A1", gateway: "Barn", rssiDbm: -102, packets: 3, lost: 1 },
    ].slice(0, version),
  );
  expect([...file.terrain()[0].elevationsM]).toEqual(upTo(12).map((n) => 199 + n));
  expect(file.part(assets[1].id, "0/0/0").subarray(1, 4).toString()).toBe("PNG");

  file.edit("Remove", [{ kind: "remove", list: "nodes", names: ["A2"] }]);
  expect(loamlinkJson(["simulate", path]).nodes).toHaveLength(4);
});

it("keeps what format 2 added: its keys, a server's log, and steps that name their scenario", () => {
  const path = copyOfProject(2);
  const [node] = loamlinkJson(["health", path]).nodes.filter(({ name }) => name === "A1");
  expect(node).toMatchObject({ received: 3, missed: 1 });
  using file = new ProjectFile(path);
  const built = () => file.project.scenarios[2].plan;
  expect(built()).toEqual(parsePlan(planJson(2)));
  file.showScenario("Main");
  file.travel("redo");
  expect(built().nodes.map(({ name }) => name)).toEqual(["A1"]);
});
