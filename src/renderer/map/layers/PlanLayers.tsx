import { useCallback, useMemo } from "react";
import { NOT_HEARD } from "../../../sim/display/status.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { NodeStatus } from "../../../sim/link/status.ts";
import type { NodeResult } from "../../../sim/network/result.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import { useOverdue } from "../../state/overdue.ts";
import { useProject } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { useSelection } from "../../state/selection.ts";
import { STATUS_COLOURS, STATUS_LABELS } from "../../ui/index.ts";
import { useCanvas, type Surface } from "../canvas/use-canvas.ts";
import { useColourings, type NodeClass, type NodeColouring } from "../colouring.ts";
import { NodeLegend } from "../controls/NodeLegend.tsx";
import { SoilReadout, ZoneLegend } from "../controls/ZoneLegend.tsx";
import { mapSelection, useShownPlan } from "../editing.ts";
import { PANES } from "../panes.ts";
import { paintAreas } from "./areas.ts";
import { isOnPost, ON_A_POST, paintMarkers, type NodeMark } from "./markers.ts";
import { paintZones, useShowZones } from "./zones.ts";

const STATUSES: NodeStatus[] = ["reliable", "marginal", "failing"];
const STATUS_SHAPES = { reliable: "circle", marginal: "triangle", failing: "cross" } as const;
const BY_STATUS: NodeColouring = {
  id: "status",
  label: "Status",
  classes: STATUSES.map((status) => ({
    label: STATUS_LABELS[status],
    colour: STATUS_COLOURS[status],
    shape: STATUS_SHAPES[status],
  })),
  classify: (_node, result) => (result ? STATUSES.indexOf(result.status) : null),
};
const UNKNOWN: NodeClass = { label: "No result", colour: "var(--map-muted)", shape: "ring" };

export function AreaLayer() {
  const { fields, obstacles, noGoAreas, scatter, zones, soils, gateways } = useShownPlan();
  const showZones = useShowZones();
  const tinted = gateways.length === 0;
  const paint = useCallback(
    (surface: Surface) => {
      if (showZones) paintZones(surface, { zones, soils }, tinted);
      paintAreas(surface, { fields, obstacles, noGoAreas, scatter });
    },
    [fields, obstacles, noGoAreas, scatter, zones, soils, showZones, tinted],
  );
  useCanvas(PANES.fields, paint);
  return (
    zones.length > 0 && (
      <>
        <ZoneLegend count={zones.length} tinted={tinted && showZones} />
        <SoilReadout />
      </>
    )
  );
}

export function MarkerLayer() {
  const plan = useShownPlan();
  const { result, byName, stale } = useResults();
  const outdated = useOverdue(stale, result);
  const selection = useSelection((state) => mapSelection(state.selection));
  const dragged = useProject((state) => state.draft !== null);
  const { offered, chosenId } = useColourings();
  const colouring = offered.find(({ id }) => id === chosenId) ?? BY_STATUS;

  const { nodes, scatter } = plan;
  const marks = useMemo(() => {
    const markOf = (at: LatLon, node?: PlanNode, row?: NodeResult): NodeMark => ({
      at,
      node,
      result: row,
      look: colouring.classes[colouring.classify(node, row) ?? -1] ?? UNKNOWN,
    });
    const scattered = scatter.reduce((sum, { count }) => sum + count, 0);
    const drawn =
      scattered > 0 && result
        ? result.nodes.slice(Math.max(nodes.length, result.nodes.length - scattered))
        : [];
    return [
      ...nodes.map((node) => markOf(node, node, byName.get(node.name))),
      ...drawn.map((row) => markOf(row, undefined, row)),
    ];
  }, [nodes, scatter, result, byName, colouring]);
  const looks = useMemo(() => [UNKNOWN, ...colouring.classes], [colouring]);

  const paint = useCallback(
    (surface: Surface) => paintMarkers(surface, { plan, marks, looks, selection, outdated }),
    [plan, marks, looks, selection, outdated],
  );
  useCanvas(PANES.markers, paint, dragged);

  const rows = useMemo(() => {
    const count = (look: NodeClass) => marks.reduce((sum, mark) => sum + (mark.look === look ? 1 : 0), 0);
    const others = [
      { look: UNKNOWN, count: count(UNKNOWN) },
      { look: NOT_HEARD, count: marks.filter((mark) => mark.result?.tested === "notHeard").length },
      { look: ON_A_POST, count: colouring === BY_STATUS ? marks.filter(isOnPost).length : 0 },
    ];
    return [
      ...colouring.classes.map((look) => ({ look, count: count(look) })),
      ...others.filter((row) => row.count > 0),
    ];
  }, [marks, colouring]);

  if (marks.length === 0) return null;
  return (
    <NodeLegend colouring={colouring} choices={[BY_STATUS, ...offered]} rows={rows} outdated={outdated} />
  );
}
