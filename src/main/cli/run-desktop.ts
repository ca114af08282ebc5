import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../base/package.ts";
import { warn } from "./output.ts";

const MAX_DOWNLOAD_MS = 10 * 60_000;
/** An Electron that fails this soon never showed a window. */
const MAX_START_MS = 15_000;

export function hasDisplay(): boolean {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** The folder of Electron's package. Importing the package would start its download, so it is only located. */
export function electronPackage(): string | null {
  try {
    return dirname(createRequire(join(PACKAGE_ROOT, "package.json")).resolve("electron/package.json"));
  } catch {
    return null;
  }
}

export function electronBinary(folder: string): string | null {
  const pointer = join(folder, "path.txt");
  const binary = existsSync(pointer) && join(folder, "dist", readFileSync(pointer, "utf8").trim());
  return binary && existsSync(binary) ? binary : null;
}

/** Runs the app in Electron until it quits, and gives null; or gives the reason why it cannot. */
export async function runDesktop(
  projectPath: string | undefined,
  folder = electronPackage(),
): Promise<string | null> {
  if (!hasDisplay()) return "there is no display for a window";
  if (!folder) return "Electron is not installed (installing Loamlink with --no-legacy-peer-deps brings it)";
  if (!electronBinary(folder)) {
    warn("Downloading Electron, once. With no network, --browser starts at once.");
    spawnSync(process.execPath, [join(folder, "install.js")], {
      stdio: "ignore",
      timeout: MAX_DOWNLOAD_MS,
    });
  }
  const binary = electronBinary(folder);
  if (!binary) return "Electron's binary is missing and could not be downloaded";

  // Editors' terminals set this variable, and it would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const startedAtMs = performance.now();
  const child = spawn(binary, projectPath ? [PACKAGE_ROOT, projectPath] : [PACKAGE_ROOT], {
    stdio: "inherit",
    env,
  });
  return new Promise((resolve) => {
    child.on("error", (error) => resolve(`Electron could not start (${error.message})`));
    child.on("exit", (code, signal) => {
      const failed = code !== 0 && signal !== "SIGINT" && signal !== "SIGTERM";
      if (failed && performance.now() - startedAtMs < MAX_START_MS)
        return resolve(`Electron stopped as it started (${signal ?? `exit code ${code}`})`);
      if (failed) process.exitCode = 1;
      resolve(null);
    });
  });
}
