// Electron shows the built pages, so an edit to the window rebuilds and reloads it, and one to the backend restarts it.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { resolveConfig } from "electron-vite";
import { importSource, stopProcess, watchBuild } from "./tools.js";

/** The path of Electron's binary, if it is there and can show a window. Nothing is downloaded. */
export async function findElectron() {
  const { electronBinary, electronPackage, hasDisplay } = await importSource("src/main/cli/run-desktop.ts");
  const folder = hasDisplay() && electronPackage();
  return folder && electronBinary(folder);
}

export async function developInElectron(binary, projectPath) {
  const { config } = await resolveConfig({ ignoreConfigWarning: true }, "build", "production");
  const args = [join(import.meta.dirname, "electron-entry.js"), ...(projectPath ? [projectPath] : [])];
  // Editors' terminals set this variable, and it would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const quit = (code) => process.exit(code ?? 1);
  let child;
  process.on("exit", () => child?.kill());

  await watchBuild(config.renderer);
  await watchBuild(config.main, async () => {
    await stopProcess(child?.off("exit", quit));
    child = spawn(binary, args, { stdio: "inherit", env }).on("exit", quit);
  });
}
