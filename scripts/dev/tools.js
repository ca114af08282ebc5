import { once } from "node:events";
import { join } from "node:path";
import { build, mergeConfig, runnerImport } from "vite";
import { ROOT } from "../set-up.js";

/** Imports one of the app's TypeScript files, which Node 22 cannot do by itself. */
export async function importSource(path) {
  return (await runnerImport(join(ROOT, path))).module;
}

/**
 * Builds now and after every edit, and calls `onBuilt` after each build that succeeds. Calls never overlap.
 * Resolves when the first call has ended.
 */
export async function watchBuild(config, onBuilt = () => {}) {
  // The running app loads chunks lazily, so the old ones must outlive a rebuild.
  const watcher = await build(
    mergeConfig(config, { logLevel: "warn", build: { watch: {}, emptyOutDir: false } }),
  );
  let calls = Promise.resolve();
  await new Promise((resolve) => {
    watcher.on("event", ({ code }) => {
      if (code === "BUNDLE_END") calls = calls.then(onBuilt).then(resolve);
    });
  });
}

/** Stops a child process, and waits until it has ended. */
export async function stopProcess(child) {
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, "exit");
}
