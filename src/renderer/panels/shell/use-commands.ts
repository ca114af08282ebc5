import { useEffect } from "react";
import type { Command, CommandContext } from "../../feature.ts";
import { useHealthWork } from "../../state/health.ts";
import { useLayout } from "../../state/layout.ts";
import { getPlan, usePlan, useProject } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { useSelection } from "../../state/selection.ts";
import { attempt, toast } from "../../ui/index.ts";
import { isTyping, matchesShortcut } from "../../ui/shortcuts.ts";
import { commitTyped } from "../../ui/typing.ts";
import { START_COMMANDS } from "./commands.ts";

function commandContext(): CommandContext | null {
  const { open } = useProject.getState();
  const { selection } = useSelection.getState();
  return (
    open && {
      project: open.project,
      plan: getPlan(),
      selection,
      evaluation: useResults.getState().evaluation,
      health: useHealthWork.getState().work,
    }
  );
}

/** The context that commands get, followed as it changes. Null while the project closes. */
export function useCommandContext(): CommandContext | null {
  const project = useProject((state) => state.open?.project);
  const plan = usePlan();
  const selection = useSelection((state) => state.selection);
  const evaluation = useResults((state) => state.evaluation);
  const health = useHealthWork((state) => state.work);
  return project ? { project, plan, selection, evaluation, health } : null;
}

export function useDisabledReason(): (command: Command) => string | null | undefined {
  const context = useCommandContext();
  return (command) => context && command.disabledReason?.(context);
}

/** Runs a command once typed values are stored, or says why it cannot. */
export async function runCommand(command: Command): Promise<void> {
  const committed = commitTyped();
  if (committed) await committed;
  const context = commandContext();
  const plain = START_COMMANDS.find((other) => other === command);
  const reason = context ? command.disabledReason?.(context) : !plain && "Open a project first.";
  if (reason) return void toast(reason, { severity: "note" });
  if (command.stage) useLayout.setState({ stage: command.stage });
  await attempt(() => (context ? command.run(context) : plain?.run()));
}

/** Whether the focus is in a field with nothing typed since its last commit, so that undo means the project's. */
export function isInSettledField(): boolean {
  return document.activeElement?.matches("[data-settled]:not(dialog *)") ?? false;
}

export function useShortcuts(commands: Command[]): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const modified = event.ctrlKey || event.metaKey;
      const functionKey = /^F\d/.test(event.key) && !document.querySelector("dialog:modal");
      if (event.defaultPrevented || (isTyping(event) && !functionKey && !(modified && isInSettledField())))
        return;
      const command = commands.find(({ shortcut }) => shortcut && matchesShortcut(event, shortcut));
      if (!command) return;
      event.preventDefault();
      void runCommand(command);
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [commands]);
}
