import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { makeProject } from "../../support/app.ts";
import { loamlink } from "../../support/cli.ts";
import { at, box } from "../../support/ground.ts";
import { scratchDir } from "../../support/scratch.ts";

const plan = {
  fields: [{ name: "Field", boundary: box(0, 0, 200, 200) }],
  nodes: [{ name: "Deep", ...at(100, 100), depthM: 3 }],
};

it("says that gateways were applied on the strength of an override", () => {
  const flags = ["--count", "1", "--candidates", "10", "--apply", "--set", "nodes.depthM=0.1"];
  const { stdout, stderr } = loamlink(["optimize", makeProject({ plan }), ...flags]);
  expect(stdout).toMatch(/1 of 1 node/);
  expect(stderr).toMatch(/assumes nodes.depthM=0.1, and --set stores nothing/);
});

it("applies gateways to a plan's file, and leaves the rest as it was stated", () => {
  const path = join(scratchDir(), "plan.json");
  const far = { name: "Far", ...at(9000, 0) };
  const stated = { ...plan, format: 2, nodes: [{ name: "A", ...at(100, 100) }], gateways: [far] };
  writeFileSync(path, JSON.stringify({ ...stated, settings: { moisture: "dry", seed: 4 } }));
  const { stdout } = loamlink(["optimize", path, "--count", "1", "--candidates", "10", "--apply", "--json"]);
  const [{ lat, lon, mastM }] = JSON.parse(stdout).gateways;
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({
    ...stated,
    settings: { moisture: "wet", seed: 4 },
    gateways: [far, expect.objectContaining({ lat, lon, mastM })],
  });
});
