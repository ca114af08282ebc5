import { ArrowLeft, ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import type { Command } from "../../feature.ts";
import type { Stage } from "../../state/layout.ts";
import { usePreference } from "../../state/preferences.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Button, useNoteUnits } from "../../ui/index.ts";
import { runCommand, useCommandContext } from "../shell/use-commands.ts";
import { firstStepOf, openStage, STAGE_NAMES, STAGES, type NextStep } from "./stages.ts";

function Card({ reason, children }: { reason: string; children: ReactNode }) {
  return (
    <section className="next-step" aria-label="Next step">
      <p>
        <strong>Next.</strong> {reason}
      </p>
      <div className="row wrap">{children}</div>
    </section>
  );
}

const stageAfter = (stage: Stage): Stage | undefined => STAGE_NAMES[STAGE_NAMES.indexOf(stage) + 1];

export function NextStepCard({ step: { reason, command } }: { step: NextStep }) {
  const next = command.optional && stageAfter(command.stage!);
  return (
    <Card reason={reason}>
      <Button
        variant="primary"
        icon={command.icon}
        data-command={command.label}
        onClick={() => runCommand(command)}
      >
        {command.label}
      </Button>
      {next && (
        <Button variant="quiet" onClick={() => openStage(next)}>
          Go on to {STAGES[next].label}
        </Button>
      )}
    </Card>
  );
}

/** The next step of a stage that has none of its own left. Design leads on only once its results are in. */
export function NextStageCard({ stage }: { stage: Stage }) {
  const plan = usePlan();
  const { evaluation, stale } = useResults();
  const inUnits = useNoteUnits();
  const next = stageAfter(stage);
  if (!next) return null;
  if (stage !== "site" && stage !== "sensors" && nodeCount(plan) === 0)
    return (
      <Card reason={STAGES.sensors.task}>
        <Button variant="primary" icon={ArrowLeft} onClick={() => openStage("sensors")}>
          Go back to Sensors
        </Button>
      </Card>
    );
  const blocker = evaluation?.problems.find(({ severity }) => severity === "error")?.message;
  const whyNot = stage === "design" && (stale || !evaluation ? "Wait for the results." : blocker);
  return (
    <Card reason={whyNot ? inUnits(whyNot) : STAGES[next].task}>
      <Button variant="primary" icon={ArrowRight} disabledReason={whyNot} onClick={() => openStage(next)}>
        Go on to {STAGES[next].label}
      </Button>
    </Card>
  );
}

/** Keeps the next step in sight under a selection, until the plan has nodes and a gateway. */
export function FirstStep({ commands }: { commands: Command[] }) {
  const step = firstStepOf(commands, useCommandContext());
  return usePreference("firstSteps", true) && step && <NextStepCard step={step} />;
}
