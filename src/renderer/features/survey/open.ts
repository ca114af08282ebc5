import { lazy } from "react";
import { openPanel } from "../../state/layout.ts";
import { forgetPastedPosition } from "./position.ts";
import { useSurveyTab, type SurveyTab } from "./state.ts";

const SurveyPanel = lazy(() => import("./SurveyPanel.tsx"));
const PilotPanel = lazy(() => import("./PilotPanel.tsx"));
const HandOverPanel = lazy(() => import("./HandOverPanel.tsx"));

export function openSurvey(tab?: SurveyTab): void {
  if (tab) useSurveyTab.setState({ tab });
  openPanel({
    id: "survey",
    title: "Survey",
    Component: SurveyPanel,
    widthPx: 440,
    onClose: forgetPastedPosition,
  });
}

export const openPilot = () =>
  openPanel({ id: "pilot", title: "Pilot", Component: PilotPanel, widthPx: 440 });

export const openHandOver = () =>
  openPanel({ id: "handOver", title: "Hand over", Component: HandOverPanel, widthPx: 440 });
