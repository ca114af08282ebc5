import { formatChance, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { scaleBar } from "../../../sim/display/scale.ts";
import { metresPerDegree } from "../../../sim/geo/geodesy.ts";
import { MOUNTING_LABELS, mountingOf } from "../../../sim/plan/mounting.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { NotHeardMark, StatusMark, useUnits } from "../../ui/index.ts";
import { toPixel, viewOf } from "../canvas/view.ts";
import { useLeafletMap, useMapValue } from "../context.ts";
import { useCursor } from "../map-state.ts";
import { useTool } from "../tools/tool.ts";

const MAX_BAR_PX = 110;

export function ScaleBar() {
  const metresPerPx = useMapValue(
    (map) => (metresPerDegree(map.getCenter().lat).eastM * 360) / viewOf(map).worldPx,
  );
  const units = useUnits();
  const { lengthM, text } = scaleBar(MAX_BAR_PX * metresPerPx, units);
  return (
    <span className="map-scale" role="img" aria-label={`Scale: ${text}`}>
      <span style={{ width: lengthM / metresPerPx }} />
      {text}
    </span>
  );
}

export function Coordinates() {
  const cursor = useCursor();
  return (
    <span className="map-coordinates">
      {cursor && `${formatNumber(cursor.lat, 5, true)}, ${formatNumber(cursor.lon, 5, true)}`}
    </span>
  );
}

/** Names the item under the pointer, which a crowded map may have had no room to label. */
export function HoverCard() {
  const hovered = useTool((state) => state.hovered);
  const map = useLeafletMap();
  const plan = usePlan();
  const { byName, stale } = useResults();
  const units = useUnits();
  useMapValue((moved) => viewOf(moved).left + viewOf(moved).top);
  const item = hovered && plan[hovered.list].find(({ name }) => name === hovered.name);
  if (!item || "boundary" in item) return null;
  const result = hovered.list === "nodes" ? byName.get(item.name) : undefined;
  const view = viewOf(map);
  const { x, y } = toPixel(view, item);
  const translate = `${(-100 * x) / view.width}% ${y > 90 ? "calc(-100% - 18px)" : "18px"}`;
  return (
    <div className="map-card map-hover" role="tooltip" style={{ left: x, top: y, translate }}>
      <strong>{item.name}</strong>{" "}
      <span className="muted">
        {"depthM" in item &&
          (item.antennaHeightM
            ? MOUNTING_LABELS[mountingOf(item)].toLowerCase()
            : `${formatLength(item.depthM, "depth", units)} deep`)}
        {"mastM" in item && item.mastM !== null && `${formatLength(item.mastM, "height", units)} high`}
        {hovered.list === "sites" && " (marked site)"}
      </span>
      {result && (
        <div className={`row ${stale ? "stale" : ""}`}>
          <StatusMark status={result.status} labelled />
          {result.tested === "notHeard" && <NotHeardMark labelled />}
          <span className="muted">
            headroom {formatMargin(result.headroomDb)} dB · chance {formatChance(result.chance)}
          </span>
        </div>
      )}
    </div>
  );
}
