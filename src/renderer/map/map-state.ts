import L from "leaflet";
import { create } from "zustand";
import type { Bounds } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";

export type Corner = "topLeft" | "topRight" | "bottomLeft" | "bottomRight";
export type SlotName = Corner | "view" | "legend" | "readout" | "attribution";

interface MapState {
  map: L.Map | null;
  slots: Partial<Record<SlotName, HTMLElement | null>>;
  /** Under the pointer, or at the crosshair while the keyboard is in use. */
  cursor: LatLon | null;
  /** A point that a feature is waiting for. */
  picking: { prompt: string; answer: (point: LatLon | null) => void } | null;
}

export const useMapState = create<MapState>(() => ({ map: null, slots: {}, cursor: null, picking: null }));

/** Changes with every move of the pointer, so use it in a small component. */
export function useCursor(): LatLon | null {
  return useMapState((state) => state.cursor);
}

/** Asks the user for a point on the map. Gives null if they cancel. */
export function pickPoint(prompt: string): Promise<LatLon | null> {
  const { map, picking } = useMapState.getState();
  picking?.answer(null);
  map?.getContainer().focus();
  return new Promise((resolve) => {
    const answer = (point: LatLon | null) => {
      useMapState.setState({ picking: null });
      resolve(point);
    };
    useMapState.setState({ picking: { prompt, answer } });
  });
}

export function leafletBounds({ west, south, east, north }: Bounds): L.LatLngBounds {
  return L.latLngBounds([south, west], [north, east]);
}

/** The room that the legend, the zoom buttons and the toolbar take. */
const CONTROLS_PX = { left: 228, right: 56, top: 60 };
const MAX_FIT_ZOOM = 18;

/** Shows all of `bounds`, centred unless the legend is in the way. A point is shown at the scale of a field. */
export function fitBounds(bounds: Bounds | null, maxZoom = MAX_FIT_ZOOM): void {
  const { map } = useMapState.getState();
  if (!bounds || !map) return;
  map.invalidateSize({ pan: false });
  const size = map.getSize();
  const leftPx = Math.min(CONTROLS_PX.left, size.x / 3);
  const padding = L.point(leftPx + CONTROLS_PX.right, Math.min(2 * CONTROLS_PX.top, size.y / 2));
  const box = leafletBounds(bounds);
  const zoom = Math.min(maxZoom, map.getBoundsZoom(box, false, padding));
  const [first, last] = [box.getNorthWest(), box.getSouthEast()].map((corner) => map.project(corner, zoom));
  const hiddenPx = Math.max(0, leftPx - (size.x - (last.x - first.x)) / 2);
  const centre = first.add(last).divideBy(2).subtract([hiddenPx, 0]);
  map.setView(map.unproject(centre, zoom), zoom, { animate: false });
}

/** Follows a change of the map's size. If it narrows, `bounds` that were all in view stay clear of the controls. */
export function resizeAround(map: L.Map, bounds: Bounds | null): void {
  const widthBeforePx = map.getSize().x;
  const wasInView = bounds && map.getBounds().contains(leafletBounds(bounds));
  map.invalidateSize();
  const widthPx = map.getSize().x;
  if (!wasInView || widthPx >= widthBeforePx) return;
  const [westPx, eastPx] = [bounds.west, bounds.east].map((lon) => map.latLngToContainerPoint([0, lon]).x);
  if (westPx < CONTROLS_PX.left || eastPx > widthPx - CONTROLS_PX.right) fitBounds(bounds, map.getZoom());
}
