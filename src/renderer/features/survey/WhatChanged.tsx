import { formatWorking } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { unmeasuredWorking } from "../../../sim/design/pilot.ts";
import { noteOnNodes } from "../../../sim/survey/record.ts";
import { edit, usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Button } from "../../ui/index.ts";
import { openDesign } from "../placement/open-design.ts";

/** What the readings and the calibration have done to the forecast, with the way back to the design. */
export function WhatChanged() {
  const plan = usePlan();
  const { evaluation, stale } = useResults();
  const result = evaluation?.result;
  if (!result) return null;
  const { extraLossDb, siteDb } = plan.settings;
  const count = result.nodes.length;
  const tested = plan.nodes.filter(({ survey }) => survey?.state === "tested");
  const markInstalled = () =>
    edit(`Mark ${counted(tested.length, "node")} as installed`, [
      noteOnNodes(tested, { state: "installed" }),
    ]);
  return (
    <div className={`stack survey-changed ${stale ? "stale" : ""}`}>
      <p>
        {plan.calibration &&
          `Links here are ${formatNumber(Math.abs(extraLossDb), 1)} dB ${extraLossDb < 0 ? "stronger" : "weaker"} than the model says, give or take ${formatNumber(siteDb, 1)}. `}
        <b>Expect {formatWorking(result.working, count)}.</b> Before the readings it was{" "}
        {formatWorking(unmeasuredWorking(plan, result), count)}.
      </p>
      <div className="row">
        <Button onClick={() => openDesign()}>Design again</Button>
        <span className="grow muted">What is marked as installed stays in place.</span>
      </div>
      {tested.length > 0 && (
        <Button onClick={markInstalled}>Mark the {counted(tested.length, "tested node")} as installed</Button>
      )}
    </div>
  );
}
