import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Papa from "papaparse";
import { expect, it } from "vitest";
import { makeProject } from "../../support/app.ts";
import { loamlink, loamlinkJson, loamlinkOk } from "../../support/cli.ts";
import { WET_FARM } from "../../support/seasons.ts";

function beside(project, name, text = undefined) {
  const path = join(dirname(project), name);
  if (text !== undefined) writeFileSync(path, text);
  return path;
}

/** Its current scenario is "Main". In "Tall" the mast is 15 m. */
function twoScenarios() {
  const project = makeProject({ plan: WET_FARM });
  loamlinkOk(["scenario", "copy", project, "Tall"]);
  const gateways = [{ ...WET_FARM.gateways[0], mastM: 15 }];
  const plan = beside(project, "tall.json", JSON.stringify({ format: 1, gateways }));
  loamlinkOk(["import", project, plan, "--update", "--scenario", "Tall"]);
  return project;
}

function expectRefusal(args, message) {
  expect(loamlink(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
}

it("copies, renames, switches and removes scenarios", () => {
  const project = twoScenarios();
  const after = (verb, ...args) => {
    const { current, scenarios } = loamlinkJson(["scenario", verb, project, ...args]);
    return scenarios.map(({ name }) => (name === current ? `*${name}` : name)).join();
  };
  expect(after("copy", "Taller", "--scenario", "Tall")).toBe("*Main,Tall,Taller");
  expect(loamlinkJson(["compare", project, "Tall", "Taller"]).differences).toEqual([]);
  expectRefusal(["compare", project], /"Tall" or "Taller"/);
  expect(after("switch", "Tall")).toBe("Main,*Tall,Taller");
  expect(after("rename", "Tall", "High")).toBe("Main,*High,Taller");
  expectRefusal(["scenario", "rename", project, "High", "Main"], /already a scenario/);
  expectRefusal(["scenario", "copy", project, "X", "--scenario", "Nope"], /no scenario named "Nope"/);
  expect(after("remove", "High")).toBe("*Main,Taller");
  expect(after("remove", "Main")).toBe("*Taller");
  expectRefusal(["scenario", "remove", project, "Taller"], /at least one/);
  expect(loamlinkOk(["scenario", project])).toMatch(/Taller \(current\) +1 +8/);
});

it("compares scenarios and plans, as `simulate` finds them", () => {
  const project = twoScenarios();
  const comparison = loamlinkJson(["compare", project]);
  expect(comparison.first.der).toBe(loamlinkJson(["simulate", project]).der);
  expect(comparison.second.der).toBe(loamlinkJson(["simulate", project, "--set", "gateways.mastM=15"]).der);
  expect(comparison.differences).toEqual([
    { kind: "changed", part: "gateways", names: ["Barn"], key: "mastM", first: 6, second: 15 },
  ]);
  expect(loamlinkJson(["compare", project, "--set", "gateways.mastM=9"]).differences).toEqual([]);
  const text = loamlinkOk(["compare", project, beside(project, "plan.json"), "--scenario", "Tall"]);
  expect(text).toContain("Gateway Barn: mast height 15 m → 6 m");
});

it("simulates a scenario's season alike on any number of threads, and saves it", () => {
  const project = twoScenarios();
  const series = beside(
    project,
    "probe.csv",
    "date,vwc\n01/03/2024,10\n02/03/2024,40\n04/03/2024,25\n05/03/2024,33\n",
  );
  const tall = ["--scenario", "Tall"];
  expectRefusal(["import", project, series, "--as", "season"], /--date-order/);
  loamlinkOk(["import", project, series, "--date-order", "dmy", ...tall]);
  expectRefusal(["season", project], /no season/);

  const output = beside(project, "days.csv");
  const season = loamlinkJson(["season", project, ...tall, "-o", output]);
  const derAt = (pct) => loamlinkJson(["simulate", project, ...tall, "--set", `settings.vwcPct=${pct}`]).der;
  expect(season.days.slice(0, 3).map(({ der }) => der)).toEqual([derAt(10), derAt(40), null]);
  expect(loamlinkJson(["season", project, ...tall, "--threads", "3"])).toEqual(season);
  const rows = Papa.parse(readFileSync(output, "utf8").trim(), { header: true, dynamicTyping: true }).data;
  expect(rows).toMatchObject(
    season.days.map(({ date, der, counts }) => ({ date, der, silentNodes: counts.silent })),
  );

  const text = loamlinkOk(["season", project, ...tall]);
  expect(text).toContain("failing");
  expect(text, "Silent is a verdict of the logs").not.toMatch(/silent/i);

  loamlinkOk(["season", project, ...tall, "--clear"]);
  expectRefusal(["season", project, ...tall], /no season/);
});

it("offers --scenario on every command that takes a plan or a project", () => {
  const commands = readdirSync(join(import.meta.dirname, "../../../src/main/cli/commands"))
    .map((file) => file.replace(/\.ts$/, ""))
    .filter((name) => name !== "new" && name !== "scenario");
  const lacking = commands.filter((name) => {
    const help = loamlinkOk([name, "--help"]);
    return /^Usage: .*[<[](?:plan|project)[>\]]/.test(help) && !help.includes("--scenario");
  });
  expect(commands).toContain("simulate");
  expect(lacking).toEqual([]);
});

it("gives with --scenario what each command gives once that scenario is current", () => {
  const project = twoScenarios();
  const switched = beside(project, "switched.loamlink");
  copyFileSync(project, switched);
  loamlinkOk(["scenario", "switch", switched, "Tall"]);
  const [table, map] = [beside(project, "nodes.csv"), beside(project, "map.tif")];
  for (const [name, ...args] of [["advise"], ["coverage", "-o", map], ["export", "-o", table]]) {
    const answer = (...source) =>
      loamlinkOk([name, ...source, ...args]) + (name === "export" ? readFileSync(table) : "");
    const expected = answer(switched);
    expect(answer(project, "--scenario", "Tall"), name).toBe(expected);
    expect(answer(project), name).not.toBe(expected);
  }
});
