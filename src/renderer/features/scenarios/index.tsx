import { Columns2 } from "lucide-react";
import type { Feature } from "../../feature.ts";
import { ScenarioMenu } from "./ScenarioMenu.tsx";
import "./scenarios.css";
import { openCompare } from "./open-compare.ts";

export default {
  commands: [
    {
      id: "compare",
      label: "Compare scenarios",
      hint: "Two versions of the plan side by side",
      icon: Columns2,
      stage: "design",
      order: 55,
      disabledReason: ({ project }) =>
        project.scenarios.length < 2
          ? "Duplicate this scenario first, in the menu beside the project's name."
          : null,
      run: openCompare,
    },
  ],
  topBar: [{ id: "scenario", place: "project", Component: ScenarioMenu }],
} satisfies Feature;
