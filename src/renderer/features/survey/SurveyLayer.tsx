import { useCallback, useEffect, useEffectEvent, useMemo } from "react";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import { WEAKER_DB } from "../../../sim/survey/compare.ts";
import { surveyOf } from "../../../sim/survey/record.ts";
import { useCanvas, type Surface } from "../../map/canvas/use-canvas.ts";
import {
  fitBounds,
  MapLegend,
  useLeafletMap,
  useNodeColouring,
  type NodeColouring,
} from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { useSelectedNames } from "../../state/selection.ts";
import { paintReadings, paintSurveyor, readingsToShow } from "./paint.ts";
import { usePosition } from "./position.ts";
import { useComparisons } from "./state.ts";
import "./survey.css";

const BY_STATE: NodeColouring = {
  id: "surveyState",
  label: "On site",
  classes: [
    { label: "Planned", colour: "var(--map-muted)", shape: "ring" },
    { label: "Tested", colour: "#cc79a7", shape: "diamond" },
    { label: "Installed", colour: "var(--map-ink)", shape: "square" },
  ],
  classify: (node) => (node ? ["planned", "tested", "installed"].indexOf(surveyOf(node).state) : 0),
};

/** The map does not leave the farm for a surveyor who is further off than this. */
const MAX_FOLLOW_M = 5000;

export default function SurveyLayer() {
  useNodeColouring(BY_STATE);
  return (
    <>
      <Readings />
      <Surveyor />
    </>
  );
}

function Readings() {
  const { value, stale } = useComparisons();
  const { nodes, gateways } = usePlan();
  const [selected] = useSelectedNames("nodes");
  const readings = useMemo(() => readingsToShow(value ?? [], selected), [value, selected]);
  const paint = useCallback(
    (surface: Surface) => paintReadings(surface, readings, [...nodes, ...gateways], stale),
    [readings, nodes, gateways, stale],
  );
  // Leaflet's own panes lie over the map's labels, which would garble the figures.
  useCanvas("overlayPane", readings.length > 0 ? paint : null);
  return (
    readings.length > 0 && (
      <MapLegend title="Survey (dBm)">
        <div className="survey-plate">
          <span>predicted</span>
          <b>measured</b>
        </div>
        <div className="muted">▼ {WEAKER_DB} dB or more weaker</div>
      </MapLegend>
    )
  );
}

function Surveyor() {
  const map = useLeafletMap();
  const position = usePosition();
  const names = useSelectedNames("nodes");
  const node = usePlan().nodes.find(({ name }) => names.length === 1 && name === names[0]);
  const paint = useCallback((surface: Surface) => paintSurveyor(surface, position!, node), [position, node]);
  useCanvas("markerPane", position && paint);

  // Only for a first position or another node, so that the map can still be panned away.
  const bringIntoView = useEffectEvent(() => {
    if (!position || map.getBounds().contains([position.lat, position.lon])) return;
    const { lat, lng } = map.getCenter();
    const other = node ?? { lat, lon: lng };
    if (course(position, other).distanceM < MAX_FOLLOW_M) fitBounds(boundsOf([position, other]));
  });
  const occasion = position && `to ${node?.name}`;
  useEffect(() => {
    if (occasion) bringIntoView();
  }, [occasion]);
  return null;
}
