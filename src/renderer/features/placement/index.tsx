import { RadioTower, Waypoints } from "lucide-react";
import { counted } from "../../../sim/base/words.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import type { CommandContext, Feature } from "../../feature.ts";
import { openDesign, openPlacement } from "./open-design.ts";
import { Preview } from "./Preview.tsx";

function reasonToDesign({ plan, evaluation }: CommandContext): string | false {
  if (nodeCount(plan) === 0) return false;
  if (plan.gateways.length === 0)
    return "Let the planner choose the gateways and each node's mounting, and compare three options.";
  const nodes = evaluation?.result?.nodes ?? [];
  const weak = nodes.filter(({ status, tested }) => status !== "reliable" || tested === "notHeard").length;
  return (
    weak > 0 &&
    `${counted(weak, "node is", "nodes are")} not reliable. Let the planner find the cheapest cure.`
  );
}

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
      nextStep: reasonToDesign,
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
