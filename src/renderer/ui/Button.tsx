import type { LucideIcon } from "lucide-react";
import { useRef, type ComponentProps, type MouseEvent } from "react";
import { attempt } from "./toasts.ts";

export interface ButtonProps extends Omit<ComponentProps<"button">, "disabled" | "onClick"> {
  /** What it throws is shown as a toast. While a promise that it returns is pending, clicks are ignored. */
  onClick?(event: MouseEvent<HTMLButtonElement>): unknown;
  /** Takes every click of a quick series, as "Zoom in" does. Other buttons act once on a double click. */
  repeats?: boolean;
  variant?: "default" | "primary" | "quiet" | "danger";
  size?: "small" | "medium" | "large";
  icon?: LucideIcon;
  /** Disables the button and says why. It stays focusable, so that the reason can be read by keyboard. */
  disabledReason?: string | null | false;
  tip?: string;
  pressed?: boolean;
}

export function Button(props: ButtonProps) {
  const { variant = "default", size = "medium", icon: Icon, ...others } = props;
  const { disabledReason, tip, pressed, repeats, onClick, ...rest } = others;
  /** The label of the action under way. A button that has turned into "Cancel" meanwhile still works. */
  const running = useRef<string | null>(null);

  async function click(event: MouseEvent<HTMLButtonElement>) {
    const label = event.currentTarget.ariaLabel ?? event.currentTarget.textContent;
    if (disabledReason || (running.current === label && !repeats)) return event.preventDefault();
    running.current = label;
    await attempt(() => onClick?.(event));
    if (running.current === label) running.current = null;
  }

  return (
    <button
      type="button"
      aria-pressed={pressed}
      {...rest}
      className={`button ${variant} ${size} ${rest.className ?? ""}`}
      aria-disabled={disabledReason ? true : undefined}
      aria-description={disabledReason || undefined}
      data-tip={disabledReason || tip}
      data-repeats={repeats || undefined}
      onClick={click}
    >
      {Icon && <Icon aria-hidden />}
      {rest.children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { icon: LucideIcon; label: string }) {
  return (
    <Button
      variant="quiet"
      tip={label}
      aria-label={label}
      {...rest}
      className={`icon-only ${rest.className ?? ""}`}
    />
  );
}
