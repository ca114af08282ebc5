import L from "leaflet";
import "leaflet/dist/leaflet.css";
import { useEffect, useLayoutEffect, useState, type ReactNode } from "react";
import { boundsOf } from "../../sim/geo/boundary.ts";
import { usePlan, useProject } from "../state/project.ts";
import { useSelection } from "../state/selection.ts";
import { followTheme } from "./canvas/palette.ts";
import { MapContext } from "./context.ts";
import { Chrome } from "./controls/Chrome.tsx";
import { mapSelection, shownPlan } from "./editing.ts";
import { isBlank, itemsNamed, planBounds } from "./items.ts";
import { Backdrop } from "./layers/Backdrop.tsx";
import { AreaLayer, MarkerLayer } from "./layers/PlanLayers.tsx";
import { Sketch } from "./layers/Sketch.tsx";
import { fitBounds, leafletBounds, resizeAround, useMapState } from "./map-state.ts";
import { createPanes } from "./panes.ts";
import { attachKeyboard } from "./tools/keyboard.ts";
import { attachPointer } from "./tools/pointer.ts";
import { chooseTool, useTool } from "./tools/tool.ts";
import "./map.css";

const OPTIONS: L.MapOptions = {
  minZoom: 1,
  maxZoom: 22,
  zoomSnap: 0.25,
  wheelPxPerZoomLevel: 90,
  maxBounds: L.latLngBounds([-89, -270], [89, 270]),
  // The tools and the chrome do these jobs.
  keyboard: false,
  boxZoom: false,
  doubleClickZoom: false,
  zoomControl: false,
  attributionControl: false,
};

interface MapViewProps {
  /** The form of the node that the tools place. */
  newNodeFields: ReactNode;
  children?: ReactNode;
}

/** The map, filling its container. Its children are the features' layers: see `map-feature.ts`. */
export function MapView({ newNodeFields, children }: MapViewProps) {
  // While one project replaces another, the store still holds the old map, which the new layers must not join.
  const [previous] = useState(() => useMapState.getState().map);
  const map = useMapState((state) => (state.map === previous ? null : state.map));
  const pointing = useMapState((state) => state.picking !== null);
  const placing = useTool((state) => state.tool !== null);
  return (
    <div className={`map ${pointing || placing ? "map-placing" : ""}`}>
      <div
        ref={mountMap}
        className="map-surface"
        role="application"
        tabIndex={0}
        aria-label="Map"
        aria-description="Arrows move the map under a crosshair, and Enter clicks there. Page Down steps through the items."
      />
      {map && (
        <MapContext value={map}>
          <Framing map={map} />
          <Backdrop />
          <AreaLayer />
          <MarkerLayer />
          <Sketch />
          <Chrome newNodeFields={newNodeFields} />
          {children}
        </MapContext>
      )}
    </div>
  );
}

function mountMap(container: HTMLDivElement) {
  const map = L.map(container, OPTIONS).setView([25, 10], 2);
  createPanes(map);
  const mounted = new AbortController();
  attachPointer(map, mounted.signal);
  attachKeyboard(map, mounted.signal);
  const leaveTheme = followTheme(container);
  const resized = new ResizeObserver(() => {
    if (container.clientWidth === 0) return;
    // The table opens with the first node. The map must not shift while the user is placing the next.
    const { tool, crosshair } = useTool.getState();
    if (tool || crosshair) map.invalidateSize({ pan: crosshair });
    else resizeAround(map, planBounds(shownPlan()));
  });
  resized.observe(container);
  useMapState.setState({ map });
  return () => {
    useMapState.getState().picking?.answer(null);
    useMapState.setState({ map: null, cursor: null });
    resized.disconnect();
    leaveTheme();
    mounted.abort();
    map.remove();
  };
}

/** Keeps the plan in sight: when it opens, when its first content arrives, and when something unseen is selected. */
function Framing({ map }: { map: L.Map }) {
  const path = useProject((state) => state.open?.path);
  const empty = isBlank(usePlan());
  const selection = useSelection((state) => mapSelection(state.selection));

  useLayoutEffect(() => {
    chooseTool(null);
    fitBounds(planBounds(shownPlan()));
  }, [path]);

  useLayoutEffect(() => {
    const bounds = empty ? null : planBounds(shownPlan());
    // The view stays put if the user has just drawn the first item in it.
    if (bounds && !(map.getZoom() >= 12 && map.getBounds().contains(leafletBounds(bounds))))
      fitBounds(bounds);
  }, [map, empty]);

  useEffect(() => {
    useTool.setState({ handle: null });
    const bounds =
      selection?.names.length === 1 && boundsOf(itemsNamed(shownPlan(), selection.list, selection.names));
    if (bounds && !map.getBounds().intersects(leafletBounds(bounds)))
      map.panTo(leafletBounds(bounds).getCenter());
  }, [map, selection]);
  return null;
}
