import { Ban, LandPlot, Pentagon, Ruler, SquareDot, Trees, Warehouse } from "lucide-react";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import { pixelsApart, toPixel } from "../canvas/view.ts";
import { addItems, selectedArea, shownPlan, submit } from "../editing.ts";
import type { AreaList } from "../items.ts";
import { addHole, ringOf } from "./corners.ts";
import { boundaryChange } from "./drags.ts";
import { chooseTool, useTool, type Aim, type Tool } from "./tool.ts";

/** Under one step of the keyboard's crosshair, so that its next corner is never taken for the last. */
const SAME_POINT_PX = 4;

function isOn(point: LatLon | undefined, { view, pixel }: Aim, withinPx: number): boolean {
  return point !== undefined && pixelsApart(toPixel(view, point), pixel) < withinPx;
}

/** A refused outline stays on the map, so that its last corners can be taken back and placed again. */
function outlineBehaviour(what: string, store: (corners: LatLon[]) => Promise<boolean>) {
  async function finish() {
    const { points, finished } = useTool.getState();
    if (points.length < 3 || finished) return;
    useTool.setState({ finished: true });
    const stored = await store(points);
    if (useTool.getState().points !== points) return;
    if (stored) chooseTool(null);
    else useTool.setState({ finished: false });
  }
  return {
    sketch: "outline",
    prompt: (points) =>
      points < 3
        ? `Click each corner of ${what}.`
        : "Click the first corner to finish. Backspace takes one back.",
    click(aim) {
      const { points, finished } = useTool.getState();
      const closes = points.length >= 3 && isOn(points[0], aim, aim.reachPx);
      if (closes || isOn(points.at(-1), aim, SAME_POINT_PX)) void finish();
      else if (!finished) useTool.setState({ points: [...points, aim.at] });
    },
    finish,
  } satisfies Partial<Tool>;
}

function addAreaBehaviour(what: string, list: AreaList, prefix: string, values = {}) {
  return outlineBehaviour(what, (corners) =>
    addItems(list, prefix, [{ ...values, boundary: { type: "Polygon", coordinates: [ringOf(corners)] } }]),
  );
}

export const fieldTool: Tool = {
  label: "Field",
  icon: Pentagon,
  shortcut: "F",
  ...addAreaBehaviour("the field", "fields", "Field "),
};

export const zoneTool: Tool = {
  label: "Soil zone",
  icon: LandPlot,
  shortcut: "Z",
  ...addAreaBehaviour("the soil zone", "zones", "Zone "),
};

export const treesTool: Tool = {
  label: "Tree belt",
  icon: Trees,
  shortcut: "T",
  ...addAreaBehaviour("the tree belt", "obstacles", "Trees ", { kind: "trees" }),
};

export const buildingTool: Tool = {
  label: "Building",
  icon: Warehouse,
  shortcut: "B",
  ...addAreaBehaviour("the building", "obstacles", "Building ", { kind: "building", heightM: 6 }),
};

export const noGoTool: Tool = {
  label: "No-go area",
  icon: Ban,
  shortcut: "X",
  ...addAreaBehaviour("the land where no gateway may stand", "noGoAreas", "No-go area "),
};

export const holeTool: Tool = {
  label: "Cut a hole",
  icon: SquareDot,
  shortcut: "H",
  unavailable: (plan) => (selectedArea(plan) ? null : "Select a field first."),
  ...outlineBehaviour("the hole", async (corners) => {
    const area = selectedArea(shownPlan());
    if (!area) return true;
    return submit(
      `Cut a hole in ${area.name}`,
      boundaryChange(area.list, area.name, addHole(area.boundary, corners)),
    );
  }),
};

export const measureTool: Tool = {
  label: "Measure",
  icon: Ruler,
  shortcut: "M",
  sketch: "ruler",
  prompt: (points) =>
    points === 0 ? "Click where to measure from." : "Click the next point, or the last again to stop.",
  click(aim) {
    const { points, finished } = useTool.getState();
    if (isOn(points.at(-1), aim, SAME_POINT_PX)) useTool.setState({ finished: points.length > 1 });
    else useTool.setState({ points: finished ? [aim.at] : [...points, aim.at], finished: false });
  },
  finish: () => useTool.setState({ finished: true }),
};
