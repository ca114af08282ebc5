import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { BIN, startHost } from "../../support/cli.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

it("imports while the app edits without a pause, and loses none of the app's edits", async () => {
  const dir = scratchDir();
  const [path, table] = [join(dir, "farm.loamlink"), join(dir, "nodes.csv")];
  ProjectFile.create(path, farm()).close();
  const rows = Array.from({ length: 500 }, (_, i) => `N${i},${46.78 + i / 1e5},-117.088,0.3`);
  writeFileSync(table, ["name,lat,lon,depthM", ...rows].join("\n"));
  const host = await startHost(dir, path);
  onTestFinished(() => host.stop());

  const importing = promisify(execFile)(process.execPath, [BIN, "import", path, table, "--as", "nodes"]);
  let added = 0;
  async function keepEditing() {
    while (importing.child.exitCode === null) {
      const items = [{ name: `G${added}`, lat: 46.78, lon: -117.088 }];
      await host.call("edit", { label: "Add", changes: [{ kind: "add", list: "gateways", items }] }).then(
        () => added++,
        (error) => expect(error.message).toMatch(/another program/),
      );
      await new Promise((later) => setTimeout(later, 20));
    }
  }
  await Promise.all([importing, keepEditing()]);

  using file = new ProjectFile(path);
  const { nodes, gateways } = file.project.scenarios[0].plan;
  expect(added).toBeGreaterThan(0);
  expect([nodes.length, gateways.length]).toEqual([
    farm().nodes.length + 500,
    farm().gateways.length + added,
  ]);
});
