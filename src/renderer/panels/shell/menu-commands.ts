import { PARTS } from "./registry.ts";
import { isInSettledField, runCommand } from "./use-commands.ts";

/** Runs a command of the desktop's own menu. */
export function runMenuCommand(id: string): void {
  const typing = document.activeElement?.matches("textarea, .text-box input") && !isInSettledField();
  if (typing && (id === "undo" || id === "redo")) return void document.execCommand(id);
  const command = PARTS.commands.find((other) => other.id === id);
  if (command) void runCommand(command);
}
