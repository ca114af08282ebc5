import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Command } from "../../feature.ts";
import { usePreference } from "../../state/preferences.ts";
import type { Stage } from "../../state/layout.ts";
import { Button } from "../../ui/index.ts";
import { runCommand, useCommandContext } from "../shell/use-commands.ts";
import { firstStepOf, openStage, STAGE_NAMES, STAGES, type NextStep } from "./stages.ts";

function Card({ reason, children }: { reason: string; children: ReactNode }) {
  return (
    <section className="next-step" aria-label="Next step">
      <p>
        <strong>Next.</strong> {reason}
      </p>
      {children}
    </section>
  );
}

export function NextStepCard({ step: { reason, command } }: { step: NextStep }) {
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
    </Card>
  );
}

/** The next step of a stage that has none of its own left. */
export function NextStageCard({ stage }: { stage: Stage }) {
  const next = STAGE_NAMES[STAGE_NAMES.indexOf(stage) + 1];
  if (!next) return null;
  return (
    <Card reason={`${STAGES[next].purpose}.`}>
      <Button variant="primary" icon={ArrowRight} onClick={() => openStage(next)}>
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
