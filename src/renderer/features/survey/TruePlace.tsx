import { useState, type ReactNode } from "react";
import { formatLength } from "../../../sim/base/units.ts";
import type { Gateway, PlanNode, Measurement } from "../../../sim/plan/plan.ts";
import { doubtAbout, recordPlace, type TrueMast, type TruePlace } from "../../../sim/survey/record.ts";
import { reviseMeasurements } from "../../../sim/survey/surveys.ts";
import { useProject } from "../../state/project.ts";
import { Button, Dialog, toast, useUnits } from "../../ui/index.ts";
import { editMeasurements } from "./state.ts";

interface Question {
  title: string;
  text: string;
  yes: string;
  act(): unknown;
}

/** Records a true position or depth. If earlier readings take it too, it says so and offers to leave them. */
async function store(item: PlanNode | Gateway, values: TruePlace | TrueMast) {
  const { name } = item;
  let [before, corrected] = [[] as Measurement[], false];
  await editMeasurements(`Record the true place of ${name}`, (all, plan) => {
    const changes = plan["depthM" in item ? "nodes" : "gateways"].flatMap((now) =>
      now.name === name ? recordPlace(plan, all, now, values) : [],
    );
    [before, corrected] = [all, changes.length > 1];
    return changes;
  });
  if (!corrected) return;
  const after = useProject.getState().open!.project.measurements;
  const earlier = new Map(after.map((each, index) => [each, before[index]]));
  const run = () =>
    editMeasurements(`Keep the readings of ${name} as they were`, (all) =>
      reviseMeasurements(all, (each) => earlier.get(each) ?? each),
    );
  toast(`The readings of ${name} now count as taken there.`, {
    action: { label: "It was moved since", run },
  });
}

/** `record` stores a true position or depth at once if it is near the plan's, and otherwise asks in `dialog`. */
export function useTruePlace() {
  const units = useUnits();
  const [question, setQuestion] = useState<Question | null>(null);
  const close = () => setQuestion(null);

  function record(item: PlanNode | Gateway, place: TruePlace | TrueMast): unknown {
    const act = () => store(item, place);
    const doubt = doubtAbout(item, place);
    if (!doubt) return act();
    if ("movedM" in doubt) {
      const text = `That is ${formatLength(doubt.movedM, "distance", units)} from where the plan has ${item.name}. Check the position, and that this is the right one.`;
      return setQuestion({ title: "Move it that far?", text, yes: "Move it", act });
    }
    const [depth, planned] = [doubt.depthM, (item as PlanNode).depthM].map((m) =>
      formatLength(m, "depth", units),
    );
    const text = `That puts ${item.name} ${depth} down, where the plan has ${planned}. Check the unit.`;
    return setQuestion({ title: "Is it that deep?", text, yes: "It is that deep", act });
  }

  const dialog: ReactNode = question && (
    <Dialog
      title={question.title}
      onClose={close}
      footer={
        <>
          <Button onClick={close}>Leave it</Button>
          <Button variant="primary" onClick={() => (close(), question.act())}>
            {question.yes}
          </Button>
        </>
      }
    >
      {question.text}
    </Dialog>
  );
  return { record, dialog };
}
