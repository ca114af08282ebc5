import { CalendarRange, Upload, Wrench } from "lucide-react";
import { lazy, useMemo } from "react";
import { counted } from "../../../sim/base/words.ts";
import { VERDICT_LOOKS } from "../../../sim/display/health.ts";
import { logAssets } from "../../../sim/plan/project.ts";
import { countFaulty, outcomeOf } from "../../../sim/survey/health/outcome.ts";
import { VERDICTS } from "../../../sim/survey/health/result.ts";
import type { Feature } from "../../feature.ts";
import { useChosenColouring, type NodeColouring } from "../../map/map-feature.ts";
import { openStage } from "../../panels/stages/stages.ts";
import { useResults } from "../../state/results.ts";
import { Button, Notice, Section, SeverityIcon } from "../../ui/index.ts";
import { openImport } from "../import/open-import.ts";
import { openTimeline } from "./open-timeline.ts";
import { FollowHealth, useHealth } from "./state.ts";

const Verdicts = lazy(() => import("./Verdicts.tsx"));
const NodeCheck = lazy(() => import("./NodeCheck.tsx"));

/** The map shows what was measured for as long as the Check stage is open. */
function ColourByVerdict() {
  const health = useHealth();
  const colouring = useMemo((): NodeColouring | null => {
    if (!health) return null;
    const classes = new Map(health.nodes.map(({ name, verdict }) => [name, VERDICTS.indexOf(verdict)]));
    return {
      id: "check",
      label: health.simulated ? "Simulated logs" : "Measured",
      classes: VERDICTS.map((verdict) => VERDICT_LOOKS[verdict]),
      classify: (node) => (node && classes.get(node.name)) ?? null,
    };
  }, [health]);
  useChosenColouring(colouring);
  return null;
}

/** The nodes that the result calls reliable and the logs do not. */
const useDisputedNodes = () =>
  useResults(
    ({ evaluation }) => evaluation?.problems.find(({ code }) => code === "logsDisagree")?.subjects?.names,
  );

function InInspector({ names }: { names: string[] }) {
  const health = useHealth();
  const disputed = useDisputedNodes();
  if (names.length !== 1) return null;
  const node = health?.nodes.find(({ name }) => name === names[0]);
  if (node) return <NodeCheck health={health!} node={node} />;
  return (
    disputed?.includes(names[0]) && (
      <Section title="In the logs">
        <Notice severity="warning">
          The logs show that it is not reliable, whatever is predicted below.
        </Notice>
        <Button onClick={openTimeline}>See why</Button>
      </Section>
    )
  );
}

function InSummary() {
  const count = useDisputedNodes()?.length;
  if (!count) return null;
  return (
    <Button
      size="small"
      tip="Silent, lossy or never heard in the logs. See why."
      onClick={() => openStage("check")}
    >
      <SeverityIcon severity="warning" />
      {counted(count, "reliable node loses", "reliable nodes lose")} readings
    </Button>
  );
}

export default {
  commands: [
    {
      id: "importLog",
      label: "Import a log",
      hint: "Uplinks from The Things Stack or ChirpStack, as JSON or CSV",
      icon: Upload,
      stage: "check",
      order: 10,
      nextStep: ({ project, health }) =>
        logAssets(project).length === 0
          ? "Drop in the network server's log of uplinks, to see which nodes really work."
          : health?.value &&
            outcomeOf(health.value) === "unproven" &&
            "These logs cannot show every fault. Add one of several days, with times, counters and signal levels.",
      run: () => openImport(),
    },
    {
      id: "fixNodes",
      label: "See what to fix",
      icon: Wrench,
      stage: "check",
      order: 15,
      onlyAsNextStep: true,
      nextStep: ({ health }) =>
        health?.value &&
        outcomeOf(health.value) === "failed" &&
        `${counted(countFaulty(health.value), "node does", "nodes do")} not pass. Put that right, then check again with a new log.`,
      run: openTimeline,
    },
    {
      id: "timeline",
      label: "Timeline",
      hint: "Each node by day, and predicted against measured",
      icon: CalendarRange,
      stage: "check",
      order: 20,
      remedies: ["logsDisagree"],
      run: openTimeline,
    },
  ],
  facts: [
    {
      stage: "check",
      list({ project }) {
        const logs = logAssets(project);
        if (logs.length === 0) return [{ text: "The nodes work as predicted", assumed: true }];
        return [{ text: `${counted(logs.length, "log")} from the network server` }];
      },
    },
  ],
  inspector: [
    { id: "verdicts", kind: "check", order: 10, Component: Verdicts },
    { id: "check", kind: "nodes", order: 5, Component: InInspector },
  ],
  summary: [InSummary],
  mounted: [FollowHealth],
  map: ColourByVerdict,
} satisfies Feature;
