import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

/** These replace globals, clocks or modules, so each needs a process of its own. */
const ISOLATED = [
  "test/renderer/state/*.test.ts",
  "test/main/desktop/*.test.ts",
  "test/main/cli/run-desktop.test.ts",
  "test/main/jobs/steady-progress.test.ts",
];

const ALL = "test/**/*.test.{ts,tsx}";

/** Signs that a test file starts another program: a browser, the command line, GDAL or Poppler. */
const STARTS_A_PROGRAM = /support\/(app|chromium|cli)\.ts|describeWith[A-Z]|node:child_process/;

/** The files that `npm run test:quick` leaves out. Starting programs is what makes a test slow. */
function findSlowFiles(): string[] {
  return globSync(ALL, { cwd: import.meta.dirname })
    .filter((path) => STARTS_A_PROGRAM.test(readFileSync(join(import.meta.dirname, path), "utf8")))
    .map((path) => path.replaceAll("\\", "/"));
}

export default defineConfig({
  // Importing the real package in plain Node would start a download of Electron's binary.
  resolve: { alias: { electron: join(import.meta.dirname, "test/support/electron.ts") } },
  test: {
    globalSetup: "test/support/build-kernel.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
    maxWorkers: 2,
    exclude: process.env.LOAMLINK_QUICK_TESTS ? findSlowFiles() : [],
    projects: [
      { extends: true, test: { name: "isolated", include: ISOLATED } },
      {
        extends: true,
        test: { name: "shared", include: [ALL], exclude: ISOLATED, isolate: false },
      },
    ],
  },
});
