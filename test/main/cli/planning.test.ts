import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { makeProject } from "../../support/app.ts";
import { loamlink, loamlinkJson, loamlinkOk } from "../../support/cli.ts";
import { at, box } from "../../support/ground.ts";
import { scratchDir } from "../../support/scratch.ts";

const plan = {
  fields: [{ name: "Field", boundary: box(0, 0, 1500, 200) }],
  nodes: [100, 300, 1200, 1400].map((x) => ({ name: `At ${x}`, ...at(x, 100) })),
};
const statuses = (project) => loamlinkJson(["simulate", project]).nodes.map(({ status }) => status);

function planFile(values = {}) {
  const path = join(scratchDir(), "plan.json");
  writeFileSync(path, JSON.stringify({ format: 1, ...plan, ...values }));
  return path;
}

it("applies the gateways that it printed, then the advice that was picked", () => {
  const project = makeProject({ plan });
  const found = loamlinkJson([
    "optimize",
    project,
    "--target",
    "50%",
    "--masts",
    "5=10",
    "--unserviced-cost",
    "0",
    "--apply",
  ]);
  expect(found).toMatchObject({ covered: 2, total: 4, lowerBound: 1, unreachable: [], cost: 610 });
  expect(found.gateways).toMatchObject([{ lat: expect.any(Number), lon: expect.any(Number), mastM: 5 }]);
  expect(statuses(project).filter((status) => status === "reliable")).toHaveLength(2);

  const { nodes } = loamlinkJson(["advise", project]);
  expect(nodes).toHaveLength(2);
  expect(loamlinkOk(["advise", project, "--node", nodes[0].name, "--apply", "1"])).toContain(
    "Makes it reliable",
  );
  expect(statuses(project).filter((status) => status === "reliable")).toHaveLength(3);
});

it("designs gateways and mountings together, and stores both", () => {
  const path = planFile({ fields: [{ ...plan.fields[0], tillageDepthM: 0.3 }] });
  const flags = ["--target", "100", "--allow", "flat, Post", "--post-height", "2", "--mast", "3"];
  expect(loamlinkOk(["optimize", path, ...flags])).toMatch(/Put on a post of 2 m +60/);
  const found = loamlinkJson(["optimize", path, ...flags, "--total-time-limit", "600", "--apply"]);
  const changesCost = found.nodeChanges.reduce((sum, { cost }) => sum + cost, 0);
  expect(found).toMatchObject({ covered: 4, cost: 600 + 100 + 500 + changesCost });
  expect(found.costLowerBound).toBeCloseTo(found.cost);
  expect(statuses(path)).toEqual(Array(4).fill("reliable"));
});

it("takes the moisture from --set, and says what blocks a target", () => {
  const args = [
    "optimize",
    planFile(),
    "--target",
    "100",
    "--set",
    "settings.moisture=dry",
    "--set",
    "nodes.0.depthM=15",
  ];
  const text = loamlinkOk(args);
  expect(text).toContain("3 of 4 nodes are reliable in dry soil. That misses the target");
  expect(text).toContain("No allowed site reaches 1 node (At 100)");
});

it.each([
  [["optimize"], /Give a target/],
  [["optimize", "--target", "90", "--count", "2"], /cannot be used with/],
  [["optimize", "--count", "1.5"], /whole number from 1 to 500/],
  [["optimize", "--count", "1", "--masts", "6"], /such as 6=250/],
  [["optimize", "--count", "1", "--allow", "flat,dig"], /one of flat, post, move/],
  [["optimize", "--count", "1", "--move-radius", "5"], /--move-radius needs --allow/],
  [["optimize", "--count", "1", "--gateway-model", "Nonesuch"], /no gateway model named "Nonesuch"/],
  [["advise"], /no gateway yet/],
  [["advise", "--apply", "1"], /exactly one --node/],
])("refuses %j", ([command, ...flags], message) => {
  const { status, stdout, stderr } = loamlink([command, planFile(), ...flags]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});
