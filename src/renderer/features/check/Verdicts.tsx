import { Trash2 } from "lucide-react";
import { useState } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { formatOutage, summariseVerdicts } from "../../../sim/display/health.ts";
import { logAssets } from "../../../sim/plan/project.ts";
import { removeLog } from "../../../sim/survey/health/logs.ts";
import { mergeSeason } from "../../../sim/survey/health/readings.ts";
import type { Health } from "../../../sim/survey/health/result.ts";
import { useHealthWork } from "../../state/health.ts";
import { edit, usePlan, useProject } from "../../state/project.ts";
import { select } from "../../state/selection.ts";
import { attempt, Button, IconButton, Notice, Section } from "../../ui/index.ts";
import { openSeason } from "../season/open-season.ts";
import { openSurvey } from "../survey/open.ts";
import { HealthStatus, PeriodFields, VerdictMark } from "./parts.tsx";
import { useRankedNodes } from "./state.ts";

const ROWS_AT_A_TIME = 30;

/** The Check stage's own sections. */
export default function Verdicts() {
  const { work } = useHealthWork();
  const health = work?.value;
  return (
    <>
      {(health || work?.running || work?.error) && (
        <Section title="Verdicts" stale={work?.stale && !work.error}>
          <HealthStatus />
          {health && <Findings health={health} />}
        </Section>
      )}
      {health && health.season.length > 0 && <SeasonOffer health={health} />}
      <Logs />
    </>
  );
}

function Findings({ health }: { health: Health }) {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const { ranked, awaited } = useRankedNodes(health);
  const failing = ranked.filter(({ cause }) => cause);
  const warned = health.nodes.filter(({ verdict, warnings }) => verdict === "pass" && warnings.length > 0);
  const whenWet = warned.filter(({ warnings }) => warnings.some(({ code }) => code === "failsWhenWet"));
  const rows = [...failing, ...warned];
  return (
    <>
      <strong role="status">{summariseVerdicts(health)}</strong>
      <PeriodFields health={health} />
      {health.gateways.flatMap(({ name, outages }) =>
        outages.slice(-5).map((outage) => (
          <Notice key={name + outage.from} severity="warning">
            {name} was out from {formatOutage(outage)}. That is not held against its nodes.
          </Notice>
        )),
      )}
      {whenWet.length > 0 && (
        <Notice severity="warning">
          The soil was drier than it will be: {counted(whenWet.length, "node that passes", "nodes that pass")}{" "}
          would not when it is wet.
        </Notice>
      )}
      <ul className="check-findings">
        {rows.slice(0, shown).map(({ name, verdict, cause, warnings }) => (
          <li key={name}>
            <button type="button" onClick={() => select("nodes", [name])}>
              <strong className="truncate">{name}</strong>
              <VerdictMark verdict={verdict} />
              <span className="muted">{cause?.text ?? warnings[0].message}</span>
            </button>
          </li>
        ))}
      </ul>
      {rows.length > shown && (
        <Button onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
          Show more of the {formatNumber(rows.length)}
        </Button>
      )}
      {awaited.length > 0 && (
        <Notice severity="warning">
          Never heard, with no DevEUI and not marked as installed:{" "}
          {listed(
            awaited.map(({ name }) => name),
            5,
          )}
          . If they are in the ground, enter their DevEUIs in Survey.
          <div>
            <Button size="small" onClick={() => openSurvey("node")}>
              Open Survey
            </Button>
          </div>
        </Notice>
      )}
      {health.notes.slice(Number(health.simulated)).map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
    </>
  );
}

function SeasonOffer({ health: { season, simulated } }: { health: Health }) {
  const plan = usePlan();
  const dates = new Set(season.map(({ date }) => date));
  const overlap = new Set(plan.season.map(({ date }) => date).filter((date) => dates.has(date))).size;
  async function apply() {
    await edit("Take the season from the logs", (latest) => [
      { kind: "set", part: "season", value: mergeSeason(latest, season) },
    ]);
    openSeason();
  }
  return (
    <Section title="Soil moisture">
      <p className="muted">
        The {simulated && "simulated "}nodes reported water content on {counted(dates.size, "day")}.
        {overlap > 0 && ` The season already has ${formatNumber(overlap)} of them, which this replaces.`}
      </p>
      <Button onClick={() => attempt(apply)}>Use it as the season</Button>
    </Section>
  );
}

function Logs() {
  const project = useProject(({ open }) => open?.project);
  const logs = project ? logAssets(project) : [];
  if (logs.length === 0) return null;
  return (
    <Section title="Logs">
      {logs.map((log) => (
        <div key={log.id} className="row">
          <span className="grow truncate">{log.name}</span>
          <small className="muted">{counted(log.uplinks, "uplink")}</small>
          <IconButton
            icon={Trash2}
            label={`Remove ${log.name}`}
            onClick={() =>
              attempt(() =>
                edit(`Remove ${log.name}`, () => removeLog(useProject.getState().open!.project, log)),
              )
            }
          />
        </div>
      ))}
    </Section>
  );
}
