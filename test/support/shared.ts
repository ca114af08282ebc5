import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { beforeEach, describe } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
const SHARED = resolve(ROOT, "../shared");

function readTable(path) {
  const text = readFileSync(path, "utf8");
  return Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

/** A CSV file in test/fixtures/reference, as rows keyed by column, with numbers as numbers. */
export const referenceTable = (path) => readTable(join(ROOT, "test/fixtures/reference", path));

/** A path in the folder of real sample files beside the checkout. Only a `describeShared` suite may read it. */
export const sharedPath = (...parts) => join(SHARED, ...parts);

/** A CSV file in that folder, in the same form as `referenceTable`. */
export const sharedTable = (path) => readTable(sharedPath(path));

/** Under CI, only what `LOAMLINK_MAY_SKIP` lists may be missing, as in `../shared/data,GDAL`. */
function maySkip(what) {
  const allowed = (process.env.LOAMLINK_MAY_SKIP ?? "").split(",").filter(Boolean);
  return !process.env.CI || allowed.some((name) => what.startsWith(name));
}

/**
 * A suite that needs something from outside the repository. Without it, each test is skipped, or fails under CI.
 * `body` always runs, so that its tests are counted: use the outside thing only in tests and hooks.
 */
export function describeNeeding(present, what, title, body) {
  if (present) return describe(title, body);
  if (maySkip(what)) {
    console.warn(`SKIPPED "${title}": it needs ${what}.`);
    // oxlint-disable-next-line vitest/no-disabled-tests -- skipped only where it cannot run
    return describe.skip(title, body);
  }
  return describe(title, () => {
    beforeEach(() => {
      throw new Error(`"${title}" needs ${what}, which is missing.`);
    });
    body();
  });
}

export function describeShared(title, body) {
  return describeNeeding(existsSync(sharedPath("data")), "../shared/data", title, body);
}

export { findProgram } from "./chromium.ts";
