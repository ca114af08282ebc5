import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

function systemConfigDir(): string {
  if (process.platform === "win32") return process.env.APPDATA ?? join(homedir(), "AppData", "Roaming");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support");
  return process.env.XDG_CONFIG_HOME || join(homedir(), ".config");
}

/** The same for both hosts, so that they share recent projects. `LOAMLINK_HOME` moves both folders. */
export function userFolders(documentsDir = join(homedir(), "Documents")) {
  const home = process.env.LOAMLINK_HOME;
  if (home) return { configDir: resolve(home, "config"), projectsDir: resolve(home, "projects") };
  return {
    configDir: join(systemConfigDir(), "Loamlink"),
    projectsDir: join(existsSync(documentsDir) ? documentsDir : homedir(), "Loamlink"),
  };
}
