import { RadioTower } from "lucide-react";
import { lazy } from "react";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import type { Feature } from "../../feature.ts";
import { openPanel } from "../../state/layout.ts";
import { clearSelection } from "../../state/selection.ts";
import { Preview } from "./Preview.tsx";
import { discardPlacement } from "./state.ts";

const Component = lazy(async () => ({ default: (await import("./PlacementPanel.tsx")).PlacementPanel }));

export default {
  commands: [
    {
      id: "planGateways",
      label: "Plan gateways",
      hint: "Find how few gateways will do, and where they should stand",
      icon: RadioTower,
      place: "bar",
      order: 20,
      disabledReason: ({ plan }) =>
        nodeCount(plan) + plan.fields.length === 0 ? "Add a field or some nodes first." : null,
      run() {
        // A selection is drawn in the proposal's colour, and would be taken for part of it.
        clearSelection();
        openPanel({ id: "placement", title: "Plan gateways", Component, onClose: discardPlacement });
      },
    },
  ],
  map: Preview,
} satisfies Feature;
