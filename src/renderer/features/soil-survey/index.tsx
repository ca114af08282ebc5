import { Layers } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../../feature.ts";
import { openPanel } from "../../state/layout.ts";

const PANEL = {
  id: "soil-survey",
  title: "Public soil surveys",
  Component: lazy(() => import("./SoilSurveyPanel.tsx")),
};

export default {
  commands: [
    {
      id: PANEL.id,
      label: "Get public soils",
      hint: "Soil zones from Web Soil Survey or SoilGrids",
      icon: Layers,
      stage: "site",
      run: () => openPanel(PANEL),
    },
  ],
} satisfies Feature;
