import { Command, CommanderError } from "commander";
import { Cancelled, InputError, messageOf } from "../../sim/base/errors.ts";
import { errorCode } from "../base/files.ts";
import { sweepLeftovers } from "../base/leftovers.ts";
import { VERSION } from "../base/package.ts";
import { defineOpen } from "./open.ts";

/** `cli/commands/<name>.ts` describes its command, and gives it an action, in `define`. */
const COMMANDS = new Map(
  Object.entries(import.meta.glob<(command: Command) => void>("./commands/*.ts", { import: "define" })).map(
    ([path, load]) => [path.slice("./commands/".length, -".ts".length), load],
  ),
);

/** `--set` may come before a command's name as well as after it. */
function withCommandFirst(args: string[]): string[] {
  let at = 0;
  while (args[at] === "--set" || args[at]?.startsWith("--set=")) at += args[at] === "--set" ? 2 : 1;
  return COMMANDS.has(args[at]) ? [args[at], ...args.toSpliced(at, 1)] : args;
}

async function main(args: string[]): Promise<void> {
  sweepLeftovers();
  const program = new Command("loamlink").version(VERSION).enablePositionalOptions().exitOverride();
  program.configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "loamlink:")) });
  defineOpen(program, [...COMMANDS.keys()]);
  // Loading only the command that was named keeps the start quick.
  const wantsHelp = args.some((arg) => ["-h", "--help", "help"].includes(arg));
  for (const [name, load] of COMMANDS)
    if (name === args[0] || (wantsHelp && !COMMANDS.has(args[0]))) (await load())(program.command(name));
  await program.helpCommand(wantsHelp).parseAsync(args, { from: "user" });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Cancelled) return 130;
  console.error(`loamlink: ${messageOf(error)}`);
  if (error instanceof InputError) return 2;
  console.error(
    process.env.LOAMLINK_DEBUG ? error : "This is a fault in Loamlink. Set LOAMLINK_DEBUG=1 for details.",
  );
  return 1;
}

// `loamlink … | head` closes the pipe early, which is no fault.
process.stdout.on("error", (error) => process.exit(errorCode(error) === "EPIPE" ? 0 : exitCodeFor(error)));

main(withCommandFirst(process.argv.slice(2))).catch((error) => (process.exitCode = exitCodeFor(error)));
