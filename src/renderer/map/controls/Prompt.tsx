import type { ReactNode } from "react";
import { formatArea, formatLength, formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { boundaryFault } from "../../../sim/geo/crossing.ts";
import { course, ringAreaM2, type LatLon } from "../../../sim/geo/geodesy.ts";
import { usePlan } from "../../state/project.ts";
import { useSelection } from "../../state/selection.ts";
import { Button, useUnits } from "../../ui/index.ts";
import { useZoom } from "../context.ts";
import { describe, mapSelection, selectedArea } from "../editing.ts";
import { isBlank } from "../items.ts";
import { useMapState } from "../map-state.ts";
import { ringOf } from "../tools/corners.ts";
import { deleteCorner } from "../tools/delete.ts";
import { holeTool } from "../tools/draw.ts";
import { selectTool } from "../tools/select.ts";
import { chooseTool, useSketchPoints, useTool, type Tool } from "../tools/tool.ts";
import { fillTool, startTool } from "../tools/tools.ts";
import { GoTo } from "./GoTo.tsx";

/** From farther than this, a pixel is wider than a small field. */
const PLANNING_ZOOM = 10;

/** One line that says what to do next. */
export function Prompt() {
  const picking = useMapState((state) => state.picking);
  const tool = useTool((state) => state.tool);
  const blank = isBlank(usePlan());
  const far = useZoom() < PLANNING_ZOOM;
  const drawing = useTool((state) => state.points.length > 0);
  if (picking)
    return (
      <Line text={picking.prompt}>
        <Button size="small" onClick={() => picking.answer(null)}>
          Cancel
        </Button>
      </Line>
    );
  if (blank && far && !drawing)
    return (
      <Line text="First zoom in on your farm, or drop its boundary file here.">
        <GoTo
          trigger={(props) => (
            <Button {...props} size="small">
              Find it by coordinates
            </Button>
          )}
        />
      </Line>
    );
  if (tool === fillTool) return null;
  return tool ? <ToolPrompt tool={tool} /> : <SelectionPrompt />;
}

function Line({ text, children }: { text: string; children?: ReactNode }) {
  const crosshair = useTool((state) => state.crosshair);
  return (
    <div className="map-card map-prompt" role="group" aria-label="What to do next">
      <span aria-live="polite">
        {text}
        {crosshair && <span className="muted"> Arrows aim, Enter clicks.</span>}
      </span>
      {children}
    </div>
  );
}

function ToolPrompt({ tool }: { tool: Tool }) {
  const { points: placed, finished } = useTool();
  const points = useSketchPoints();
  const figures = describeSketch(points, tool.sketch === "ruler", useUnits());
  return (
    <Line text={tool.prompt(finished && tool.sketch === "ruler" ? 0 : placed.length)}>
      {figures && <strong className="tabular">{figures}</strong>}
      {tool.sketch === "outline" && placed.length >= 3 && (
        <Button size="small" variant="primary" onClick={tool.finish}>
          Finish
        </Button>
      )}
      <Button size="small" onClick={() => chooseTool(null)}>
        {tool.sketch === "ruler" || tool.grab ? "Done" : "Cancel"}
      </Button>
    </Line>
  );
}

/** A ruler's length, with its bearing or the area that it encloses; an outline's area. */
function describeSketch(points: LatLon[], ruler: boolean, units: UnitSystem): string {
  const corners = points.filter((point, i) => i === 0 || course(points[i - 1], point).distanceM > 0);
  const legs = corners.slice(1).map((point, i) => course(corners[i], point));
  const figures = [];
  if (ruler && legs.length > 0)
    figures.push(
      formatLength(
        legs.reduce((sum, leg) => sum + leg.distanceM, 0),
        "distance",
        units,
      ),
    );
  if (ruler && legs.length === 1) figures.push(`bearing ${formatNumber(legs[0].bearingDeg)}°`);
  if (legs.length > 1 && !boundaryFault({ type: "Polygon", coordinates: [ringOf(corners)] }))
    figures.push(formatArea(ringAreaM2(ringOf(corners)), units));
  return figures.join(" · ");
}

function SelectionPrompt() {
  const plan = usePlan();
  const selection = useSelection((state) => mapSelection(state.selection));
  const { handle, crosshair } = useTool();
  const area = selectedArea(plan, selection);
  if (!area) {
    if (crosshair)
      return (
        <Line
          text={
            selection
              ? `Shift with an arrow moves ${describe(selection.list, selection.names)}.`
              : "Page Down steps through the items."
          }
        />
      );
    return selection && <Line text={selectTool.prompt(0)} />;
  }
  return (
    <Line
      text={
        crosshair
          ? `Comma and full stop pick a corner of ${area.name}; Shift with an arrow moves it.`
          : `Drag a corner to reshape, or a midpoint to add one.${area.list === "fields" && plan.zones.length > 0 ? " Click again for a soil zone." : ""}`
      }
    >
      {handle && !handle.midpoint && (
        <Button size="small" onClick={() => deleteCorner(plan, handle)}>
          Remove corner
        </Button>
      )}
      <Button size="small" icon={holeTool.icon} onClick={() => startTool(holeTool)}>
        {holeTool.label}
      </Button>
    </Line>
  );
}
