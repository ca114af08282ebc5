import { RadioTower, Waypoints } from "lucide-react";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import type { Feature } from "../../feature.ts";
import { openDesign, openPlacement } from "./open-design.ts";
import { Preview } from "./Preview.tsx";

export default {
  commands: [
    {
      id: "design",
      label: "Design the network",
      hint: "The cheapest mix of gateways, flat antennas, posts and small moves",
      icon: Waypoints,
      stage: "design",
      order: 10,
      disabledReason: ({ plan }) => (nodeCount(plan) === 0 ? "Add some nodes first." : null),
      nextStep: ({ plan }) =>
        nodeCount(plan) > 0 &&
        plan.gateways.length === 0 &&
        "Let the planner choose the gateways and each node's mounting, and compare three options.",
      run: openDesign,
    },
    {
      id: "planGateways",
      label: "Plan gateways",
      hint: "The fewest gateways for the nodes as they are",
      icon: RadioTower,
      stage: "design",
      order: 20,
      disabledReason: ({ plan }) =>
        nodeCount(plan) + plan.fields.length === 0 ? "Add a field or some nodes first." : null,
      run: openPlacement,
    },
  ],
  map: Preview,
} satisfies Feature;
