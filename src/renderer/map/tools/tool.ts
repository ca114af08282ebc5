import type { LucideIcon } from "lucide-react";
import { useMemo } from "react";
import { create } from "zustand";
import type { Boundary } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import type { Pixel, View } from "../canvas/view.ts";
import type { ItemRef } from "../items.ts";
import { useMapState } from "../map-state.ts";
import type { Handle } from "./corners.ts";

/** Where the pointer or the keyboard's crosshair is. */
export interface Aim {
  plan: Plan;
  view: View;
  pixel: Pixel;
  at: LatLon;
  /** How near a symbol must be to count as hit. */
  reachPx: number;
  /** Shift is held: add to the selection. */
  adding: boolean;
}

/** Something being dragged or nudged. Nothing is stored until `drop`. */
export interface Drag {
  moveTo(at: LatLon): void;
  drop(): void;
  cancel(): void;
}

export interface Tool {
  label: string;
  icon: LucideIcon;
  /** The letter that chooses it. */
  shortcut: string;
  /** One line that says what to do next, given the number of points placed so far. */
  prompt(points: number): string;
  /** How the points placed so far are drawn. */
  sketch?: "outline" | "ruler";
  /** Why it cannot be used now. */
  unavailable?(plan: Plan): string | null;
  click(aim: Aim): void;
  /** What a press here would drag. With nothing, it pans the map. */
  grab?(aim: Aim): Drag | null;
  finish?(): void;
}

interface ToolState {
  /** Null is the select tool, to which the others return. */
  tool: Tool | null;
  /** The corners or ruler points placed so far, and whether the last has been. */
  points: LatLon[];
  finished: boolean;
  box: [LatLon, LatLon] | null;
  /** A boundary being reshaped, which may be faulty for the moment. */
  reshaped: { boundary: Boundary; faulty: boolean } | null;
  /** The handle of the selected area that the keyboard moves or deletes. */
  handle: Handle | null;
  hovered: ItemRef | null;
  /** The keyboard is in use, so the map's centre stands in for the pointer. */
  crosshair: boolean;
  /** Coordinates that the user typed. While the crosshair rests there, it gives them unrounded. */
  typed: LatLon | null;
}

const CLEAN = { points: [], finished: false, box: null, reshaped: null, handle: null, hovered: null };

export const useTool = create<ToolState>(() => ({ tool: null, crosshair: false, typed: null, ...CLEAN }));

export function chooseTool(tool: Tool | null): void {
  useTool.setState({ tool, ...CLEAN });
}

let activeDrag: Drag | null = null;

/** Wraps a drag so that `cancelDrag` can end it. It then ignores further moves, and its drop. */
export function trackDrag(drag: Drag): Drag {
  let ended = false;
  function end(action: () => void) {
    const moved = activeDrag === tracked;
    ended = true;
    if (!moved) return;
    activeDrag = null;
    action();
  }
  const tracked: Drag = {
    moveTo(at) {
      if (ended) return;
      activeDrag = tracked;
      drag.moveTo(at);
    },
    drop: () => end(drag.drop),
    cancel: () => end(drag.cancel),
  };
  return tracked;
}

/** Puts back what is being dragged or nudged. False if nothing is. */
export function cancelDrag(): boolean {
  const dragging = activeDrag !== null;
  activeDrag?.cancel();
  return dragging;
}

/** Takes back the last corner of an outline, or point of a ruler. False if there is none. */
export function removeLastPoint(): boolean {
  const { points } = useTool.getState();
  if (points.length > 0) useTool.setState({ points: points.slice(0, -1), finished: false });
  return points.length > 0;
}

/** The points placed so far, and then the cursor while more may follow. */
export function useSketchPoints(): LatLon[] {
  const { points, finished } = useTool();
  const cursor = useMapState((state) => (points.length > 0 && !finished ? state.cursor : null));
  return useMemo(() => (cursor ? [...points, cursor] : points), [points, cursor]);
}
