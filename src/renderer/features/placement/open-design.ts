import { lazy } from "react";
import { openPanel } from "../../state/layout.ts";
import { clearSelection } from "../../state/selection.ts";
import { DESIGN_PANEL, discardPlacement } from "./state.ts";

const Component = lazy(async () => ({ default: (await import("./PlacementPanel.tsx")).PlacementPanel }));

function open(id: string, title: string, widthPx?: number): void {
  // A selection is drawn in the proposal's colour, and would be taken for part of it.
  clearSelection();
  openPanel({ id, title, widthPx, Component, onClose: discardPlacement });
}

/** Opens the panel that chooses gateways and mountings together. What is installed stays in place. */
export const openDesign = () => open(DESIGN_PANEL, "Design the network", 400);

/** Opens the panel that plans gateways for the nodes as they are. */
export const openPlacement = () => open("placement", "Plan gateways");
