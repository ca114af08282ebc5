import { counted } from "../../../sim/base/words.ts";
import type { Fix, Problem, ProblemCode } from "../../../sim/checks/problem.ts";
import type { Command } from "../../feature.ts";
import { fitBounds } from "../../map/map-feature.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select } from "../../state/selection.ts";
import { selectionBounds } from "../../state/selection-actions.ts";
import { Button, Popover, SeverityIcon, toast, useNoteUnits } from "../../ui/index.ts";
import { runCommand, useCommandContext } from "../shell/use-commands.ts";
import { firstStepOf } from "../stages/stages.ts";

const RANK = { error: 0, warning: 1, lasting: 2, step: 3, note: 4 };

/** Warnings that a sound plan may keep for good. They must not hide a new one. */
const LASTING = new Set<ProblemCode>(["reliableByTerrainGain", "noTerrain"]);

/** Problems that every new plan has. They are shown as steps to take. */
const STEPS_TO_TAKE = new Set<ProblemCode>(["noGateway", "noNode"]);
const severityOf = ({ code, severity }: Problem) => (STEPS_TO_TAKE.has(code) ? "note" : severity);

/** `brief` is for the strip, which has no room for the fix's label. */
function FixButton({ fix: { label, changes }, brief }: { fix: Fix; brief?: boolean }) {
  // A fix that was worked out for an earlier plan could undo the edits since.
  const waiting = useResults((state) => state.stale) && "Wait for the results to catch up.";
  async function apply() {
    await edit(label, changes);
    if (brief) toast(`Done: ${label}`);
  }
  return (
    <Button
      size="small"
      tip={brief ? label : undefined}
      aria-label={brief ? `Fix: ${label}` : undefined}
      disabledReason={waiting}
      onClick={apply}
    >
      {brief ? "Fix" : label}
    </Button>
  );
}

function ProblemRow({
  problem,
  commands,
  onShown,
}: {
  problem: Problem;
  commands: Command[];
  onShown(): void;
}) {
  const { message, subjects, fixes } = problem;
  const plan = usePlan();
  const inUnits = useNoteUnits();

  function show({ list, names }: NonNullable<Problem["subjects"]>) {
    const present = new Set(plan[list].map((item) => item.name));
    select(
      list,
      names.filter((name) => present.has(name)),
    );
    fitBounds(selectionBounds(plan, { list, names }));
    onShown();
  }

  return (
    <li>
      <SeverityIcon severity={severityOf(problem)} />
      <div className="stack grow">
        <p>{inUnits(message)}</p>
        <div className="row wrap">
          {fixes.map((fix) => (
            <FixButton key={fix.label} fix={fix} />
          ))}
          {commands
            .filter(({ remedies }) => remedies?.includes(problem.code))
            .map((command) => (
              <Button
                key={command.id}
                size="small"
                onClick={() => {
                  onShown();
                  return runCommand(command);
                }}
              >
                {command.label}
              </Button>
            ))}
          {subjects && subjects.names.length > 0 && (
            <Button size="small" variant="quiet" onClick={() => show(subjects)}>
              Show {subjects.names.length === 1 ? "it" : "them"}
            </Button>
          )}
        </div>
      </div>
    </li>
  );
}

/** The worst problem in a line, which opens the list of all of them with their fixes. */
export function Problems({ problems, commands }: { problems: Problem[]; commands: Command[] }) {
  const step = firstStepOf(commands, useCommandContext());
  const inUnits = useNoteUnits();
  if (problems.length === 0) return null;
  const rankOf = ({ code, severity }: Problem) =>
    RANK[
      STEPS_TO_TAKE.has(code) ? "step" : severity === "warning" && LASTING.has(code) ? "lasting" : severity
    ];
  const ranked = problems.toSorted((a, b) => rankOf(a) - rankOf(b));
  const [worst] = ranked;
  const toDo = STEPS_TO_TAKE.has(worst.code);
  return (
    <>
      <Popover
        label="Problems"
        className="problems"
        trigger={(props) => (
          <Button {...props} size="small" variant="quiet" className="problems-button">
            <SeverityIcon severity={severityOf(worst)} />
            <strong>
              {toDo
                ? "To do"
                : counted(
                    ranked.filter(({ code }) => !STEPS_TO_TAKE.has(code)).length,
                    worst.severity === "note" ? "note" : "problem",
                  )}
            </strong>
            <span className="truncate muted">{toDo && step ? step.reason : inUnits(worst.message)}</span>
          </Button>
        )}
      >
        {(close) => (
          <ul>
            {ranked.map((problem) => (
              <ProblemRow
                key={problem.code + problem.message}
                problem={problem}
                commands={commands}
                onShown={close}
              />
            ))}
          </ul>
        )}
      </Popover>
      {worst.fixes.length > 0 && <FixButton fix={worst.fixes[0]} brief />}
    </>
  );
}
