import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { temporarySibling } from "../../../src/main/base/files.ts";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { BIN, loamlink, loamlinkOk, startHost } from "../../support/cli.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";

const sourceUrl = (path) => JSON.stringify(pathToFileURL(resolve(import.meta.dirname, "../../..", path)));

function createProject() {
  const path = join(scratchDir(), "farm.loamlink");
  ProjectFile.create(path, farm()).close();
  return path;
}

it.each([1, 100, 4096])("says at once that a project cut off by %d bytes is damaged", (bytes) => {
  const path = createProject();
  truncateSync(path, statSync(path).size - bytes);
  const { status, stderr } = loamlink(["simulate", path]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("farm.loamlink is damaged")]);
});

it("sweeps the scratch files of a killed run, and leaves those of a live one", () => {
  const [temp, path] = [scratchDir(), createProject()];
  const env = { ...process.env, TMPDIR: temp, TEMP: temp };
  const killedRun = `
    import { writeFileSync } from "node:fs";
    import { scratchFolder, temporarySibling } from ${sourceUrl("src/main/base/files.ts")};
    writeFileSync(scratchFolder().path + "/tiles", "");
    writeFileSync(temporarySibling(${JSON.stringify(path)}), "");
    process.kill(process.pid, "SIGKILL");`;
  spawnSync(process.execPath, ["--input-type=module", "-e", killedRun], { env });
  const folder = resolve(path, "..");
  expect([readdirSync(temp).length, readdirSync(folder).length]).toEqual([1, 2]);
  const live = temporarySibling(path);
  writeFileSync(live, "");
  mkdirSync(join(temp, "loamlink-backup"));

  loamlinkOk(["simulate", path], { env });
  expect(readdirSync(temp).filter((name) => name.startsWith("loamlink"))).toEqual(["loamlink-backup"]);
  expect(readdirSync(folder).sort()).toEqual([basename(live), "farm.loamlink"]);
});

/** Kills a launcher once its server has started, and waits until all that shares its output has ended. */
async function expectServerToStopWith(command, args, cwd) {
  const env = { ...process.env, LOAMLINK_HOME: scratchDir() };
  const launcher = spawn(command, args, { cwd, env, stdio: ["ignore", "pipe", "ignore"], detached: true });
  let ended = false;
  launcher.on("close", () => (ended = true));
  onTestFinished(() => void (ended || process.kill(-launcher.pid, "SIGKILL")));
  const [url] = await once(createInterface(launcher.stdout), "line");
  expect((await fetch(url, { redirect: "manual" })).status).toBe(302);
  launcher.kill("SIGKILL");
  await expect.poll(() => ended).toBe(true);
}

it.skipIf(process.platform === "win32")("stops the server when the Node that reran it is killed", () => {
  const script = join(scratchDir(), "old-node.mjs");
  const rerun = `import { rerunOnBundledNode } from ${sourceUrl("bin/node-version.js")};
    rerunOnBundledNode(${JSON.stringify(BIN)});`;
  writeFileSync(script, rerun);
  return expectServerToStopWith(process.execPath, [script, "--no-open"]);
});

it.skipIf(process.platform === "win32")("stops the server when npm is killed", () => {
  const dir = scratchDir();
  mkdirSync(join(dir, "scripts"));
  writeFileSync(
    join(dir, "package.json"),
    '{ "type": "module", "scripts": { "start": "node scripts/start.js" } }',
  );
  writeFileSync(join(dir, "scripts", "start.js"), `import ${sourceUrl("bin/loamlink.js")};`);
  return expectServerToStopWith("npm", ["start", "--silent", "--", "--no-open"], dir);
});

it("refuses JSON that is nested too deeply, in a request and in a plan", async () => {
  const nest = (levels) => `{"a":${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}`;
  const host = await startHost(scratchDir());
  onTestFinished(() => host.stop());
  const send = async (levels) =>
    (await host.request("/api/setPreferences", { method: "POST", body: nest(levels) })).status;
  expect([await send(64), await send(65), await send(100_000)]).toEqual([200, 400, 400]);

  const path = join(scratchDir(), "deep.json");
  writeFileSync(path, nest(100_000));
  const { status, stderr } = loamlink(["simulate", path]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("nested more than 64 levels")]);
});
