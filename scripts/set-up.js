// Brings a checkout to where it can run. Plain JavaScript with no dependencies, since it runs before any exist.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundledNode, NODE_NEEDED, nodeIsRecent } from "../bin/node-version.js";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** For a shell in the checkout, with its tools and a recent Node on PATH. */
function shellOptions(options) {
  const node = bundledNode();
  const folders = [...(node ? [dirname(node)] : []), join(ROOT, "node_modules", ".bin")];
  const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  const env = {
    ...process.env,
    ...options.env,
    [pathKey]: [...folders, process.env[pathKey]].join(delimiter),
  };
  return { cwd: ROOT, shell: true, stdio: "inherit", ...options, env };
}

/** Runs a command line, and gives its exit code. */
export function run(commandLine, options = {}) {
  return spawnSync(commandLine, shellOptions(options)).status ?? 1;
}

/** Starts a command line that goes on beside others. Resolves to its exit code. */
export async function start(commandLine) {
  const [status] = await once(spawn(commandLine, shellOptions({})), "close");
  return status ?? 1;
}

/** Set-up talks on stderr, so that a command's stdout stays its own. */
export function step(title, commandLine, cwd = ROOT) {
  console.error(`${title}…`);
  // During a global install or `npm pack`, npm's own flags would otherwise reach this inner npm.
  const env = { npm_config_global: "false", npm_config_location: "project", npm_config_dry_run: "false" };
  if (run(commandLine, { cwd, stdio: ["ignore", 2, 2], env }) === 0) return;
  console.error(`${title} failed.`);
  process.exit(1);
}

export function install() {
  const stamp = join(ROOT, "node_modules", ".loamlink-lock");
  const wanted = createHash("sha256")
    .update(readFileSync(join(ROOT, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  // An install that stops half-way must not look finished.
  rmSync(stamp, { force: true });
  // No dependency needs its install script: native code comes prebuilt.
  const npmInstall =
    "npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error";
  step("Installing dependencies", npmInstall);
  if (!nodeIsRecent()) {
    if (!bundledNode()) throw new Error(NODE_NEEDED);
    // Under an old Node, npm leaves out the optional packages that ask for a newer one.
    step("Installing those that need the bundled Node", npmInstall);
  }
  writeFileSync(stamp, wanted);
}

function newestChangeMs(path) {
  const stats = statSync(path);
  if (!stats.isDirectory()) return stats.mtimeMs;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => newestChangeMs(join(path, name))));
}

export const KERNELS = [
  { entry: "src/sim/link/march/assembly/step.ts", output: "src/sim/link/march/kernel-bytes.js" },
  { entry: "src/sim/coverage/assembly/shared-ray.ts", output: "src/sim/coverage/kernel-bytes.js" },
];

/** Compiles the WebAssembly if it is out of date. Whatever runs the source needs it, not only the build. */
export function buildKernel() {
  const sources = [
    ...KERNELS.map(({ entry }) => dirname(entry)),
    "src/sim/geo/arc.ts",
    "src/sim/link/path/bullington.ts",
    "src/sim/link/path/smooth-earth.ts",
    "scripts/build-kernel.js",
  ];
  const changedMs = Math.max(...sources.map((name) => newestChangeMs(join(ROOT, name))));
  const built = KERNELS.map(({ output }) => join(ROOT, output));
  if (built.every((path) => existsSync(path) && statSync(path).mtimeMs >= changedMs)) return;
  if (!existsSync(join(ROOT, "node_modules/assemblyscript"))) install();
  step("Compiling the WebAssembly", "node scripts/build-kernel.js");
}

export function build() {
  buildKernel();
  step("Building", "electron-vite build --logLevel warn --ignoreConfigWarning");
}

export function buildTypes() {
  step("Writing the library's types", "tsc -p tsconfig.types.json");
}

/** Installs and builds, each only if it is out of date. */
export function setUp() {
  install();
  buildKernel();
  const sources = ["src", "package-lock.json", "electron.vite.config.ts"].map((name) => join(ROOT, name));
  const built = ["out/main/cli.js", "out/renderer/index.html"].map((name) => join(ROOT, name));
  const changedMs = Math.max(...sources.map(newestChangeMs));
  if (built.some((path) => !existsSync(path) || statSync(path).mtimeMs < changedMs)) build();
}
