import type { Boundary } from "../../../sim/geo/boundary.ts";
import { boundaryFault } from "../../../sim/geo/crossing.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../../sim/plan/changes.ts";
import { setDraft } from "../../state/project.ts";
import { describe, submit } from "../editing.ts";
import type { AreaList, MapItem, MapList } from "../items.ts";
import { mapCorners, moveCorner, type Handle } from "./corners.ts";
import { useTool, type Drag } from "./tool.ts";

const clamp = (degrees: number, limit: number) => Math.max(-limit, Math.min(limit, degrees));

/** Moves items by as much as the pointer has moved from `from`. Results follow as a draft until the drop. */
export function moveItems(list: MapList, items: MapItem[], from: LatLon): Drag {
  let changes: PlanChange[] = [];
  return {
    moveTo(to) {
      const move = ({ lat, lon }: LatLon) => ({
        lat: clamp(lat + to.lat - from.lat, 90),
        lon: clamp(lon + to.lon - from.lon, 180),
      });
      const moved = items.map((item) => ({
        name: item.name,
        ...("boundary" in item ? { boundary: mapCorners(item.boundary, move) } : move(item)),
      }));
      changes = [{ kind: "updateEach", list, items: moved } as PlanChange];
      setDraft(changes);
    },
    drop: () =>
      void submit(
        `Move ${describe(
          list,
          items.map((item) => item.name),
        )}`,
        changes,
      ),
    cancel: () => setDraft(null),
  };
}

export function boundaryChange(list: AreaList, name: string, boundary: Boundary): PlanChange[] {
  return [{ kind: "update", list, names: [name], values: { boundary } }];
}

export function reshape(list: AreaList, area: { name: string; boundary: Boundary }, handle: Handle): Drag {
  let changes: PlanChange[] = [];
  return {
    moveTo(to) {
      const boundary = moveCorner(area.boundary, handle, to);
      const faulty = boundaryFault(boundary) !== null;
      changes = boundaryChange(list, area.name, boundary);
      useTool.setState({ reshaped: { boundary, faulty }, handle: null });
      setDraft(faulty ? null : changes);
    },
    drop() {
      const placed = handle.midpoint ? { ...handle, index: handle.index + 1, midpoint: false } : handle;
      useTool.setState((state) => ({ reshaped: null, handle: state.reshaped?.faulty ? handle : placed }));
      void submit(`Reshape ${area.name}`, changes);
    },
    cancel() {
      useTool.setState({ reshaped: null });
      setDraft(null);
    },
  };
}
