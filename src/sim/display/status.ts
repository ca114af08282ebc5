import type { NodeStatus } from "../link/status.ts";
import type { Plan } from "../plan/plan.ts";

export const STATUS_LABELS: Record<NodeStatus, string> = {
  reliable: "Reliable",
  marginal: "Marginal",
  failing: "Failing",
};

/** From Okabe and Ito's palette, which stays distinct with every common kind of colour blindness. */
export const STATUS_COLOURS: Record<NodeStatus, string> = {
  reliable: "#0072b2",
  marginal: "#e69f00",
  failing: "#d55e00",
};

/** "wet soil": the water content that the results hold for. */
export function conditionOf({ settings: { moisture, vwcPct } }: Plan): string {
  return vwcPct === null ? `${moisture} soil` : `soil with ${vwcPct}% water`;
}
