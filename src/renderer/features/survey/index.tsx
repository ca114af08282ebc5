import { ClipboardCheck, Contrast, Crosshair, FlaskConical, Server, Smartphone } from "lucide-react";
import { lazy } from "react";
import { capitalised } from "../../../sim/base/words.ts";
import { USUAL_PILOT_NODES } from "../../../sim/design/pilot.ts";
import { isOutdated } from "../../../sim/survey/calibration/apply.ts";
import { MIN_PLACES } from "../../../sim/survey/calibration/spreads.ts";
import { isBuried } from "../../../sim/survey/ends.ts";
import type { CommandContext, Feature } from "../../feature.ts";
import { useLayout } from "../../state/layout.ts";
import { usePlan } from "../../state/project.ts";
import { select } from "../../state/selection.ts";
import { Button, SeverityIcon } from "../../ui/index.ts";
import { FollowContrast, toggleContrast } from "./contrast.ts";
import { hasTerrain, installFacts } from "./facts.ts";
import { openHandOver, openPilot, openSurvey } from "./open.ts";
import { useMeasurements } from "./state.ts";
import { useUnrecordedNode } from "./typed-signals.ts";

const SurveyLayer = lazy(() => import("./SurveyLayer.tsx"));
const SurveySection = lazy(() => import("./SurveySection.tsx"));

function OnMap() {
  return useLayout(({ panel }) => panel?.id === "survey") && <SurveyLayer />;
}

/** Outside the survey's panel, which says so itself. */
function UnrecordedInSummary() {
  const name = useUnrecordedNode();
  const isSurveying = useLayout(({ panel }) => panel?.id === "survey");
  if (!name || isSurveying) return null;
  function show() {
    select("nodes", [name!]);
    openSurvey("node");
  }
  return (
    <Button size="small" onClick={show}>
      <SeverityIcon severity="warning" />
      <span className="truncate">The RSSI of {name} is not recorded</span>
    </Button>
  );
}

function InInspector({ names }: { names: string[] }) {
  const measurements = useMeasurements();
  const node = usePlan().nodes.find(({ name }) => name === names[0]);
  const surveyed = node && (node.survey || measurements.some((each) => each.node === node.name));
  return names.length === 1 && surveyed && <SurveySection node={node} />;
}

function reasonToCalibrate({ plan, project, evaluation }: CommandContext): string | false {
  if (isOutdated(plan, hasTerrain(project)))
    return "The calibration was fitted to an older terrain model. Fit it again.";
  const tested = evaluation?.result?.nodes.filter((node) => node.tested).length ?? 0;
  return !plan.calibration && tested >= MIN_PLACES && "Fit the predictions to the readings that you have.";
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
      remedies: ["calibrationOutdated", "surveyWeaker", "surveyDisagrees"],
      stage: "install",
      order: 55,
      disabledReason: ({ plan, project }) =>
        project.measurements.length === 0 && !plan.calibration
          ? "Record or import some readings first."
          : null,
      nextStep: reasonToCalibrate,
      run: () => openSurvey("calibrate"),
    },
    {
      id: "survey",
      label: "Survey",
      hint: "Find nodes in the field, record test readings, and mark them installed",
      icon: ClipboardCheck,
      stage: "install",
      order: 40,
      nextStep: (context) =>
        !reasonToCalibrate(context) &&
        context.plan.nodes.some(({ survey }) => survey?.state !== "installed") &&
        "Test each node where it lies, and mark it installed.",
      run: () => openSurvey("node"),
    },
    {
      id: "fieldPack",
      label: "Field pack",
      hint: "The survey's forms for QField on a phone. Import it again afterwards",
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
  summary: [UnrecordedInSummary],
  alwaysMounted: [FollowContrast],
  map: OnMap,
} satisfies Feature;
