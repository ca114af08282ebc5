import { dismiss, toast } from "../ui/toasts.ts";
import { undo, useProject } from "./project.ts";

/** Tells how far the edit just stored has reached, beside an Undo. It stays until the next edit. */
export function announce(message: string): void {
  const shown = toast(message, { severity: "note", lasting: true, action: { label: "Undo", run: undo } });
  const stop = useProject.subscribe(({ open }, before) => {
    if (open?.revision === before.open?.revision) return;
    dismiss(shown);
    stop();
  });
}
