import { Download, Trash2, Upload } from "lucide-react";
import { useMemo } from "react";
import { formatDate, formatRange } from "../../../sim/base/dates.ts";
import { formatDer } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { seasonCharts } from "../../../sim/display/season-charts.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import { seasonSummary, type Season } from "../../../sim/season/result.ts";
import { edit, usePlan, useProject } from "../../state/project.ts";
import { attempt, Button, IconButton, Menu, MenuItem, Notice } from "../../ui/index.ts";
import { openImport } from "../import/open-import.ts";
import { ChartView } from "../studies/ChartView.tsx";
import { Calendar } from "./Calendar.tsx";
import { NoSeason } from "./NoSeason.tsx";
import { saveSeason, useSeason } from "./use-season.ts";
import { WorkStatus } from "./WorkStatus.tsx";

const CHART_PX = 255;

export default function SeasonView() {
  const scenario = useProject((state) => state.open?.project.current);
  return usePlan().season.length === 0 ? <NoSeason /> : <Results key={scenario} />;
}

function Results() {
  const work = useSeason();
  const { value: season, stale } = work;
  const outdated = stale ? "stale" : "";
  const unready = (!season || stale) && "The season has not been simulated yet.";
  return (
    <div className="season" aria-busy={work.running}>
      <div className="season-head">
        <div className={`grow ${outdated}`}>{season && <Summary season={season} />}</div>
        <Button icon={Upload} tip="Add days, or replace them" onClick={() => openImport()}>
          Import more
        </Button>
        <Menu
          label="Save as CSV"
          align="end"
          trigger={(props) => (
            <Button {...props} icon={Download}>
              Save as CSV
            </Button>
          )}
        >
          <MenuItem
            hint="Water content, DER and counts of nodes"
            disabledReason={unready}
            onSelect={() => saveSeason("day")}
          >
            One row a day
          </MenuItem>
          <MenuItem
            hint="Its failing and unknown dates"
            disabledReason={unready}
            onSelect={() => saveSeason("node")}
          >
            One row a node
          </MenuItem>
        </Menu>
        <IconButton
          icon={Trash2}
          label="Remove the season"
          onClick={() =>
            attempt(() => edit("Remove the season", [{ kind: "set", part: "season", value: [] }]))
          }
        />
      </div>
      <WorkStatus work={work} label="Simulating the season" />
      {!stale &&
        season?.problems.map(({ code, message, fixes }) => (
          <Notice key={code} severity="warning">
            <div className="row">
              <span className="grow">{message}</span>
              {fixes.map(({ label, changes }) => (
                <Button key={label} size="small" onClick={() => attempt(() => edit(label, changes))}>
                  {label}
                </Button>
              ))}
            </div>
          </Notice>
        ))}
      {season && (
        <div className={`season-body ${outdated}`}>
          <Charts season={season} />
          <Calendar season={season} />
        </div>
      )}
    </div>
  );
}

function Summary({ season }: { season: Season }) {
  const summary = seasonSummary(season);
  const { knownDays, unknownDays, knownNodes, worstDay } = summary;
  const unknownNodes = season.nodes.length - knownNodes;
  const ifKnown = (count: number) => (knownDays > 0 ? formatNumber(count) : "–");
  const figures = [
    [formatRange(summary), `${counted(knownDays, "day")} known, ${formatNumber(unknownDays)} unknown`],
    [formatDer(summary.meanDer), "mean DER"],
    [formatDer(worstDay?.der), worstDay ? `lowest, on ${formatDate(worstDay.date)}` : "lowest DER"],
    [
      ifKnown(summary.daysUnderThreshold),
      `${summary.daysUnderThreshold === 1 ? "day" : "days"} under ${DER_THRESHOLD}`,
    ],
    [
      knownNodes > 0 ? `${formatNumber(summary.nodesEverSilent)} of ${formatNumber(knownNodes)}` : "–",
      `nodes failing at times${unknownNodes > 0 ? `, ${formatNumber(unknownNodes)} more unknown` : ""}`,
    ],
  ];
  return (
    <ul className="season-summary">
      {figures.map(([value, label]) => (
        <li key={label}>
          <strong>{value}</strong> <small className="muted">{label}</small>
        </li>
      ))}
    </ul>
  );
}

function Charts({ season }: { season: Season }) {
  const { der, water } = useMemo(() => seasonCharts(season), [season]);
  return (
    <div className="season-charts" tabIndex={0} role="group" aria-label="Charts">
      <ChartView chart={der} heightPx={CHART_PX} />
      <ChartView chart={water} heightPx={CHART_PX} />
    </div>
  );
}
