#!/usr/bin/env node
// Plain JavaScript that old versions of Node can parse, since its job is to find one that is new enough.
import { existsSync } from "node:fs";
import module from "node:module";
import { fileURLToPath } from "node:url";
import { stopWithLauncher } from "./launcher.js";
import { nodeIsRecent, rerunOnBundledNode } from "./node-version.js";

const cli = new URL("../out/main/cli.js", import.meta.url);

stopWithLauncher();
if (!existsSync(cli)) {
  console.error('loamlink: this copy is not built. Run "npm run build" in its folder.');
  process.exitCode = 1;
} else if (!nodeIsRecent()) {
  rerunOnBundledNode(fileURLToPath(import.meta.url));
} else {
  // Workers find the cache of compiled code only through the environment.
  const { directory } = module.enableCompileCache();
  if (directory && !process.env.NODE_COMPILE_CACHE) process.env.NODE_COMPILE_CACHE = directory;
  import(cli);
}
