import type L from "leaflet";
import { pixelsApart, type Pixel } from "../canvas/view.ts";
import { pointAt } from "../items.ts";
import { useMapState } from "../map-state.ts";
import { act, activeTool, aimAt } from "./aim.ts";
import { deleteCorner } from "./delete.ts";
import { handleAt, selectTool } from "./select.ts";
import { trackDrag, useTool, type Drag } from "./tool.ts";

/** A press that wanders less than this is a click. */
const DRAG_START_PX = 4;

/** Hands the mouse, pen and touch to the active tool, until `signal` aborts. */
export function attachPointer(map: L.Map, signal: AbortSignal): void {
  const container = map.getContainer();
  let press: { drag: Drag; from: Pixel; moved: boolean } | null = null;
  /** The browser sends a click after a drag too. */
  let dragged = false;

  const aimOf = (event: MouseEvent) => {
    const reachPx = (event as PointerEvent).pointerType === "touch" ? 20 : 10;
    // A click has whole pixels and a move has fractions, yet both must give the same point.
    const { left, top } = container.getBoundingClientRect();
    const pixel = { x: Math.floor(event.clientX) - left, y: Math.floor(event.clientY) - top };
    return aimAt(map, pixel, reachPx, event.shiftKey);
  };

  function begin(event: PointerEvent) {
    dragged = false;
    if (event.button !== 0 || !event.isPrimary || useMapState.getState().picking) return;
    const aim = aimOf(event);
    const drag = activeTool().grab?.(aim);
    if (!drag) return;
    press = { drag: trackDrag(drag), from: aim.pixel, moved: false };
    map.dragging.disable();
    container.setPointerCapture(event.pointerId);
  }

  function move(event: PointerEvent) {
    if (!event.isPrimary) return;
    const aim = aimOf(event);
    useMapState.setState({ cursor: aim.at });
    if (press) {
      press.moved ||= pixelsApart(aim.pixel, press.from) >= DRAG_START_PX;
      if (press.moved) press.drag.moveTo(aim.at);
    }
    const hit = event.buttons === 0 ? pointAt(aim.plan, aim.view, aim.pixel, aim.reachPx) : null;
    const { hovered, crosshair } = useTool.getState();
    if (crosshair || hit?.name !== hovered?.name || hit?.list !== hovered?.list)
      useTool.setState({ hovered: hit, crosshair: false });
    const grabbable = activeTool().grab && (press || hit || handleAt(aim));
    container.classList.toggle("map-over-item", Boolean(grabbable));
  }

  function end(event: PointerEvent) {
    if (!press || !event.isPrimary) return;
    if (event.type === "pointercancel") press.drag.cancel();
    else press.drag.drop();
    dragged = press.moved;
    press = null;
    map.dragging.enable();
  }

  function leave() {
    if (useTool.getState().crosshair) return;
    useMapState.setState({ cursor: null });
    useTool.setState({ hovered: null });
  }

  function escape(event: KeyboardEvent) {
    if (event.key !== "Escape" || !press) return;
    event.stopPropagation();
    press.drag.cancel();
  }

  container.addEventListener("pointerdown", begin, { signal, capture: true });
  container.addEventListener("pointermove", move, { signal });
  container.addEventListener("pointerup", end, { signal });
  container.addEventListener("pointercancel", end, { signal });
  container.addEventListener("pointerleave", leave, { signal });
  window.addEventListener("keydown", escape, { signal, capture: true });

  /** A double click that began by placing something does not zoom. */
  let zoomOnDoubleClick = false;
  map.on("click", ({ originalEvent }) => {
    if (dragged) return;
    container.focus({ preventScroll: true });
    if (originalEvent.detail < 2)
      zoomOnDoubleClick = activeTool() === selectTool && !useMapState.getState().picking;
    // The second click of a double click finishes an outline, and means nothing to the other tools.
    else if (!activeTool().sketch) return;
    act(aimOf(originalEvent));
  });
  map.on("dblclick", ({ containerPoint }) => {
    if (zoomOnDoubleClick) map.setZoomAround(containerPoint, map.getZoom() + 1);
  });
  map.on("contextmenu", ({ originalEvent }) => {
    const aim = aimOf(originalEvent);
    const handle = activeTool() === selectTool && handleAt(aim);
    if (handle) deleteCorner(aim.plan, handle);
    else activeTool().finish?.();
  });
}
