import { ClipboardCheck, Contrast } from "lucide-react";
import { lazy } from "react";
import { capitalised } from "../../../sim/base/words.ts";
import type { Feature } from "../../feature.ts";
import { openPanel, useLayout } from "../../state/layout.ts";
import { usePlan } from "../../state/project.ts";
import { FollowContrast, toggleContrast } from "./contrast.ts";
import { forgetPastedPosition } from "./position.ts";
import { useMeasurements } from "./state.ts";

const Panel = lazy(() => import("./SurveyPanel.tsx"));
const SurveyLayer = lazy(() => import("./SurveyLayer.tsx"));
const SurveySection = lazy(() => import("./SurveySection.tsx"));

function OnMap() {
  return useLayout(({ panel }) => panel?.id === "survey") && <SurveyLayer />;
}

function InInspector({ names }: { names: string[] }) {
  const measurements = useMeasurements();
  const node = usePlan().nodes.find(({ name }) => name === names[0]);
  const surveyed = node && (node.survey || measurements.some((each) => each.node === node.name));
  return names.length === 1 && surveyed && <SurveySection node={node} />;
}

export default {
  commands: [
    {
      id: "survey",
      label: "Survey",
      hint: "Find nodes in the field, record test readings, and calibrate",
      icon: ClipboardCheck,
      place: "bar",
      order: 40,
      run: () =>
        openPanel({
          id: "survey",
          title: "Survey",
          Component: Panel,
          widthPx: 440,
          onClose: forgetPastedPosition,
        }),
    },
    {
      id: "highContrast",
      label: "High contrast on or off",
      icon: Contrast,
      place: "menu",
      run: toggleContrast,
    },
  ],
  inspector: [{ id: "survey", kind: "nodes", order: 15, Component: InInspector }],
  columns: [
    {
      id: "survey",
      title: "On site",
      widthPx: 84,
      shown: ({ nodes }) => nodes.some(({ survey }) => survey),
      value: ({ node }) => capitalised(node.survey?.state ?? "planned"),
    },
  ],
  alwaysMounted: [FollowContrast],
  map: OnMap,
} satisfies Feature;
