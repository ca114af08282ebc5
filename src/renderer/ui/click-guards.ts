import { toast } from "./toasts.ts";
import { commitTyped } from "./typing.ts";

const CONTROLS = "button, a, summary, label, input:is([type=checkbox], [type=radio])";
const FORMS = "dialog, .popover, .map-card, .pane-body";

const controlOf = ({ target }: Event) =>
  target instanceof Element ? target.closest<HTMLElement>(CONTROLS) : null;

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * Drops the second click of a double click on a control, wherever it lands: by then something else may lie
 * under the pointer. A control marked `data-repeats`, such as "Zoom in", takes every click.
 */
function dropRepeatedClicks(): void {
  let first: HTMLElement | null = null;
  function onMouse(event: MouseEvent) {
    if (event.type === "mousedown" && event.detail === 1) first = controlOf(event);
    const repeats = first?.hasAttribute("data-repeats") && first === controlOf(event);
    if (event.detail > 1 && first && !repeats) swallow(event);
  }
  for (const type of ["mousedown", "click", "dblclick"] as const) addEventListener(type, onMouse, true);
}

/** Holds a click back until typed values are stored, and stops a form's main button while one is refused. */
function commitBeforeClicks(): void {
  function onClick(event: MouseEvent) {
    const control = controlOf(event);
    if (!control) return;
    const committed = commitTyped();
    if (committed) {
      swallow(event);
      return void committed.then(() => control.click());
    }
    const refused =
      control.matches(".primary") && control.closest(FORMS)?.querySelector<HTMLElement>("[data-refused]");
    if (!refused) return;
    swallow(event);
    refused.focus();
    toast("Correct the marked value first, or press Escape to discard it.", { severity: "note" });
  }
  addEventListener("click", onClick, true);
}

/** Installs the rules that hold for every control: typed text is committed first, and a double click acts once. */
export function guardClicks(): void {
  dropRepeatedClicks();
  commitBeforeClicks();
  for (const type of ["pointerdown", "drop", "beforeunload"])
    addEventListener(
      type,
      ({ target }) => {
        const insideField = target instanceof Element && target.closest(".text-box:focus-within");
        if (!insideField) void commitTyped();
      },
      true,
    );
}
