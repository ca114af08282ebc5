import { MousePointer2 } from "lucide-react";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { clearSelection, select, toggleSelected } from "../../state/selection.ts";
import { pixelsApart } from "../canvas/view.ts";
import { mapSelection, selectedArea } from "../editing.ts";
import { areaAt, isAreaList, isPointList, itemsNamed, pointAt, scatterAt, type ItemRef } from "../items.ts";
import { areZonesShown } from "../layers/zones.ts";
import { handlesInView, type Handle } from "./corners.ts";
import { moveItems, reshape } from "./drags.ts";
import { useTool, type Aim, type Drag, type Tool } from "./tool.ts";

export const selectTool: Tool = {
  label: "Select",
  icon: MousePointer2,
  shortcut: "V",
  prompt: () => "Drag to move. Shift-click or Shift-drag to select several.",

  click(aim) {
    const handle = handleAt(aim);
    useTool.setState({ handle });
    if (handle) return;
    const { plan, view, pixel, reachPx } = aim;
    const hit = pointAt(plan, view, pixel, reachPx) ?? scatterAt(plan, aim.at) ?? areaToSelect(aim);
    if (!aim.adding) return hit ? select(hit.list, [hit.name]) : clearSelection();
    // A Shift-click that misses a node keeps the selected nodes, and does not select the field beneath.
    if (hit && !(isAreaList(hit.list) && isPointList(mapSelection()?.list)))
      toggleSelected(hit.list, hit.name);
  },

  grab(aim) {
    if (aim.adding) return boxSelect(aim);
    const area = selectedArea(aim.plan);
    const handle = handleAt(aim);
    if (area && handle) return reshape(area.list, area, handle);
    // Fields and zones fill the screen, so a drag inside one pans. Smaller areas move once they are selected.
    const under =
      area && area.list !== "fields" && area.list !== "zones"
        ? areaAt(aim.plan, aim.view, aim.pixel, [area.list])
        : null;
    return grabPoint(aim) ?? (under && under.name === area?.name ? grabItem(aim, under) : null);
  },
};

/** Zones lie under fields. A click on the selected field reaches the zone there, and one on that zone the field. */
function areaToSelect({ plan, view, pixel, adding }: Aim): ItemRef | null {
  const area = areaAt(plan, view, pixel, ["obstacles", "noGoAreas", "fields"]);
  const zone = areZonesShown() ? areaAt(plan, view, pixel, ["zones"]) : null;
  if (!zone || area?.list !== "fields") return area ?? zone;
  const before = mapSelection();
  if (before?.list === "zones") return adding || !before.names.includes(zone.name) ? zone : area;
  return !adding && before?.list === "fields" && before.names.includes(area.name) ? zone : area;
}

export function handleAt({ plan, view, pixel, reachPx }: Aim): Handle | null {
  const area = selectedArea(plan);
  if (!area) return null;
  const handles = handlesInView(view, area.boundary).map((shown) => ({
    ...shown,
    apartPx: pixelsApart(shown.pixel, pixel),
  }));
  return (
    handles.filter(({ apartPx }) => apartPx <= reachPx).sort((a, b) => a.apartPx - b.apartPx)[0]?.handle ??
    null
  );
}

export function grabPoint(aim: Aim): Drag | null {
  const hit = pointAt(aim.plan, aim.view, aim.pixel, aim.reachPx);
  return hit && grabItem(aim, hit);
}

/** An item that is part of the selection takes the rest with it. */
function grabItem({ plan, at }: Aim, { list, name }: ItemRef): Drag {
  const before = mapSelection();
  const names = before?.list === list && before.names.includes(name) ? before.names : [name];
  const drag = moveItems(list, itemsNamed(plan, list, names), at);
  let begun = false;
  return {
    ...drag,
    moveTo(to) {
      if (!begun) select(list, names);
      begun = true;
      drag.moveTo(to);
    },
  };
}

function boxSelect({ plan, at: from }: Aim): Drag {
  let to = from;
  const cancel = () => useTool.setState({ box: null });
  return {
    moveTo(at) {
      to = at;
      useTool.setState({ box: [from, to] });
    },
    drop() {
      cancel();
      const [south, north] = [from.lat, to.lat].sort((a, b) => a - b);
      const [west, east] = [from.lon, to.lon].sort((a, b) => a - b);
      selectWithin(plan, { west, south, east, north });
    },
    cancel,
  };
}

/** A selection is of one kind: that of the points already selected, else nodes, else gateways, else sites. */
export function selectWithin(plan: Plan, { west, south, east, north }: Bounds): void {
  const inside = ({ lat, lon }: LatLon) => lat >= south && lat <= north && lon >= west && lon <= east;
  const before = mapSelection();
  const found = (["nodes", "gateways", "sites"] as const)
    .map((list) => ({ list, names: plan[list].filter(inside).map((item) => item.name) }))
    .filter(({ names }) => names.length > 0);
  const more = found.find(({ list }) => list === before?.list);
  if (more && before) select(more.list, [...new Set([...before.names, ...more.names])]);
  else if (found.length > 0) select(found[0].list, found[0].names);
}
