import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchDir } from "../support/scratch.ts";
import { copyProject, expectReleasedShape, fixturePath, PRODUCT, ROOT } from "./release.ts";

/** Makes a package that depends on the built library. */
function createConsumer() {
  const dir = scratchDir();
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(PRODUCT, join(dir, "node_modules/loamlink"), "junction");
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  for (const name of ["consumer.ts", "released-types.ts"]) copyFileSync(fixturePath(name), join(dir, name));
  return dir;
}

const runNode = (args: string[], cwd: string) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

it("compiles and runs a program written for the release", () => {
  const dir = createConsumer();
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2023",
    skipLibCheck: true,
    types: [],
  };
  writeFileSync(join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["consumer.ts"] }));
  const compiled = runNode([join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "."], dir);
  expect([compiled.status, compiled.stdout + compiled.stderr]).toEqual([0, ""]);

  copyProject(dir);
  writeFileSync(
    join(dir, "main.js"),
    'import { use } from "./consumer.js"; console.log(JSON.stringify(await use()));',
  );
  const { status, stdout, stderr } = runNode(["main.js"], dir);
  expect(status, stderr).toBe(0);
  const results = JSON.parse(stdout);
  expect(results).toMatchObject({ depthM: 0.5, refusedWithInputError: true });
  expectReleasedShape("library.json", "consumer", results);
});
