import { counted } from "../../../sim/base/words.ts";
import { closePanel } from "../../state/layout.ts";
import { edit } from "../../state/project.ts";
import { attempt, Button, Notice, Progress, toast } from "../../ui/index.ts";
import { Options } from "./Options.tsx";
import { Outcome } from "./Outcome.tsx";
import { cancelPlacement, findPlacement, useFound, usePlacement } from "./state.ts";

export function PlacementPanel() {
  const { placement, stale } = useFound();
  return (
    <div className="placement">
      <div className="placement-body">
        {placement && <Outcome placement={placement} stale={stale} />}
        <Options />
      </div>
      <Actions />
    </div>
  );
}

function Actions() {
  const { placement, stale } = useFound();
  const { work, error } = usePlacement();

  async function apply() {
    const { changes, gateways } = placement!;
    await edit("Plan gateways", changes);
    closePanel();
    toast(`Added ${counted(gateways.length, "gateway")}.`);
  }

  const nothing = placement?.gateways.length === 0 && "This plan has no new gateway.";
  const outdated = stale && "The plan or the options have changed. Plan again first.";
  return (
    <div className="placement-actions stack">
      {error && <Notice severity="error">{error}</Notice>}
      {work && <Progress label={work.text} fraction={work.fraction} onCancel={cancelPlacement} />}
      <div className="row">
        <Button
          variant={placement && !stale ? "default" : "primary"}
          disabledReason={work && "Planning is under way."}
          onClick={findPlacement}
        >
          {placement ? "Plan again" : "Find the best places"}
        </Button>
        {placement && (
          <Button
            variant={stale ? "default" : "primary"}
            disabledReason={(work && "Planning is under way.") || outdated || nothing}
            onClick={() => attempt(apply)}
          >
            Apply
          </Button>
        )}
      </div>
    </div>
  );
}
