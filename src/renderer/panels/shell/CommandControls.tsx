import type { Command } from "../../feature.ts";
import { useLayout } from "../../state/layout.ts";
import { Button, MenuItem } from "../../ui/index.ts";
import { shortcutLabel } from "../../ui/shortcuts.ts";
import { runCommand, useDisabledReason } from "./use-commands.ts";

/** It shows as pressed while a side panel or a view with the command's id is open. */
export function CommandButton({ command }: { command: Command }) {
  const reasonOf = useDisabledReason();
  const active = useLayout(({ panel, view }) => (view ?? panel)?.id === command.id);
  const { label, hint, icon, shortcut } = command;
  return (
    <Button
      variant="quiet"
      data-command={label}
      className={icon && "shrinks"}
      icon={icon}
      pressed={active || undefined}
      tip={`${hint ?? label}${shortcut ? ` (${shortcutLabel(shortcut)})` : ""}`}
      disabledReason={reasonOf(command)}
      onClick={() => runCommand(command)}
    >
      <span>{label}</span>
    </Button>
  );
}

export function CommandItems({ commands }: { commands: Command[] }) {
  const reasonOf = useDisabledReason();
  return commands.map((command) => (
    <MenuItem
      key={command.id}
      data-command={command.label}
      icon={command.icon}
      hint={command.hint}
      shortcut={command.shortcut}
      disabledReason={reasonOf(command)}
      onSelect={() => runCommand(command)}
    >
      {command.label}
    </MenuItem>
  ));
}
