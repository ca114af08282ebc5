import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loamlink, loamlinkJson, loamlinkOk } from "../../support/cli.ts";
import { scratchDir } from "../../support/scratch.ts";
import { BARN, jsonLines, thingsStackUplink } from "../../support/surveys.ts";

it("judges a project by two overlapping logs, and the simulation says what they show", () => {
  const dir = scratchDir();
  const project = join(dir, "farm.loamlink");
  const add = (name, text) => {
    writeFileSync(join(dir, name), text);
    loamlinkOk(["import", project, join(dir, name)]);
  };
  const log = (length) =>
    jsonLines(
      Array.from({ length }, (_, i) =>
        thingsStackUplink({ count: 2 * i, heardBy: [["barn", BARN.eui, -80, 9]] }),
      ),
    );
  loamlinkOk(["new", project]);
  add(
    "plan.json",
    JSON.stringify({ format: 1, gateways: [BARN], nodes: [{ name: "N0", lat: 46.7803, lon: -117.08 }] }),
  );
  expect(loamlink(["health", project])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no logs"),
  });
  add("a.ndjson", log(25));
  add("b.ndjson", log(41));

  expect(loamlinkJson(["calibrate", project]).packets).toBe(41);
  expect(loamlinkJson(["health", project])).toMatchObject({
    from: "2026-05-01T00:00:00.000Z",
    to: "2026-05-01T13:20:00.000Z",
    nodes: [{ name: "N0", verdict: "lossy", received: 41, missed: 40, resets: 0, delivery: 41 / 81 }],
    gateways: [{ name: "Barn", outages: [] }],
  });
  expect(loamlink(["simulate", project]).stderr).toContain("N0 losing frames");
  expect(loamlink(["health", project, "--from", "May"]).status).toBe(2);
});

it("gives the example farm a simulated month, which no other result knows of", () => {
  const project = join(scratchDir(), "example.loamlink");
  loamlinkOk(["new", project, "--example"]);
  const { simulated, nodes, gateways } = loamlinkJson(["health", project, "--apply-season"]);
  expect(simulated).toBe(true);
  expect(new Set(nodes.map(({ verdict }) => verdict)).size).toBe(5);
  expect(gateways.map(({ outages }) => outages.length)).toEqual([0, 1]);
  expect(loamlink(["simulate", project]).stderr).not.toContain("logs");
});
