import type L from "leaflet";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { clearSelection, select } from "../../state/selection.ts";
import { isTyping, matchesShortcut } from "../../ui/shortcuts.ts";
import { isInView, pixelsApart, toLatLon, toPixel, viewOf, type Pixel } from "../canvas/view.ts";
import { mapSelection, selectedArea, shownPlan } from "../editing.ts";
import { AREA_LISTS, itemsNamed, planBounds, POINT_LISTS, pointAt, type MapItem } from "../items.ts";
import { fitBounds, useMapState } from "../map-state.ts";
import { act, activeTool, aimAt } from "./aim.ts";
import { handlesOf, positionOf } from "./corners.ts";
import { deleteCorner, deleteSelection } from "./delete.ts";
import { moveItems, reshape } from "./drags.ts";
import { selectTool, selectWithin } from "./select.ts";
import { chooseTool, removeLastPoint, trackDrag, useTool, type Drag } from "./tool.ts";
import { MAIN_TOOLS, MORE_TOOLS, startTool } from "./tools.ts";

const PAN_PX = 40;
const FINE_PX = 5;
/** Over half a step of panning, so that every symbol can be reached. */
const CROSSHAIR_REACH_PX = 29;
const ARROWS: Record<string, Pixel> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Tools' letters, Escape and Delete work anywhere in the window; the other keys, while the map has the focus. */
export function attachKeyboard(map: L.Map, signal: AbortSignal): void {
  const container = map.getContainer();
  /** Lasts while an arrow is held, and is stored as one step. */
  let nudge: { drag: Drag; at: LatLon } | null = null;

  function crosshairAim(adding = false) {
    const aim = aimAt(
      map,
      map.getSize().divideBy(2),
      activeTool() === selectTool ? CROSSHAIR_REACH_PX : 10,
      adding,
    );
    const { typed } = useTool.getState();
    return typed && pixelsApart(toPixel(aim.view, typed), aim.pixel) < 2 ? { ...aim, at: typed } : aim;
  }

  function showCrosshair() {
    const { plan, view, pixel, at, reachPx } = crosshairAim();
    useTool.setState({ crosshair: true, hovered: pointAt(plan, view, pixel, reachPx) });
    useMapState.setState({ cursor: at });
  }

  function arrow({ x, y }: Pixel, fine: boolean) {
    if (fine && activeTool() === selectTool) nudge ??= beginNudge(crosshairAim().at);
    if (nudge) {
      const view = viewOf(map);
      const from = toPixel(view, nudge.at);
      nudge.at = toLatLon(view, { x: from.x + x * FINE_PX, y: from.y + y * FINE_PX });
      return nudge.drag.moveTo(nudge.at);
    }
    const stepPx = fine ? FINE_PX : PAN_PX;
    map.panBy([x * stepPx, y * stepPx], { animate: false });
    showCrosshair();
  }

  function endNudge() {
    nudge?.drag.drop();
    nudge = null;
  }

  function enter(adding: boolean) {
    const { crosshair, points } = useTool.getState();
    if (!crosshair && points.length > 0) return activeTool().finish?.();
    showCrosshair();
    act(crosshairAim(adding));
  }

  function reveal(point: LatLon | null) {
    const view = viewOf(map);
    if (point && !isInView(view, toPixel(view, point), -60))
      map.panTo([point.lat, point.lon], { animate: false });
  }

  function selectAllInView() {
    const bounds = map.getBounds();
    const [west, south, east, north] = [
      bounds.getWest(),
      bounds.getSouth(),
      bounds.getEast(),
      bounds.getNorth(),
    ];
    selectWithin(shownPlan(), { west, south, east, north });
  }

  function onMap(event: KeyboardEvent): (() => unknown) | undefined {
    const { key, shiftKey } = event;
    if (matchesShortcut(event, "Mod+A")) return selectAllInView;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) return () => arrow(ARROWS[key], shiftKey);
    const zoomIn = () => map.zoomIn();
    return {
      Enter: () => enter(shiftKey),
      "+": zoomIn,
      "=": zoomIn,
      "-": () => map.zoomOut(),
      Home: () => fitBounds(planBounds(shownPlan())),
      PageDown: () => reveal(stepItem(1)),
      PageUp: () => reveal(stepItem(-1)),
      ".": () => reveal(stepHandle(1)),
      ",": () => reveal(stepHandle(-1)),
    }[key];
  }

  function anywhere(event: KeyboardEvent): (() => unknown) | undefined {
    if (event.key === "Escape") return backOut;
    if (matchesShortcut(event, "Delete")) return erase;
    const tool = [...MAIN_TOOLS, ...MORE_TOOLS].find(({ shortcut }) => matchesShortcut(event, shortcut));
    if (!tool) return;
    return () => {
      startTool(tool);
      if (!container.matches(":hover")) showCrosshair();
    };
  }

  function keyDown(event: KeyboardEvent) {
    if (event.defaultPrevented || isTyping(event) || container.closest("[inert], [hidden]")) return;
    const action = (event.target === container && onMap(event)) || anywhere(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  window.addEventListener("keydown", keyDown, { signal });
  container.addEventListener("keyup", ({ key }) => key in ARROWS && endNudge(), { signal });
  container.addEventListener(
    "focus",
    () => container.matches(":focus-visible:not(:hover)") && showCrosshair(),
    { signal },
  );
  container.addEventListener(
    "blur",
    () => {
      endNudge();
      if (useTool.getState().crosshair) useTool.setState({ crosshair: false, hovered: null });
    },
    { signal },
  );
  map.on("moveend", () => useTool.getState().crosshair && showCrosshair());
}

function beginNudge(centre: LatLon): { drag: Drag; at: LatLon } | null {
  const plan = shownPlan();
  const area = selectedArea(plan);
  const { handle } = useTool.getState();
  const corner = area && handle && positionOf(area.boundary, handle);
  if (corner) return { drag: trackDrag(reshape(area.list, area, handle)), at: corner };
  const selection = mapSelection();
  if (!selection) return null;
  return {
    drag: trackDrag(moveItems(selection.list, itemsNamed(plan, selection.list, selection.names), centre)),
    at: centre,
  };
}

/** Cancels one thing: the picking of a point, else the outline, else the tool, else the selection. */
function backOut(): void {
  const { picking } = useMapState.getState();
  const { tool, points, handle } = useTool.getState();
  if (picking) picking.answer(null);
  else if (points.length > 0 || handle) chooseTool(tool);
  else if (tool) chooseTool(null);
  else clearSelection();
}

function erase(): void {
  const { tool, handle } = useTool.getState();
  if (tool?.sketch) removeLastPoint();
  else if (handle) deleteCorner(shownPlan(), handle);
  else deleteSelection();
}

function stepThrough<T>(items: T[], index: number, step: number): T | undefined {
  return items.at(index < 0 ? Math.min(0, step) : (index + step) % items.length);
}

/** Selects the next or previous thing on the map, and gives its middle. */
function stepItem(step: number): LatLon | null {
  const plan = shownPlan();
  const all = [...POINT_LISTS, ...AREA_LISTS].flatMap((list) =>
    plan[list].map((item: MapItem) => ({ list, item })),
  );
  const now = mapSelection();
  const next = stepThrough(
    all,
    all.findIndex(({ list, item }) => list === now?.list && item.name === now.names[0]),
    step,
  );
  if (!next) return null;
  select(next.list, [next.item.name]);
  const { west, south, east, north } = boundsOf([next.item])!;
  return { lat: (south + north) / 2, lon: (west + east) / 2 };
}

function stepHandle(step: number): LatLon | null {
  const area = selectedArea(shownPlan());
  if (!area) return null;
  const all = handlesOf(area.boundary);
  const now = JSON.stringify(useTool.getState().handle);
  const handle = stepThrough(
    all,
    all.findIndex((other) => JSON.stringify(other) === now),
    step,
  )!;
  useTool.setState({ handle });
  return positionOf(area.boundary, handle);
}
