import { canvas, circleMarker, layerGroup, polyline, type Layer } from "leaflet";
import { useEffect, useMemo } from "react";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import {
  fitBounds,
  MapLegend,
  PANES,
  useLeafletLayer,
  useLeafletMap,
  useChosenColouring,
  type NodeColouring,
} from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { STATUS_COLOURS, useUnits } from "../../ui/index.ts";
import { pinsOf } from "./pins.ts";
import "./placement.css";
import { useFound } from "./state.ts";

export function Preview() {
  const { placement, stale } = useFound();
  return placement && <Proposal placement={placement} stale={stale} />;
}

function Proposal({ placement, stale }: { placement: Placement; stale: boolean }) {
  const units = useUnits();
  const map = useLeafletMap();
  const plan = usePlan();
  const hasGateways = plan.gateways.length > 0;
  useLeafletLayer(useMemo(() => layerOf(placement, plan, stale), [placement, plan, stale]));

  useEffect(() => {
    const symbols = [
      ...plan.nodes,
      ...plan.gateways,
      ...(placement.basis === "nodes" ? placement.points : []),
    ];
    let pins: Layer | undefined;
    const draw = () => {
      pins?.remove();
      pins = pinsOf(map, placement, symbols, { units, opacity: stale ? 0.45 : 1 }).addTo(map);
    };
    draw();
    map.on("moveend", draw);
    return () => {
      map.off("moveend", draw);
      pins?.remove();
    };
  }, [map, placement, plan, stale, units]);

  const colouring = useMemo(
    () => (stale || placement.basis === "area" ? null : colouringOf(placement)),
    [placement, stale],
  );
  useChosenColouring(colouring);

  useEffect(() => {
    const { gateways, points } = placement;
    if (gateways.some(({ lat, lon }) => !map.getBounds().contains([lat, lon])))
      fitBounds(boundsOf([...gateways, ...points]));
  }, [map, placement]);

  return (
    <MapLegend title={stale ? "Proposed (outdated)" : "Proposed"}>
      {placement.gateways.length > 0 && (
        <div className="row">
          <span className="placement-pin" /> New gateway
        </div>
      )}
      {placement.nodeChanges.some(({ kind }) => kind === "move") && (
        <div className="row">
          <span className="placement-spot" /> New spot of a node
        </div>
      )}
      {hasGateways && <div className="muted">Coverage follows on Apply.</div>}
      {placement.basis === "area" && <div className="muted">Dots are covered, rings are not.</div>}
    </MapLegend>
  );
}

const PROPOSAL_COLOUR = "#7b3fb8";
const CHANGE_CLASSES = {
  flat: { label: "Laid flat", colour: "#0f8a6c", shape: "diamond" },
  post: { label: "On a post", colour: "#7a5230", shape: "square" },
} as const;

function colouringOf({ points, nodeChanges, gatewaysPerNode }: Placement): NodeColouring {
  const [served, unserved] = gatewaysPerNode > 1 ? ["Two gateways", "Fewer"] : ["Reliable", "Not reliable"];
  const kinds = (["flat", "post"] as const).filter((kind) =>
    nodeChanges.some((change) => change.kind === kind),
  );
  const classOf = new Map(points.map(({ name, covered }) => [name, Number(!covered)]));
  for (const { name, kind } of nodeChanges)
    if (kind !== "move" && classOf.get(name) === 0) classOf.set(name, 2 + kinds.indexOf(kind));
  return {
    id: "placement",
    label: "This design",
    classes: [
      {
        label: kinds.length > 0 ? `${served}, same mounting` : served,
        colour: STATUS_COLOURS.reliable,
        shape: "circle",
      },
      { label: unserved, colour: STATUS_COLOURS.failing, shape: "cross" },
      ...kinds.map((kind) => CHANGE_CLASSES[kind]),
    ],
    classify: (node, result) => classOf.get((node ?? result)?.name ?? "") ?? null,
  };
}

function layerOf({ gateways, nodeChanges, points, basis }: Placement, plan: Plan, stale: boolean): Layer {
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
  const nodes = new Map(plan.nodes.map((node) => [node.name, node]));
  const moves = nodeChanges.flatMap(({ name, kind, lat, lon }): Layer[] => {
    const from = nodes.get(name);
    if (kind !== "move" || !from) return [];
    const style = { ...drawn, color: PROPOSAL_COLOUR, weight: 2 };
    return [
      polyline(
        [
          [from.lat, from.lon],
          [lat, lon],
        ],
        style,
      ),
      circleMarker([lat, lon], { ...style, radius: 4, fill: false }),
    ];
  });
  return layerGroup([renderer, ...marks, ...moves]);
}
