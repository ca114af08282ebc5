import { canvas, circleMarker, layerGroup } from "leaflet";
import { useMemo } from "react";
import { create } from "zustand";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { PANES, useLeafletLayer } from "../../map/map-feature.ts";

/** The places that the open panel proposes. */
export const useProposed = create<{ places: readonly LatLon[]; stale: boolean }>(() => ({
  places: [],
  stale: false,
}));

function Marks() {
  const { places, stale } = useProposed();
  const layer = useMemo(() => {
    const renderer = canvas({ pane: PANES.previews });
    const opacity = stale ? 0.35 : 1;
    const look = {
      renderer,
      interactive: false,
      color: "#fff",
      fillColor: "#7b3fbf",
      weight: 2,
      opacity,
      fillOpacity: opacity,
    };
    const radius = places.length > 500 ? 3 : 6;
    return layerGroup([
      renderer,
      ...places.map(({ lat, lon }) => circleMarker([lat, lon], { ...look, radius })),
    ]);
  }, [places, stale]);
  useLeafletLayer(layer);
  return null;
}

export function Preview() {
  return useProposed(({ places }) => places.length > 0) && <Marks />;
}
