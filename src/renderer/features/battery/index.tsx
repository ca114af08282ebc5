import { useMemo } from "react";
import { formatLife } from "../../../sim/base/durations.ts";
import type { Feature } from "../../feature.ts";
import { useNodeColouring } from "../../map/map-feature.ts";
import { usePlan } from "../../state/project.ts";
import { NodeBattery, PlanBattery, ScatterBattery } from "./BatterySections.tsx";
import { lifeColouring } from "./life-colouring.ts";
import "./battery.css";

function LifeOnMap() {
  const { targetLifeYears } = usePlan().settings;
  useNodeColouring(useMemo(() => lifeColouring(targetLifeYears), [targetLifeYears]));
  return null;
}

export default {
  inspector: [
    { id: "plan-battery", kind: "plan", order: 45, Component: PlanBattery },
    { id: "node-battery", kind: "nodes", order: 55, Component: NodeBattery },
    { id: "scatter-battery", kind: "scatter", order: 25, Component: ScatterBattery },
  ],
  columns: [
    {
      id: "battery",
      title: "Battery",
      widthPx: 104,
      numeric: true,
      fromResult: true,
      term: "batteryLife",
      value: ({ result }) => result?.batteryYears,
      cell: ({ result }) => (result ? formatLife(result.batteryYears) : "–"),
    },
  ],
  map: LifeOnMap,
} satisfies Feature;
