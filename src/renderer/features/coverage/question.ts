import { useEffect, useMemo, useState } from "react";
import { coverageGrid, MAP_CELLS, USUAL_CELL_M } from "../../../sim/coverage/grid.ts";
import type { LayerName } from "../../../sim/coverage/layer-names.ts";
import { usualProbe, type Probe } from "../../../sim/coverage/probe.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { useShownPlan } from "../../map/editing.ts";
import { useLeafletMap } from "../../map/map-feature.ts";
import { usePlan, useProject } from "../../state/project.ts";
import { useChoices, USUAL_RADIUS_M } from "./choices.ts";
import type { Question } from "./follower.ts";

/** The parts of a plan that every layer depends on. */
const GROUND = ["settings", "soils", "defaultSoil", "fields", "zones", "obstacles", "gateways"] as const;

const sizeOf = ({ west, south, east, north }: Bounds) => (east - west) * (north - south);

export function useProbe(): Probe {
  const { nodes, scatter, settings, newNode } = usePlan();
  return useMemo(
    () => usualProbe({ nodes, scatter, settings, newNode }),
    [nodes, scatter, settings, newNode],
  );
}

/** The surroundings of the view, once it shows a small part of a site too large to map finely as a whole. */
function useCloseUp(plan: Plan, radiusM: number | null): Bounds | null {
  const map = useLeafletMap();
  const [view, setView] = useState(() => map.getBounds());
  useEffect(() => {
    const follow = () => setView(map.getBounds());
    map.on("moveend", follow);
    return () => void map.off("moveend", follow);
  }, [map]);
  const whole = useMemo(() => {
    try {
      return coverageGrid(plan, { radiusM, maxCells: MAP_CELLS });
    } catch {
      // The backend meets the same fault, and reports it.
      return null;
    }
  }, [plan, radiusM]);
  if (!whole || whole.cellM <= USUAL_CELL_M) return null;
  const wide = view.pad(0.15);
  const bounds = {
    west: wide.getWest(),
    south: wide.getSouth(),
    east: wide.getEast(),
    north: wide.getNorth(),
  };
  return sizeOf(bounds) < sizeOf(whole.bounds) / 2 ? bounds : null;
}

/** What the map should show now. It keeps its identity through edits and drags that cannot change the answer. */
export function useQuestion(layer: LayerName): Question {
  const stored = usePlan();
  const plan = useShownPlan();
  const draft = useProject((state) => state.draft);
  const assets = useProject((state) => state.open?.project.assets);
  const radiusM = useChoices((state) => state.radiusM) ?? (plan.fields.length > 0 ? null : USUAL_RADIUS_M);
  const asked = { layer, radiusM, probe: useProbe(), within: useCloseUp(stored, radiusM) };
  const dragged = GROUND.some((part) => plan[part] !== stored[part]);
  const traffic = layer === "der" ? [stored.nodes, stored.scatter] : [null, null];
  const keys = [JSON.stringify(asked), dragged, assets, ...traffic, ...GROUND.map((part) => plan[part])];

  const fresh = { keys, question: { plan, input: { ...asked, changes: dragged ? draft! : undefined } } };
  const [known, setKnown] = useState(fresh);
  if (keys.every((key, i) => key === known.keys[i])) return known.question;
  setKnown(fresh);
  return fresh.question;
}
