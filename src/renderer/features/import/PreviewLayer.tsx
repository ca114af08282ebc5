import L from "leaflet";
import { useEffect, useMemo } from "react";
import type { PartReport } from "../../../main/import/report.ts";
import { boundsOf, polygonsOf } from "../../../sim/geo/boundary.ts";
import { fitBounds, leafletBounds, PANES, useLeafletLayer, useLeafletMap } from "../../map/map-feature.ts";
import { useImport } from "./import-state.ts";

/** Apart from the colours of status and coverage, and visible on imagery and in both themes. */
const COLOUR = "#b02ec4";

function layerOf(parts: PartReport[]): L.LayerGroup {
  const renderer = L.canvas({ pane: PANES.previews });
  const style = { renderer, interactive: false, fillColor: COLOUR };
  const shapes = parts.flatMap(({ kind, places }) =>
    places.map((place) =>
      "lat" in place
        ? L.circleMarker([place.lat, place.lon], {
            ...style,
            radius: kind === "gateways" ? 8 : places.length > 1000 ? 3 : 5,
            // The rims of crowded points would cover one another.
            stroke: places.length <= 100,
            color: "white",
            weight: 1.5,
            fillOpacity: 1,
          })
        : L.polygon(L.GeoJSON.coordsToLatLngs(polygonsOf(place), 2), {
            ...style,
            color: COLOUR,
            weight: 2,
            dashArray: "6 4",
            fillOpacity: kind === "terrain" || kind === "basemap" ? 0 : 0.12,
          }),
    ),
  );
  const pointsLast = shapes.toSorted(
    (a, b) => Number(a instanceof L.CircleMarker) - Number(b instanceof L.CircleMarker),
  );
  return L.layerGroup(pointsLast).on("remove", () => renderer.remove());
}

/** Around what comes in. A base map or terrain may span the world, so it counts only when it comes alone. */
export function extentOf(parts: PartReport[]) {
  // Readings belong to nodes that are already on the map, so they do not move it.
  const placed = parts.filter(({ bounds, kind }) => bounds && kind !== "measurements");
  const things = placed.filter(({ kind }) => kind !== "terrain" && kind !== "basemap");
  const corners = (things.length > 0 ? things : placed).flatMap(({ bounds }) => [
    { lat: bounds!.south, lon: bounds!.west },
    { lat: bounds!.north, lon: bounds!.east },
  ]);
  return { bounds: boundsOf(corners), isBackdrop: things.length === 0 };
}

/** Draws what an import would bring, and brings it into view. */
export function PreviewLayer() {
  const map = useLeafletMap();
  const parts = useImport((state) => state.preview?.parts);
  useLeafletLayer(useMemo(() => (parts ? layerOf(parts) : null), [parts]));

  const extent = JSON.stringify(extentOf(parts ?? []));
  useEffect(() => {
    const { bounds, isBackdrop } = JSON.parse(extent) as ReturnType<typeof extentOf>;
    const showsSite = bounds && map.getZoom() > 8 && leafletBounds(bounds).contains(map.getCenter());
    if (!(isBackdrop && showsSite)) fitBounds(bounds);
  }, [map, extent]);
  return null;
}
