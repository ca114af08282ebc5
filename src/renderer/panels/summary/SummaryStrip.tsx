import type { ReactNode } from "react";
import { formatDer } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import type { SimulationResult } from "../../../sim/network/result.ts";
import type { Command } from "../../feature.ts";
import { useLayout } from "../../state/layout.ts";
import { useOverdue } from "../../state/overdue.ts";
import { usePlan } from "../../state/project.ts";
import { cancelResults, refreshResults, useResults, useResultsWork } from "../../state/results.ts";
import { Button, Help, Progress, SeverityIcon } from "../../ui/index.ts";
import { StatusCounts } from "../StatusCounts.tsx";
import { Outlook } from "./Outlook.tsx";
import { Problems } from "./Problems.tsx";
import "./summary.css";

function Headline({ result: { nodes, der, derInterval } }: { result: SimulationResult }) {
  const level = useResults(({ evaluation }) => evaluation?.problems.some(({ code }) => code === "noTerrain"));
  const plan = usePlan();
  // There, the map and the panel show what was measured.
  const inCheck = useLayout(({ stage }) => stage === "check");
  const isWet = plan.settings.moisture === "wet" && plan.settings.vwcPct === null;
  const reliable = nodes.filter((node) => node.status === "reliable").length;
  return (
    <>
      <span className="headline">
        <span role="status">
          {inCheck && "Predicted: "}
          <strong>
            {formatNumber(reliable)} of {counted(nodes.length, "node")} reliable
          </strong>
          {!isWet && ` in ${conditionOf(plan)}`}
          {level && reliable > 0 && " if the ground is level"} · DER {formatDer(der)}
          {derInterval && (
            <span className="muted" data-tip="The 95% interval over the runs">
              {" "}
              ({derInterval.map(formatDer).join("–")})
            </span>
          )}
        </span>
        <Help term="der" />
      </span>
      <StatusCounts nodes={nodes} statuses={["marginal", "failing"]} />
    </>
  );
}

/** The calculation under way, or why the results have stopped following the plan. */
function Work() {
  const { running, progress, error } = useResultsWork();
  const { stale, evaluation } = useResults();
  const slow = useOverdue(running, evaluation, 400);
  if (running)
    return (
      slow && (
        <div className="summary-work">
          <Progress label="Updating results" fraction={progress} onCancel={cancelResults} />
        </div>
      )
    );
  if (!stale) return null;
  return (
    <div className="row summary-halted" role="alert">
      <SeverityIcon severity={error ? "error" : "warning"} />
      <span className="truncate" data-tip={error}>
        {error ?? "Results are outdated."}
      </span>
      <Button size="small" onClick={refreshResults}>
        Update
      </Button>
    </div>
  );
}

interface SummaryStripProps {
  commands: Command[];
  /** What features add after the counts. */
  extras: ReactNode;
  children: ReactNode;
}

export function SummaryStrip({ commands, extras, children }: SummaryStripProps) {
  const { evaluation, result: latest, stale } = useResults();
  const result = latest?.nodes.length ? latest : null;
  const figures = `row summary-result ${stale ? "stale" : ""}`;
  return (
    <section className="summary" aria-label="Summary" data-stale={stale}>
      <div className="row">
        <div className={figures}>
          {result ? <Headline result={result} /> : <strong>No results yet</strong>}
        </div>
        <div className="row grow">{extras}</div>
        <Work />
        {children}
      </div>
      <div className="row">
        {result && (
          <div className={figures}>
            <Outlook result={result} />
          </div>
        )}
        <div className="row grow">
          <Problems commands={commands} problems={evaluation?.problems ?? []} />
        </div>
      </div>
    </section>
  );
}
