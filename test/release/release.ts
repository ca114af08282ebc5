// These tests hold what each release offered. They reach the product only from outside, and import nothing
// from src/. A failure means that a user's script or file would break: mend the product, not the recording.
//
// To pin a release or a further case, set LOAMLINK_RECORD_FROM to a built copy of that release and run the test
// file. The tests then run that copy, and write what it answers to test/fixtures/release/, under its version.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect } from "vitest";
import { findBreaks, shapeOf } from "./shape.ts";

export const ROOT = resolve(import.meta.dirname, "../..");
export const RECORDING = Boolean(process.env.LOAMLINK_RECORD_FROM);
export const PRODUCT = resolve(process.env.LOAMLINK_RECORD_FROM || ROOT);
export const BIN = join(PRODUCT, "bin/loamlink.js");

export const fixturePath = (name: string) => join(ROOT, "test/fixtures/release", name);
export const readFixture = (name: string) => JSON.parse(readFileSync(fixturePath(name), "utf8"));

export function writeFixture(name: string, value: unknown) {
  mkdirSync(dirname(fixturePath(name)), { recursive: true });
  writeFileSync(fixturePath(name), `${JSON.stringify(value, null, 1)}\n`);
}

/** Adds entries to the recording `name` of the release that is being run. */
export function record(name: string, entries: object) {
  const path = join(JSON.parse(readFileSync(join(PRODUCT, "package.json"), "utf8")).version, name);
  writeFixture(path, { ...(existsSync(fixturePath(path)) && readFixture(path)), ...entries });
}

/** Every release's entries in the recording `name`. */
export function recorded(name: string) {
  return readdirSync(fixturePath(""))
    .filter((version) => existsSync(fixturePath(join(version, name))))
    .flatMap((version) =>
      Object.entries(readFixture(join(version, name))).map(([key, value]) => ({ version, key, value })),
    );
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

/** Checks that `value` has every key, with its type, that any release gave for the case `name`. */
export function expectReleasedShape(fixture: string, name: string, value: unknown) {
  if (RECORDING) return record(fixture, { [name]: shapeOf(value) });
  const releases = recorded(fixture).filter(({ key }) => key === name);
  expect(releases, `${fixture} has no recording of "${name}"`).not.toEqual([]);
  for (const release of releases)
    expect.soft(findBreaks(release.value, shapeOf(value)), `${name}, as of ${release.version}`).toEqual([]);
}
