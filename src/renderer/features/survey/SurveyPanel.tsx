import { Contrast } from "lucide-react";
import type { ComponentType } from "react";
import { attempt, IconButton, Segmented } from "../../ui/index.ts";
import { CalibrateTab } from "./CalibrateTab.tsx";
import { GatewayTab } from "./GatewayTab.tsx";
import { toggleContrast, useHighContrast } from "./contrast.ts";
import { NodeTab } from "./NodeTab.tsx";
import "./survey.css";
import { SurveysTab } from "./SurveysTab.tsx";
import { useSurveyTab, type SurveyTab } from "./state.ts";

const TABS: { value: SurveyTab; label: string; Component: ComponentType }[] = [
  { value: "node", label: "Node", Component: NodeTab },
  { value: "gateway", label: "Gateway", Component: GatewayTab },
  { value: "surveys", label: "Surveys", Component: SurveysTab },
  { value: "calibrate", label: "Calibrate", Component: CalibrateTab },
];

export default function SurveyPanel() {
  const { tab } = useSurveyTab();
  const highContrast = useHighContrast();
  const { Component } = TABS.find(({ value }) => value === tab)!;
  return (
    <div className="survey large-targets">
      <div className="survey-bar">
        <Segmented
          label="Part of the survey"
          value={tab}
          options={TABS}
          onChange={(next) => useSurveyTab.setState({ tab: next })}
        />
        <IconButton
          icon={Contrast}
          label="High contrast"
          variant="default"
          pressed={highContrast}
          onClick={() => attempt(toggleContrast)}
        />
      </div>
      <Component />
    </div>
  );
}
