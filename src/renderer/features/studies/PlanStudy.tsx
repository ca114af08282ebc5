import { Download } from "lucide-react";
import { useMemo } from "react";
import { formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { missingProblems } from "../../../sim/checks/setup.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import { inFormWords } from "../../../sim/studies/form-words.ts";
import type { Sweep } from "../../../sim/studies/sweep.ts";
import { checkChartable, conditionsOf, sweepChart, axisWords } from "../../../sim/studies/sweep-chart.ts";
import { choicesAt } from "../../../sim/studies/variation.ts";
import { useComputed } from "../../state/computed.ts";
import { usePlan } from "../../state/project.ts";
import { attempt, Button, Notice, Progress, Section, useUnits } from "../../ui/index.ts";
import { ChartView, saveChart } from "./ChartView.tsx";
import { api, saveText, useStudy, variationOf } from "./state.ts";
import { StudyForm } from "./StudyForm.tsx";

const MAX_ROWS = 500;

function ValuesTable({ sweep: { variations, rows } }: { sweep: Sweep }) {
  const units = useUnits();
  const words = variations.map((variation) => axisWords(variation, units));
  const headings = [
    ...words.map(({ heading }) => heading),
    "DER",
    "Delivered",
    "Reliable nodes",
    "Lowest margin (dB)",
  ];
  const cellsOf = (row: Sweep["rows"][number], index: number) => [
    ...choicesAt(variations, index).map((choice, i) => words[i].texts[choice]),
    formatDer(row.der),
    formatDer(row.delivered),
    `${formatNumber(row.reliable)} of ${formatNumber(row.nodes)}`,
    formatMargin(row.lowestMarginDb),
  ];
  return (
    <>
      <table className="data-table">
        <thead>
          <tr>
            {headings.map((heading, i) => (
              <th key={i} className="numeric">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MAX_ROWS).map((row, index) => (
            <tr key={index}>
              {cellsOf(row, index).map((cell, i) => (
                <td key={i} className="numeric">
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MAX_ROWS && <p className="muted">The CSV has all {counted(rows.length, "row")}.</p>}
    </>
  );
}

/** Follows the form and the plan by itself. */
export function PlanStudy() {
  const plan = usePlan();
  const units = useUnits();
  const { axisKey, linesKey, typed, runs, measure } = useStudy();
  const asked = [axisKey, linesKey]
    .filter((key) => key !== null)
    .map((key) => variationOf(typed, key, units));
  const variations = asked.filter((variation) => variation !== null);
  const waiting =
    missingProblems(plan)[0]?.message ??
    (variations.length < asked.length ? "Type the key to vary, and its values." : null);

  const study = useComputed(
    waiting
      ? null
      : async (options) => {
          checkChartable(variations);
          const answer = await api.sweep({ variations, runs: runs ?? undefined }, options);
          return { ...answer, about: conditionsOf(plan, variations) };
        },
    [JSON.stringify(variations), runs],
  );
  const { value, stale, running, error } = study;
  const chart = useMemo(
    () => value && sweepChart(value.sweep, { about: value.about, measure, units }),
    [value, measure, units],
  );
  const stopped = !waiting && !running && !error && (stale || !value);
  const unsaveable = (!chart || stale) && "There is no finished study to save yet.";
  const fileName = `${plan.name} study`;

  return (
    <>
      <StudyForm />
      <div className="study-result" data-stale={stale || !value}>
        <div className="study-bar row">
          <div className="grow">
            {running && (
              <div className="delayed">
                <Progress
                  label={study.progressText ?? "Starting"}
                  fraction={study.progress}
                  onCancel={study.cancel}
                />
              </div>
            )}
            {stopped && (
              <div className="row">
                <span className="muted">The study was cancelled.</span>
                <Button size="small" onClick={study.retry}>
                  Run again
                </Button>
              </div>
            )}
          </div>
          <Button
            icon={Download}
            disabledReason={unsaveable}
            onClick={() => attempt(() => saveText(fileName, "csv", value!.csv))}
          >
            Save CSV
          </Button>
          <Button
            icon={Download}
            disabledReason={unsaveable}
            onClick={() => attempt(() => saveChart(chart!, fileName))}
          >
            Save SVG
          </Button>
        </div>
        {waiting && <Notice>{waiting}</Notice>}
        {error && (
          <Notice severity="error">
            {inFormWords(
              error,
              variations.map(({ key }) => key),
              units,
            )}
          </Notice>
        )}
        {value && chart && (
          <div className={`stack ${stale ? "stale" : ""}`}>
            <ChartView chart={chart} />
            {measure === "der" && (
              <p className="study-caption muted">
                This is the DER of all nodes together, so some may fail where the line is above{" "}
                {DER_THRESHOLD}. To count those that work, show Reliable nodes.
              </p>
            )}
            {value.sweep.remarks.map(({ code, severity, message }) => (
              <Notice key={code} severity={severity}>
                {message}
              </Notice>
            ))}
            <Section title="The numbers" collapsed>
              <ValuesTable sweep={value.sweep} />
            </Section>
          </div>
        )}
      </div>
    </>
  );
}
