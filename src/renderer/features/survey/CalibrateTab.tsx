import { useState } from "react";
import { localTime } from "../../../sim/base/local-time.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import {
  CALIBRATE_LABEL,
  calibrationChanges,
  isApplied,
  isOutdated,
  suspectGainDb,
} from "../../../sim/survey/calibration/apply.ts";
import type { CalibrationResult } from "../../../sim/survey/calibration/result.ts";
import { useComputed } from "../../state/computed.ts";
import { edit, usePlan, useProject } from "../../state/project.ts";
import { Button, Dialog, Fact, Facts, Notice, Progress, toast } from "../../ui/index.ts";
import { FitPlot } from "./FitPlot.tsx";
import { WhatChanged } from "./WhatChanged.tsx";
import { hasTerrain } from "./facts.ts";
import { api, useMeasurements } from "./state.ts";

const inDb = (db: number) => `${formatNumber(db, 1, true)} dB`;
const fromTo = (before: number, after: number) =>
  inDb(before) === inDb(after) ? inDb(after) : `${formatNumber(before, 1, true)} → ${inDb(after)}`;
const describeShift = (lossDb: number) => `${inDb(Math.abs(lossDb))} ${lossDb < 0 ? "stronger" : "weaker"}`;

export function CalibrateTab() {
  const plan = usePlan();
  const hasMeasurements = useMeasurements().length > 0;
  const { value, stale, running, progress, error, cancel, retry } = useComputed(
    hasMeasurements ? (options) => api.calibrate({}, options) : null,
  );
  const result = error ? null : value;
  const { calibration } = plan;
  const outdated = useProject(({ open }) => open !== null && isOutdated(plan, hasTerrain(open.project)));
  const [asking, setAsking] = useState(false);
  const gainDb = result && suspectGainDb(plan, result);

  async function apply(fit: CalibrationResult) {
    setAsking(false);
    await edit(CALIBRATE_LABEL, (now) => calibrationChanges(now, fit, localTime(new Date()).slice(0, 10)));
    toast("Calibrated. All results now use the fit.");
  }

  const whyNot = !result
    ? "There is no fit to apply."
    : stale
      ? "Wait for the fit to catch up."
      : isApplied(plan, result) && "The plan already has this fit.";
  return (
    <>
      <div
        className="survey-body stack padded"
        role="group"
        aria-label="The fit"
        tabIndex={0}
        aria-busy={running}
      >
        {!hasMeasurements && (
          <p className="muted">
            Calibration fits the predictions to what you measured. Record or import a pilot of six nodes, or
            better ten, near and far.
          </p>
        )}
        {outdated && (
          <Notice severity="warning">
            The stored calibration was fitted to an older terrain model.{" "}
            {hasMeasurements
              ? "Apply this fit to replace it."
              : "Import its measurements again to replace it."}
          </Notice>
        )}
        {result && !stale && isApplied(plan, result) && <WhatChanged />}
        {result && !stale && !isApplied(plan, result) && (
          <p>
            The readings are <b>{describeShift(result.extraLossDb - plan.settings.extraLossDb)}</b> than the
            plan predicts. Apply the fit, and every result follows them.
          </p>
        )}
        {error && <Notice severity="error">{error}</Notice>}
        {result && <Outcome result={result} stale={stale} />}
      </div>
      <div className="survey-actions">
        <div className="grow muted">
          {running ? (
            <div className="delayed">
              <Progress label="Fitting" fraction={progress} onCancel={cancel} />
            </div>
          ) : calibration ? (
            `Calibrated on ${calibration.date}, from ${counted(calibration.links, "link")}`
          ) : (
            "Not calibrated yet"
          )}
        </div>
        {hasMeasurements && !running && !error && (stale || !result) && <Button onClick={retry}>Fit</Button>}
        <Button
          variant="primary"
          disabledReason={whyNot}
          onClick={() => (gainDb ? setAsking(true) : apply(result!))}
        >
          Apply
        </Button>
      </div>
      {asking && result && gainDb && (
        <Dialog
          title="Make every link that much better?"
          onClose={() => setAsking(false)}
          footer={
            <>
              <Button onClick={() => setAsking(false)}>Leave it</Button>
              <Button variant="primary" disabledReason={whyNot} onClick={() => apply(result)}>
                Yes, apply it
              </Button>
            </>
          }
        >
          This fit makes every link at least {formatNumber(Math.floor(gainDb))} dB better. That more often
          comes from a survey in drier soil, with an open hole or at a higher power than stated, than from the
          site. A node that is buried on its word is costly to move.
        </Dialog>
      )}
    </>
  );
}

function Outcome({ result, stale }: { result: CalibrationResult; stale: boolean }) {
  const { settings } = usePlan();
  const { extraLossDb, siteDb, placeDb, fadingDb, soils, before, after, links, warnings, points } = result;
  const notices = (wanted: "warning" | "note") =>
    warnings
      .filter(({ severity }) => severity === wanted)
      .map(({ message }) => (
        <Notice key={message} severity={wanted}>
          {message}
        </Notice>
      ));
  return (
    <div className={`stack survey-fit ${stale ? "stale" : ""}`}>
      <Facts>
        <Fact label="Extra loss" term="extraLoss">
          <b>{fromTo(settings.extraLossDb, extraLossDb)}</b>
        </Fact>
        {soils.map((soil) => (
          <Fact key={soil.name} label={`In ${soil.name}`}>
            {soil.extraLossDb > 0 && "+"}
            {inDb(soil.extraLossDb)}
          </Fact>
        ))}
        <Fact label="Uncertainty of the site">
          <b>{fromTo(settings.siteDb, siteDb)}</b>
        </Fact>
        <Fact label="Scatter between places">
          <b>{fromTo(settings.placeDb, placeDb)}</b>
        </Fact>
        <Fact label="Fading between packets" term="fading">
          <b>{fromTo(settings.fadingDb, fadingDb)}</b>
        </Fact>
        <Fact label="Error now">{inDb(before.rmseDb)}</Fact>
        <Fact label="Error after, on links left out">{inDb(after.rmseDb)}</Fact>
        <Fact label="Links">{formatNumber(links)}</Fact>
      </Facts>
      {notices("warning")}
      <FitPlot points={points} />
      {notices("note")}
    </div>
  );
}
