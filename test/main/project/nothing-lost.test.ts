import Database from "better-sqlite3";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { build } from "vite";
import { expect, it } from "vitest";
import { ProjectFile } from "../../../src/main/project/project-file.ts";
import { uniformStream } from "../../../src/sim/base/random.ts";
import { currentPlan } from "../../../src/sim/plan/project.ts";
import { BIN } from "../../support/cli.ts";
import { farm } from "../../support/plans.ts";
import { scratchDir } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

const KILLS = 200;
const KILLS_PER_PROJECT = 10;
const posix = process.platform !== "win32";

/** One bundled file starts several times faster than the source does. */
async function bundledEditor() {
  const outDir = join(ROOT, "out/test");
  const ssr = join(ROOT, "test/support/editor-process.ts");
  await build({
    configFile: false,
    logLevel: "silent",
    ssr: { noExternal: [/^(?!better-sqlite3)/] },
    build: { ssr, outDir },
  });
  return join(outDir, "editor-process.js");
}

async function killDuringEdits(editor, path, afterMs) {
  const child = spawn(process.execPath, [editor, path], { stdio: ["ignore", "pipe", "inherit"] });
  let printed = "";
  child.stdout.on("data", (chunk) => (printed += chunk));
  const closed = once(child, "close");
  await Promise.race([once(child.stdout, "data"), closed]);
  await setTimeout(afterMs);
  child.kill("SIGKILL");
  await closed;
  return Number(printed.trim().split("\n").at(-1));
}

function expectWhole(path, acknowledged) {
  using file = new ProjectFile(path);
  const { settings, nodes } = currentPlan(file.project);
  // The kill may fall between an edit and its acknowledgement.
  expect([acknowledged, acknowledged + 1]).toContain(settings.seed);
  const edits = Array.from({ length: settings.seed - 1 }, (_, i) => i + 2);
  expect(nodes.map(({ name }) => name)).toEqual(edits.map((n) => `Edit ${n}`));
  expect(file.project.assets.map(({ name }) => name)).toEqual(
    edits.filter((n) => n % 3 === 0).map((n) => `Edit ${n}`),
  );
  for (const { id } of file.project.assets) expect(file.part(id, "4/0/15").at(-1)).toBe(15);
  const db = new Database(path);
  expect([db.pragma("integrity_check", { simple: true }), db.pragma("foreign_key_check")]).toEqual([
    "ok",
    [],
  ]);
  db.close();
}

it(`holds every acknowledged edit through ${KILLS} kills`, { timeout: 400_000 }, async () => {
  const editor = await bundledEditor();
  const draw = uniformStream(1, "kills");
  let inTransaction = 0;
  for (let kills = 0; kills < KILLS;) {
    const dir = scratchDir();
    const path = join(dir, "farm.loamlink");
    ProjectFile.create(path, farm({ nodes: [] })).close();
    for (let i = 0; i < KILLS_PER_PROJECT; i++, kills++) {
      const acknowledged = await killDuringEdits(editor, path, 30 * draw());
      if (existsSync(`${path}-journal`)) inTransaction++;
      expectWhole(path, acknowledged);
    }
    rmSync(dir, { recursive: true });
  }
  // Otherwise the kills would prove little.
  expect(inTransaction).toBeGreaterThan(KILLS / 10);
});

function projectAndTable() {
  const dir = scratchDir();
  ProjectFile.create(join(dir, "farm.loamlink"), farm()).close();
  const rows = Array.from({ length: 5000 }, (_, i) => `P${i},46.78,${-117.08 + i / 1e6}`);
  writeFileSync(join(dir, "nodes.csv"), ["name,lat,lon", ...rows].join("\n"));
  return { dir, path: join(dir, "farm.loamlink"), before: readFileSync(join(dir, "farm.loamlink")) };
}

/** Runs a command that can write no file past a size, which is how a full disk looks to it. */
function withLittleRoom(bytes, cwd, ...args) {
  const script = `ulimit -f ${Math.ceil(bytes / 1024)}; exec "$@"`;
  return spawnSync("bash", ["-c", script, "-", process.execPath, BIN, ...args], { cwd, encoding: "utf8" });
}

it.runIf(posix)("says when there is no room for an edit, and leaves the project whole", () => {
  const { dir, path, before } = projectAndTable();
  const { status, stderr } = withLittleRoom(
    statSync(path).size + 20_000,
    dir,
    "import",
    "farm.loamlink",
    "nodes.csv",
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/farm.loamlink could not be .*(space|full)/)]);
  new ProjectFile(path).close();
  expect(readFileSync(path).equals(before)).toBe(true);
});

it.runIf(posix)("leaves an older export whole when there is no room for the new one", () => {
  const { dir } = projectAndTable();
  writeFileSync(join(dir, "plan.json"), "older");
  const { status, stderr } = withLittleRoom(1000, dir, "export", "farm.loamlink", "-o", "plan.json");
  expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write plan.json")]);
  expect(readFileSync(join(dir, "plan.json"), "utf8")).toBe("older");
  expect(readdirSync(dir).sort()).toEqual(["farm.loamlink", "nodes.csv", "plan.json"]);
});

it.runIf(posix).each([
  ["project", null, 3],
  ["project of an older format", "project-1.loamlink", 5],
])("reads a read-only %s, and refuses to change it", (_what, fixture, nodes) => {
  const { dir, path } = projectAndTable();
  if (fixture) writeFileSync(path, readFileSync(join(ROOT, "test/fixtures/formats", fixture)));
  const before = readFileSync(path);
  chmodSync(path, 0o444);
  // Root may write anything, unless it gives that right up.
  const asUser =
    process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
  const [program, ...start] = [...asUser, process.execPath, BIN];
  const run = (...args) => spawnSync(program, [...start, ...args], { cwd: dir, encoding: "utf8" });
  expect(JSON.parse(run("simulate", "farm.loamlink", "--json").stdout).nodes).toHaveLength(nodes);
  const { status, stderr } = run("import", "farm.loamlink", "nodes.csv");
  expect([status, stderr]).toEqual([2, expect.stringContaining("farm.loamlink is read-only")]);
  expect(readFileSync(path).equals(before)).toBe(true);
});
