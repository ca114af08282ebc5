import type { ComponentType } from "react";
import { create } from "zustand";

/** Content that the window frames with a title and a close button. `Component` may be lazy. */
export interface Pane {
  id: string;
  title: string;
  Component: ComponentType;
  /** Runs however it closes: by its button, by another pane, or with the project. */
  onClose?(): void;
}

/** Takes the inspector's place, while the map stays usable. */
export interface SidePanel extends Pane {
  /** The inspector's is 340. */
  widthPx?: number;
}

/** The six stages of a job. Each has a side panel: what is known, what is assumed, and the next step. */
export type Stage = "site" | "sensors" | "design" | "propose" | "install" | "check";

interface Layout {
  stage: Stage;
  panel: SidePanel | null;
  /** Covers the map, the inspector and the table. */
  view: Pane | null;
}

export const useLayout = create<Layout>(() => ({ stage: "site", panel: null, view: null }));

function replace(slot: "panel" | "view", pane: Pane | null): void {
  const before = useLayout.getState()[slot];
  useLayout.setState({ [slot]: pane });
  if (before && before.id !== pane?.id) before.onClose?.();
}

export function openPanel(panel: SidePanel): void {
  closeView();
  replace("panel", panel);
}

export const closePanel = () => replace("panel", null);
export const openView = (view: Pane) => replace("view", view);
export const closeView = () => replace("view", null);
