// Installs Loamlink outside the checkout in each of four ways, packs it for Electron, and uses each copy.
// It needs the package registry.
import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "./set-up.js";

if (process.platform === "win32") {
  console.error("try-install expects npm's layout on Linux and macOS, and does not run on Windows.");
  process.exit(1);
}

const dir = realpathSync(mkdtempSync(join(tmpdir(), "loamlink-install-")));

// A stranger's shell: the system's own Node, and nothing of the checkout's or of this npm run's.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^(npm_(?!config_)|INIT_CWD)/.test(key)),
);
delete env.npm_config_local_prefix;
delete env.npm_config_loglevel;
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);
env.NO_UPDATE_NOTIFIER = "1";
env.LOAMLINK_HOME = join(dir, "home");

const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;

const LIBRARY_USE = `
import { parsePlan, simulate, type SimulationResult } from "loamlink";
const plan = parsePlan({
  format: 1,
  gateways: [{ name: "Barn", lat: 46.78, lon: -117.08 }],
  nodes: [{ name: "A1", lat: 46.7803, lon: -117.08 }],
});
const result: SimulationResult = simulate(plan);
// Terrain and many nodes take other code, which must run on this Node too.
const elevationsM = new Float32Array(400).map((_, i) => i % 7);
const hills = { id: "a", name: "a", crs: "EPSG:4326", originX: -117.085, originY: 46.785, stepX: 0.0005, stepY: -0.0005, width: 20, height: 20, elevationsM };
simulate(parsePlan({ ...plan, scatter: [{ count: 100, lat: 46.78, lon: -117.08, radiusM: 300 }] }), { terrain: [hills] });
// @ts-expect-error: the types are real ones
result.nodes[0].status = "fine";
console.log(result.readings);
`;

/** Without its WebAssembly the march falls back to plain code, and nothing but the time would show it. */
const WATCH_KERNELS = `
const { Instance } = WebAssembly;
WebAssembly.Instance = function (module, imports) {
  const instance = new Instance(module, imports);
  if (instance.exports.absorber) console.error("The march's kernel started.");
  return instance;
};
`;
writeFileSync(join(dir, "watch-kernels.cjs"), WATCH_KERNELS);

const LOG = `device,time,fCnt,rssi,snr
H1,2026-05-24T12:00:00Z,1,-101,6
H1,2026-05-24T12:10:00Z,2,-102,6
H1,2026-05-24T12:30:00Z,4,-103,6
`;

async function exercise(cwd, bin) {
  await run(cwd, bin, "new", "farm.loamlink", "--example");
  const watched = { cwd, env: { ...env, NODE_OPTIONS: `--require "${join(dir, "watch-kernels.cjs")}"` } };
  const withDevice = ["simulate", "farm.loamlink", "--json", "--set", "nodes.device=Dragino LSE01"];
  const { stdout, stderr } = await promisify(execFile)(bin, withDevice, watched);
  const { nodes, problems } = JSON.parse(stdout);
  assert(nodes.some(({ status }) => status === "reliable"));
  assert.match(stderr, /The march's kernel started/);
  assert(
    problems.some(({ code }) => code === "deviceBuried"),
    "The catalogue knows the device.",
  );
  // These load the solver, the canvas and the fonts.
  await run(
    cwd,
    bin,
    "optimize",
    "farm.loamlink",
    "--target",
    "100",
    "--allow",
    "post",
    "--candidates",
    "200",
    "--apply",
  );
  await run(cwd, bin, "export", "farm.loamlink", "-o", "proposal.pdf", "--document", "proposal");
  writeFileSync(join(cwd, "log.csv"), LOG);
  await run(cwd, bin, "import", "farm.loamlink", "log.csv");
  const health = JSON.parse(await run(cwd, bin, "health", "farm.loamlink", "--json"));
  assert.equal(health.nodes.find(({ name }) => name === "H1").missed, 1);

  const app = spawn(bin, ["farm.loamlink", "--no-open"], { cwd, env });
  const closed = once(app, "close");
  try {
    const [url] = await Promise.race([once(createInterface(app.stdout), "line"), closed]);
    const cookie = (await fetch(url, { redirect: "manual" })).headers.get("set-cookie").split(";")[0];
    const get = async (path, init) =>
      (await fetch(new URL(path, url), { headers: { cookie }, ...init })).text();
    const script = /src="([^"]+)"/.exec(await get("/"))[1];
    assert((await get(script)).length > 10_000);
    const answer = (await get("/api/evaluate", { method: "POST", body: "{}" })).trimEnd().split("\n").at(-1);
    assert.equal(JSON.parse(answer).result.result.nodes.length, nodes.length);
  } finally {
    app.kill();
    await closed;
  }
}

async function tryInstall(title, source, global) {
  const cwd = join(dir, title.replaceAll(" ", "-"));
  mkdirSync(cwd);
  const install = ["install", "--prefer-offline", "--no-audit", "--no-fund", source];
  if (global) install.push("--global", "--prefix", join(cwd, "global"));
  else writeFileSync(join(cwd, "package.json"), '{ "type": "module", "private": true }');
  await run(cwd, "npm", ...install);
  const bin = join(cwd, global ? "global/bin/loamlink" : "node_modules/.bin/loamlink");
  // npm leaves out an optional package that asks for a newer Node, so Electron is a peer dependency.
  createRequire(realpathSync(bin)).resolve("electron/package.json");
  await exercise(cwd, bin);
  if (!global) {
    writeFileSync(join(cwd, "use.ts"), LIBRARY_USE);
    await run(cwd, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "use.ts");
    assert.equal(Number(await run(cwd, "node", "use.js")), 24 * 6);
  }
  rmSync(cwd, { recursive: true });
  console.log(`Installed and ran ${title}.`);
}

/** Packs the app as the installers do, around an empty file in place of Electron, and runs what was packed on Node. */
async function tryElectronBuild() {
  const cwd = join(dir, "electron-build");
  const [electronDist, output, config, bin] = ["electron", "dist", "config.json", "loamlink"].map((name) =>
    join(cwd, name),
  );
  mkdirSync(electronDist, { recursive: true });
  writeFileSync(join(electronDist, "electron"), "");
  const settings = { electronDist, directories: { output }, electronFuses: null };
  writeFileSync(config, JSON.stringify({ extends: join(ROOT, "electron-builder.yml"), ...settings }));
  await run(ROOT, "npm", "run", "-s", "electron-builder", "--", "--dir", "--config", config);
  const [cli] = globSync(join(output, "*/resources/app.asar.unpacked/out/main/cli.js"));
  writeFileSync(bin, `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`, { mode: 0o755 });
  await exercise(cwd, bin);
  console.log("Packed and ran the files of the Electron build.");
}

try {
  execFileSync("npm", ["pack", "--silent", "--pack-destination", dir], {
    cwd: ROOT,
    env,
    stdio: ["ignore", "ignore", 2],
  });
  const tarball = join(
    dir,
    readdirSync(dir).find((name) => name.endsWith(".tgz")),
  );
  // The git URL installs the last commit, not the working tree.
  const sources = { tarball, "git URL": `git+${pathToFileURL(ROOT)}` };
  for (const [name, source] of Object.entries(sources)) {
    const tries = [
      tryInstall(`globally from the ${name}`, source, true),
      tryInstall(`as a dependency from the ${name}`, source, false),
    ];
    await Promise.allSettled(tries);
    await Promise.all(tries);
  }
  if (process.platform === "linux") await tryElectronBuild();
} finally {
  rmSync(dir, { recursive: true, force: true });
}
