import { utimesSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../set-up.js";
import { developInBrowser } from "./browser.js";
import { developInElectron, findElectron } from "./electron.js";

const { values, positionals } = parseArgs({
  options: { browser: { type: "boolean" }, open: { type: "boolean", default: true } },
  allowPositionals: true,
  allowNegative: true,
});
// npm runs scripts in the checkout; the path is relative to where the user stood.
const projectPath = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);
process.chdir(ROOT);
// The hosts stop their child processes on "exit", which a signal alone does not raise.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(0));
// Rebuilds leave old chunks behind. Dating the build back makes the next command replace it.
process.on("exit", () => utimesSync("out/main/cli.js", 0, 0));

const wantsWindow = !values.browser && values.open;
const electron = wantsWindow && (await findElectron());
if (electron) await developInElectron(electron, projectPath);
else {
  if (wantsWindow)
    console.error("Using the browser: there is no display, or `npm start` has not downloaded Electron.");
  await developInBrowser(projectPath, values.open);
}
