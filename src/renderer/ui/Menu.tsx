import { Check, type LucideIcon } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { Popover, type PopoverProps } from "./Popover.tsx";
import { shortcutLabel } from "./shortcuts.ts";
import { attempt } from "./toasts.ts";

function moveFocus(event: KeyboardEvent<HTMLElement>) {
  if (event.key === "Tab") return event.currentTarget.hidePopover();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>("[role^=menuitem]")];
  const at = items.indexOf(event.target as HTMLElement);
  const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  items.at(next)?.focus();
}

export function Menu(props: Pick<PopoverProps, "label" | "trigger" | "align"> & { children: ReactNode }) {
  return <Popover {...props} role="menu" className="menu" onKeyDown={moveFocus} />;
}

interface MenuItemProps {
  children: ReactNode;
  /** What it throws is shown as a toast. */
  onSelect(): unknown;
  icon?: LucideIcon;
  hint?: string;
  shortcut?: string;
  /** Short text at the right, such as a file's extension. */
  aside?: string;
  /** Makes it one of a set of choices. */
  checked?: boolean;
  disabledReason?: string | null | false;
  "data-command"?: string;
}

export function MenuItem(props: MenuItemProps) {
  const { children, onSelect, icon, hint, shortcut, aside, checked, disabledReason } = props;
  const Icon = checked ? Check : icon;
  return (
    <button
      type="button"
      role={checked === undefined ? "menuitem" : "menuitemradio"}
      aria-checked={checked}
      aria-disabled={disabledReason ? true : undefined}
      data-command={props["data-command"]}
      tabIndex={-1}
      className="menu-item"
      onClick={(event) => {
        if (disabledReason) return;
        event.currentTarget.closest<HTMLElement>("[popover]")?.hidePopover();
        void attempt(onSelect);
      }}
    >
      <span className="menu-icon">{Icon && <Icon aria-hidden />}</span>
      <span className="menu-text">
        {children}
        {(disabledReason || hint) && <small>{disabledReason || hint}</small>}
      </span>
      {aside && <small className="muted">{aside}</small>}
      {shortcut && <kbd aria-hidden>{shortcutLabel(shortcut)}</kbd>}
    </button>
  );
}

export const MenuSeparator = () => <hr className="menu-separator" />;

export const MenuHeading = ({ children }: { children: ReactNode }) => (
  <div className="menu-heading" role="presentation">
    {children}
  </div>
);
