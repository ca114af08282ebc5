import { Check, ChevronRight, CircleDashed } from "lucide-react";
import type { Command, InspectorSection, Stage, StageFact, StageFacts } from "../../feature.ts";
import { Button, Section, useUnits } from "../../ui/index.ts";
import { shortcutLabel } from "../../ui/shortcuts.ts";
import { Slot } from "../shell/Slot.tsx";
import { runCommand, useCommandContext, useDisabledReason } from "../shell/use-commands.ts";
import { NextStageCard, NextStepCard } from "./NextStep.tsx";
import { nextStepOf, STAGES, useStage } from "./stages.ts";
import "./stages.css";

interface StagePanelProps {
  commands: Command[];
  facts: StageFacts[];
  sections: InspectorSection[];
}

function FactList({ facts, assumed = false }: { facts: StageFact[]; assumed?: boolean }) {
  const listed = facts.filter((fact) => Boolean(fact.assumed) === assumed);
  if (assumed && listed.length === 0) return null;
  const Icon = assumed ? CircleDashed : Check;
  return (
    <section className={`stage-facts ${assumed ? "assumed" : ""}`} aria-label={assumed ? "Assumed" : "Known"}>
      <h3>{assumed ? "Assumed" : "Known"}</h3>
      {listed.length === 0 && <p className="muted">Nothing yet.</p>}
      <ul>
        {listed.map(({ text }) => (
          <li key={text}>
            <Icon aria-hidden />
            {text}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** These stages have no settings below their actions, which leaves room to say what each does. */
const EXPLAINED: Stage[] = ["propose", "install"];

function Actions({ commands }: { commands: Command[] }) {
  const explained = EXPLAINED.includes(useStage());
  const reasonOf = useDisabledReason();
  if (commands.length === 0) return null;
  return (
    <Section title="In this stage">
      <div className="stage-actions">
        {commands.map((command) => (
          <Button
            key={command.id}
            variant="quiet"
            icon={command.icon ?? ChevronRight}
            data-command={command.label}
            tip={explained ? undefined : command.hint}
            disabledReason={reasonOf(command)}
            onClick={() => runCommand(command)}
          >
            <span className="grow">
              {command.label}
              {explained && (
                <small className="muted" aria-hidden>
                  {command.hint}
                </small>
              )}
            </span>
            {command.shortcut && <kbd aria-hidden>{shortcutLabel(command.shortcut)}</kbd>}
          </Button>
        ))}
      </div>
    </Section>
  );
}

function Overview({ commands, facts }: Omit<StagePanelProps, "sections">) {
  const stage = useStage();
  const context = useCommandContext();
  const units = useUnits();
  if (!context) return null;
  const step = nextStepOf(stage, commands, context);
  const lines = facts
    .filter((each) => each.stage === stage)
    .flatMap((each) => each.list({ ...context, units }));
  return (
    <>
      {step ? <NextStepCard step={step} /> : <NextStageCard stage={stage} />}
      <div className="section stage-overview">
        <FactList facts={lines} />
        <FactList facts={lines} assumed />
      </div>
      <Actions
        commands={commands.filter(
          (each) => each.stage === stage && each !== step?.command && !each.onlyAsNextStep,
        )}
      />
    </>
  );
}

const NO_NAMES: string[] = [];

/** The side panel while nothing is selected: the stage's next step, what is known and assumed, and its settings. */
export function StagePanel({ sections, ...parts }: StagePanelProps) {
  const stage = useStage();
  const { label, purpose } = STAGES[stage];
  return (
    <aside className="side" aria-label={`${label} stage`}>
      <div className="pane-head">
        <h2 tabIndex={-1}>{label}</h2>
        <small className="muted truncate">{purpose}</small>
      </div>
      <div key={stage} className="pane-body">
        <Slot>
          <Overview {...parts} />
        </Slot>
        {sections
          .filter(({ kind }) => (kind === "plan" ? "design" : kind) === stage)
          .map(({ id, Component }) => (
            <Slot key={id}>
              <Component names={NO_NAMES} />
            </Slot>
          ))}
      </div>
    </aside>
  );
}
