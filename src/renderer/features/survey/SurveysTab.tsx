import { FileUp, Trash2 } from "lucide-react";
import { useMemo } from "react";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { logAssets } from "../../../sim/plan/project.ts";
import { shortfallDb } from "../../../sim/survey/compare.ts";
import { removeLog } from "../../../sim/survey/health/logs.ts";
import { removeSurvey, setSurveyMoisture, surveysOf, type Survey } from "../../../sim/survey/surveys.ts";
import { useProject } from "../../state/project.ts";
import { attempt, Button, IconButton, MIXED, Notice, Segmented, toast, useUnits } from "../../ui/index.ts";
import { openImport } from "../import/open-import.ts";
import {
  editMeasurements,
  MOISTURE_OPTIONS,
  useComparisons,
  useMeasurements,
  type Compared,
} from "./state.ts";

const MAX_ROWS = 200;

export function SurveysTab() {
  const measurements = useMeasurements();
  const surveys = useMemo(() => surveysOf(measurements), [measurements]);
  const { value, stale } = useComparisons();
  const rows = useMemo(() => Map.groupBy(value ?? [], ({ measurement }) => measurement.survey), [value]);
  return (
    <>
      <div className="survey-body">
        {surveys.length === 0 && (
          <p className="padded muted">
            There are no measurements yet. Record test readings at the nodes, or import a table with the
            columns node, gateway, rssi and snr, or a log from The Things Stack or ChirpStack.
          </p>
        )}
        {surveys.map((survey) => (
          <SurveyCard key={survey.name} survey={survey} rows={rows.get(survey.name) ?? []} stale={stale} />
        ))}
      </div>
      <div className="survey-actions">
        <Button icon={FileUp} onClick={() => openImport()}>
          Import measurements
        </Button>
      </div>
    </>
  );
}

function SurveyCard({ survey, rows, stale }: { survey: Survey; rows: Compared[]; stale: boolean }) {
  const units = useUnits();
  const { name, links, packets, moistures, moistureAssumed } = survey;
  async function remove() {
    await editMeasurements(`Remove ${name}`, (all) => {
      const { project } = useProject.getState().open!;
      const source = all.find((each) => each.survey === name)?.source;
      const log = logAssets(project).find(({ digest }) => digest === source);
      return log ? removeLog(project, log) : removeSurvey(all, name);
    });
    toast(`Removed ${name}. A calibration made from it stays until you apply another.`);
  }
  const weakestFirst = rows.toSorted((a, b) => shortfallDb(b) - shortfallDb(a)).slice(0, MAX_ROWS);
  return (
    <section className="section stack padded survey-card" aria-label={name}>
      <div className="row">
        <div className="grow">
          <h3>{name}</h3>
          <p className="muted">
            {counted(links, "link")} · {counted(packets, "packet")}
          </p>
        </div>
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => attempt(remove)} />
      </div>
      <div className="survey-labelled">
        <span aria-hidden>The soil was</span>
        <Segmented
          label={`The soil during ${name}`}
          value={moistures.length === 1 && !moistureAssumed ? moistures[0] : MIXED}
          options={MOISTURE_OPTIONS}
          onChange={(moisture) =>
            editMeasurements(`Set the soil of ${name}`, (all) => setSurveyMoisture(all, name, moisture))
          }
        />
      </div>
      {moistureAssumed && (
        <Notice severity="warning">Say how wet it was. Until then it counts as {moistures.at(-1)}.</Notice>
      )}
      <details>
        <summary>
          {rows.length > MAX_ROWS ? `The worst ${MAX_ROWS} measurements` : "Measurements, worst first"}
        </summary>
        <table className={`survey-links ${stale ? "stale" : ""}`}>
          <thead>
            <tr>
              <th>Link</th>
              <th>Predicted (dBm)</th>
              <th>Measured (dBm)</th>
            </tr>
          </thead>
          <tbody>
            {weakestFirst.map((row) => (
              <tr key={row.index}>
                <th scope="row">
                  {row.node ?? formatLength(row.distanceM, "distance", units)} to {row.gateway}
                </th>
                <td>{formatNumber(row.predictedDbm)}</td>
                <td>{row.measuredDbm === null ? "not heard" : formatNumber(row.measuredDbm)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </details>
    </section>
  );
}
