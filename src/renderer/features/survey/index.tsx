import { ClipboardCheck, Contrast, Crosshair, FlaskConical, Server, Smartphone } from "lucide-react";
import { lazy } from "react";
import { capitalised } from "../../../sim/base/words.ts";
import { USUAL_PILOT_NODES } from "../../../sim/design/pilot.ts";
import { isOutdated } from "../../../sim/survey/calibration/apply.ts";
import { MIN_PLACES } from "../../../sim/survey/calibration/spreads.ts";
import { isBuried } from "../../../sim/survey/ends.ts";
import type { Feature } from "../../feature.ts";
import { useLayout } from "../../state/layout.ts";
import { usePlan } from "../../state/project.ts";
import { FollowContrast, toggleContrast } from "./contrast.ts";
import { hasTerrain, installFacts } from "./facts.ts";
import { openHandOver, openPilot, openSurvey } from "./open.ts";
import { useMeasurements } from "./state.ts";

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
      id: "pilot",
      label: "Pilot",
      hint: "Choose the few nodes to bury and test first",
      icon: FlaskConical,
      stage: "install",
      order: 20,
      disabledReason: ({ plan }) =>
        plan.nodes.length === 0
          ? "Place a node first."
          : plan.gateways.length === 0
            ? "Place a gateway first."
            : null,
      nextStep: ({ plan, project }) =>
        project.measurements.length === 0 &&
        plan.gateways.length > 0 &&
        plan.nodes.filter(isBuried).length > USUAL_PILOT_NODES &&
        !plan.nodes.some(({ survey }) => survey?.pilot || survey?.state === "installed") &&
        "Bury a few nodes first, to learn how far the predictions are off on this site.",
      run: openPilot,
    },
    {
      id: "calibrate",
      label: "Calibrate",
      hint: "Fit the predictions to what was measured",
      icon: Crosshair,
      remedies: "calibrationOutdated",
      stage: "install",
      order: 30,
      nextStep: ({ plan, project, evaluation }) =>
        isOutdated(plan, hasTerrain(project))
          ? "The calibration was fitted to an older terrain model. Fit it again."
          : !plan.calibration &&
            (evaluation?.result?.nodes.filter(({ tested }) => tested).length ?? 0) >= MIN_PLACES &&
            "Fit the predictions to the readings that you have.",
      run: () => openSurvey("calibrate"),
    },
    {
      id: "survey",
      label: "Survey",
      hint: "Find nodes in the field, record test readings, and mark them installed",
      icon: ClipboardCheck,
      stage: "install",
      order: 40,
      nextStep: ({ plan }) =>
        plan.nodes.some(({ survey }) => survey?.state !== "installed") &&
        "Test each node where it lies, and mark it installed.",
      run: () => openSurvey("node"),
    },
    {
      id: "fieldPack",
      label: "Field pack",
      hint: "A GeoPackage with forms for QField on a phone. Import it again to bring the edits back",
      icon: Smartphone,
      stage: "install",
      order: 50,
      run: () => import("./field-pack.ts").then(({ exportFieldPack }) => exportFieldPack()),
    },
    {
      id: "handOver",
      label: "Hand over",
      hint: "Write the import files for The Things Stack or ChirpStack",
      icon: Server,
      stage: "install",
      order: 60,
      nextStep: ({ plan }) => plan.nodes.length > 0 && "Register the devices with the network server.",
      run: openHandOver,
    },
    {
      id: "highContrast",
      label: "High contrast on or off",
      icon: Contrast,
      place: "menu",
      run: toggleContrast,
    },
  ],
  facts: [{ stage: "install", list: installFacts }],
  inspector: [{ id: "survey", kind: "nodes", order: 15, Component: InInspector }],
  columns: [
    {
      id: "survey",
      title: "On site",
      widthPx: 108,
      shown: ({ nodes }) => nodes.some(({ survey }) => survey),
      value: ({ node }) =>
        capitalised(node.survey?.state ?? "planned") + (node.survey?.pilot ? ", pilot" : ""),
    },
  ],
  alwaysMounted: [FollowContrast],
  map: OnMap,
} satisfies Feature;
