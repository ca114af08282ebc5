import type { Command } from "commander";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../sim/base/errors.ts";
import { numberIn } from "./options.ts";
import { print, warn } from "./output.ts";

interface Options {
  browser?: boolean;
  open: boolean;
  port?: number;
}

async function checkProject(path: string, commands: string[]): Promise<void> {
  if (!existsSync(path) && !/[./\\]/.test(path)) {
    const { nearest } = await import("../../sim/plan/schema/values.ts");
    throw new InputError(
      `"${path}" is neither a command nor a project. Did you mean "${nearest(path, commands)}"?`,
    );
  }
  const { openDatabase } = await import("../project/database.ts");
  openDatabase(path).close();
}

async function openInBrowser(path: string | undefined, options: Options): Promise<void> {
  const { startBrowserHost } = await import("../browser/server.ts");
  const host = await startBrowserHost({ projectPath: path, port: options.port });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => void host.close().finally(() => process.exit(0)));
  print(host.url);
  warn("Loamlink is running at that address, on this computer only. Press Ctrl+C to stop it.");
  if (!options.open) return;
  const { default: open } = await import("open");
  const child = await open(host.url).catch(() => undefined);
  child?.on("error", () => warn("No browser could be started. Open the address in one yourself."));
}

/** What `loamlink` does with no command: open the app. */
export function defineOpen(program: Command, commands: string[]): void {
  program
    .description("Plan LoRaWAN sensors buried in farmland. With no command, it opens the app.")
    .argument("[project]", "a .loamlink project to open")
    .option("--browser", "use the web browser, not a window of its own")
    .option("--no-open", "print the address, and start no browser")
    .option("--port <number>", "for the browser (default: any free one)", numberIn(0, 65535, { whole: true }))
    .allowExcessArguments()
    .action(async (path: string | undefined, options: Options) => {
      if (path !== undefined) await checkProject(path, commands);
      if (program.args.length > 1) throw new InputError("Name one project to open.");
      if (!options.browser && options.open && options.port === undefined) {
        const { runDesktop } = await import("./run-desktop.ts");
        const obstacle = await runDesktop(path && resolve(path));
        if (obstacle === null) return;
        warn(`Using the browser, because ${obstacle}.`);
      }
      await openInBrowser(path, options);
    });
}
