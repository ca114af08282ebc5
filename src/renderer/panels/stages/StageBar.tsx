import { Button } from "../../ui/index.ts";
import { openStage, STAGE_NAMES, STAGES, useStage } from "./stages.ts";

export function StageBar() {
  const current = useStage();
  return (
    <nav className="stage-bar" aria-label="Stages">
      {STAGE_NAMES.map((stage) => (
        <Button
          key={stage}
          variant="quiet"
          aria-current={stage === current ? "step" : undefined}
          tip={STAGES[stage].purpose}
          onClick={() => openStage(stage)}
        >
          {STAGES[stage].label}
        </Button>
      ))}
    </nav>
  );
}
