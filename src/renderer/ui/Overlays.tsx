import { X } from "lucide-react";
import { useEffect, useLayoutEffect, useRef } from "react";
import { Button, IconButton } from "./Button.tsx";
import { SeverityIcon } from "./Notice.tsx";
import { placeNear } from "./place.ts";
import { Progress } from "./Progress.tsx";
import { attempt, dismiss, useToasts } from "./toasts.ts";

const TIP_DELAY_MS = 350;

/** Shows the `data-tip` of whatever is under the pointer or has the keyboard's focus. */
export function Tooltip() {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const tip = ref.current!;
    const listening = new AbortController();
    let timer: number | undefined;
    // What it said may no longer hold, as when a button is enabled under the pointer.
    const changes = new MutationObserver(hide);
    function hide() {
      changes.disconnect();
      clearTimeout(timer);
      tip.togglePopover(false);
    }
    function show({ target, type }: Event) {
      hide();
      if (!(target instanceof Element) || (type === "focusin" && !target.matches(":focus-visible"))) return;
      const anchor = target.closest<HTMLElement>("[data-tip]");
      if (!anchor?.dataset.tip) return;
      timer = window.setTimeout(() => {
        if (!anchor.isConnected || !anchor.dataset.tip) return;
        changes.observe(anchor, { attributeFilter: ["data-tip"] });
        tip.textContent = anchor.dataset.tip;
        tip.togglePopover(true);
        placeNear(tip, anchor, "center");
      }, TIP_DELAY_MS);
    }
    const options = { capture: true, signal: listening.signal };
    for (const type of ["pointerover", "focusin"]) addEventListener(type, show, options);
    for (const type of ["pointerdown", "pointerout", "focusout", "keydown", "scroll"])
      addEventListener(type, hide, options);
    return () => {
      hide();
      listening.abort();
    };
  }, []);
  return <div ref={ref} popover="manual" className="tooltip" aria-hidden />;
}

export function Toasts() {
  const { toasts, tasks } = useToasts();
  const ref = useRef<HTMLDivElement>(null);
  const newest = toasts.at(-1);
  useLayoutEffect(() => {
    // Showing it anew lifts it over any dialog that has opened since.
    if (newest) ref.current!.togglePopover(false);
    ref.current!.togglePopover(true);
  }, [newest]);

  return (
    <div ref={ref} popover="manual" className="toasts" role="status" aria-atomic={false}>
      {tasks.map(({ id, label, fraction, cancel }) => (
        <div key={id} className="toast delayed">
          <Progress label={label} fraction={fraction} onCancel={cancel} />
        </div>
      ))}
      {toasts.map((shown) => (
        <div key={shown.message} className="toast" role={shown.severity === "error" ? "alert" : undefined}>
          <SeverityIcon severity={shown.severity} />
          <p>{shown.message}</p>
          {shown.action && (
            <Button
              size="small"
              onClick={() => {
                dismiss(shown);
                void attempt(shown.action!.run);
              }}
            >
              {shown.action.label}
            </Button>
          )}
          <IconButton icon={X} label="Dismiss" tip="" size="small" onClick={() => dismiss(shown)} />
        </div>
      ))}
    </div>
  );
}
