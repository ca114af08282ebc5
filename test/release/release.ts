// These tests hold what release 0.1.0 offered. They reach the product only from outside, and import nothing
// from src/. A failure means that a user's script or file would break: mend the product, not the recording.
//
// To pin a further case, set LOAMLINK_RECORD_FROM to a built copy of that release and run the test file.
// The tests then run that copy, and write what it answers to test/fixtures/release/.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "vitest";
import { findBreaks, shapeOf } from "./shape.ts";

export const ROOT = resolve(import.meta.dirname, "../..");
export const RECORDING = Boolean(process.env.LOAMLINK_RECORD_FROM);
export const PRODUCT = resolve(process.env.LOAMLINK_RECORD_FROM || ROOT);
export const BIN = join(PRODUCT, "bin/loamlink.js");

export const fixturePath = (name: string) => join(ROOT, "test/fixtures/release", name);
export const readFixture = (name: string) => JSON.parse(readFileSync(fixturePath(name), "utf8"));

export function writeFixture(name: string, value: unknown) {
  writeFileSync(fixturePath(name), `${JSON.stringify(value, null, 1)}\n`);
}

/** Copies the project that the release saved into `dir`, and returns the copy's path. */
export function copyProject(dir: string) {
  const path = join(dir, "farm.loamlink");
  copyFileSync(join(ROOT, "test/fixtures/formats/release-0.1.0.loamlink"), path);
  return path;
}

export function run(args: string[], cwd?: string) {
  return spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8" });
}

/** Runs a command that has to succeed, and returns its stdout. */
export function runOk(args: string[], cwd?: string) {
  const { status, stdout, stderr } = run(args, cwd);
  if (status !== 0) throw new Error(`loamlink ${args.join(" ")} exited with ${status}: ${stderr}`);
  return stdout;
}

/** Checks that `value` has every key, with its type, that the release gave for the case `name`. */
export function expectReleasedShape(fixture: string, name: string, value: unknown) {
  if (RECORDING) {
    const earlier = existsSync(fixturePath(fixture)) ? readFixture(fixture) : {};
    writeFixture(fixture, { ...earlier, [name]: shapeOf(value) });
  }
  const released = readFixture(fixture)[name];
  expect(released, `${fixture} has no recording of "${name}"`).toBeDefined();
  expect.soft(findBreaks(released, shapeOf(value)), name).toEqual([]);
}
