import { useEffect, useRef } from "react";
import { appliedInWords } from "../../../sim/design/placement/words.ts";
import { closePanel } from "../../state/layout.ts";
import { edit } from "../../state/project.ts";
import { Button, Notice, Progress, toast, useUnits } from "../../ui/index.ts";
import { Comparison } from "./Comparison.tsx";
import { Options } from "./Options.tsx";
import { Outcome } from "./Outcome.tsx";
import { cancelPlacement, findPlacement, useFound, useIsDesign, usePlacement } from "./state.ts";

export function PlacementPanel() {
  const { options, placement, stale } = useFound();
  const title = options.find(({ design }) => design === placement)?.title ?? "";
  const found = usePlacement((state) => state.found);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => void (found && body.current?.scrollTo({ top: 0 })), [found]);
  return (
    <div className="placement">
      <div className="placement-body" ref={body}>
        {options.length > 1 && <Comparison options={options} stale={stale} />}
        {placement && <Outcome title={title} placement={placement} stale={stale} />}
        <Options />
      </div>
      <Actions title={title} />
    </div>
  );
}

function Actions({ title }: { title: string }) {
  const units = useUnits();
  const isDesign = useIsDesign();
  const { placement, stale } = useFound();
  const { work, error } = usePlacement();
  const [first, again] = isDesign
    ? ["Find the options", "Design again"]
    : ["Find the best places", "Plan again"];

  async function apply() {
    await edit(isDesign ? `Design: ${title}` : "Plan gateways", placement!.changes);
    closePanel();
    toast(`${appliedInWords(placement!)}.`);
  }

  const busy = work && "Planning is under way.";
  const outdated = stale && `The plan or the choices have changed. ${again} first.`;
  const nothing = placement?.changes.length === 0 && "This changes nothing in the plan.";
  return (
    <div className="placement-actions stack">
      {error && <Notice severity="error">{error}</Notice>}
      {work && <Progress label={work.text} fraction={work.fraction} onCancel={cancelPlacement} />}
      <div className="row">
        <Button
          variant={placement && !stale ? "default" : "primary"}
          disabledReason={busy}
          onClick={() => void findPlacement(units)}
        >
          {placement ? again : first}
        </Button>
        {placement && (
          <Button
            variant={stale ? "default" : "primary"}
            disabledReason={busy || outdated || nothing}
            onClick={apply}
          >
            {isDesign ? `Apply “${title}”` : "Apply"}
          </Button>
        )}
      </div>
    </div>
  );
}
