import { useState, type ReactNode } from "react";
import { formatLength } from "../../../sim/base/units.ts";
import type { Gateway, PlanNode } from "../../../sim/plan/plan.ts";
import { doubtAbout, type TruePlace } from "../../../sim/survey/record.ts";
import { Button, Dialog, useUnits } from "../../ui/index.ts";

interface Question {
  title: string;
  text: string;
  yes: string;
  act(): unknown;
}

/** `confirm` records a true position or depth at once if it is near the plan's, and otherwise asks in `dialog`. */
export function useDoubt() {
  const units = useUnits();
  const [question, setQuestion] = useState<Question | null>(null);
  const close = () => setQuestion(null);

  function confirm(item: PlanNode | Gateway, place: TruePlace, act: () => unknown): unknown {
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
  return { confirm, dialog };
}
