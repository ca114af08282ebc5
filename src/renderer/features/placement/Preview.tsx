import { canvas, circleMarker, divIcon, layerGroup, marker, polyline, type Layer } from "leaflet";
import { useEffect, useMemo } from "react";
import { formatLength, type UnitSystem } from "../../../sim/base/units.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import { useColourings } from "../../map/colouring.ts";
import {
  chooseNodeColouring,
  fitBounds,
  MapLegend,
  PANES,
  useLeafletLayer,
  useLeafletMap,
  useNodeColouring,
  type NodeColouring,
} from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { STATUS_COLOURS, useUnits } from "../../ui/index.ts";
import "./placement.css";
import { useFound } from "./state.ts";

export function Preview() {
  const { placement, stale } = useFound();
  return placement && <Proposal placement={placement} stale={stale} />;
}

function Proposal({ placement, stale }: { placement: Placement; stale: boolean }) {
  const units = useUnits();
  const map = useLeafletMap();
  const hasGateways = usePlan().gateways.length > 0;
  useLeafletLayer(useMemo(() => layerOf(placement, stale, units), [placement, stale, units]));

  const colouring = useMemo(
    () => (stale || placement.basis === "area" ? null : colouringOf(placement)),
    [placement, stale],
  );
  useNodeColouring(colouring);
  useEffect(() => {
    if (!colouring) return;
    const { chosenId } = useColourings.getState();
    chooseNodeColouring(colouring.id);
    return () => chooseNodeColouring(chosenId);
  }, [colouring]);

  useEffect(() => {
    const { gateways, points } = placement;
    if (gateways.some(({ lat, lon }) => !map.getBounds().contains([lat, lon])))
      fitBounds(boundsOf([...gateways, ...points]));
  }, [map, placement]);

  return (
    <MapLegend title={stale ? "Proposed (outdated)" : "Proposed"}>
      <div className="row">
        <span className="placement-pin" /> New gateway
      </div>
      {hasGateways && <div className="muted">Coverage follows on Apply.</div>}
      {placement.basis === "area" && <div className="muted">Dots are covered, rings are not.</div>}
    </MapLegend>
  );
}

function colouringOf({ points }: Placement): NodeColouring {
  const byName = new Map(points.map((point) => [point.name, point]));
  return {
    id: "placement",
    label: "Proposal",
    classes: [
      { label: "Reliable", colour: STATUS_COLOURS.reliable, shape: "circle" },
      { label: "Not reliable", colour: STATUS_COLOURS.failing, shape: "cross" },
    ],
    classify(node, result) {
      const point = byName.get((node ?? result)?.name ?? "");
      return point ? Number(!point.covered) : null;
    },
  };
}

function layerOf({ gateways, points, basis }: Placement, stale: boolean, units: UnitSystem): Layer {
  const renderer = canvas({ pane: PANES.previews });
  const opacity = stale ? 0.3 : 0.8;
  const drawn = { renderer, interactive: false, opacity, weight: 1.25 };
  const marks = points.flatMap(({ lat, lon, covered, gateway }): Layer[] => {
    const color = STATUS_COLOURS[covered ? "reliable" : "failing"];
    if (basis === "area")
      return [
        circleMarker([lat, lon], {
          ...drawn,
          color,
          radius: covered ? 2 : 3.5,
          fill: covered,
          fillOpacity: opacity,
        }),
      ];
    if (!covered || gateway === null) return [];
    const to = gateways[gateway];
    return [
      polyline(
        [
          [lat, lon],
          [to.lat, to.lon],
        ],
        { ...drawn, color, dashArray: "4 4" },
      ),
    ];
  });
  const pins = gateways.map(({ lat, lon, name, mastM }) => {
    const html = Object.assign(document.createElement("span"), {
      textContent: `${name} · ${formatLength(mastM, "height", units)}`,
    });
    const icon = divIcon({ html, className: "placement-pin", iconSize: [16, 16] });
    return marker([lat, lon], { icon, interactive: false, keyboard: false, opacity: stale ? 0.45 : 1 });
  });
  return layerGroup([renderer, ...marks, ...pins]);
}
