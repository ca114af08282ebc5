import { MapPin } from "lucide-react";
import { useMemo, useState } from "react";
import { DAY_MS, formatDate } from "../../../sim/base/dates.ts";
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { moistureChart, predictionChart } from "../../../sim/display/health-charts.ts";
import { formatDelivery, formatOutage, summariseVerdicts } from "../../../sim/display/health.ts";
import type { GatewayHealth, Health, NodeHealth } from "../../../sim/survey/health/result.ts";
import { openStage } from "../../panels/stages/stages.ts";
import { useHealthWork } from "../../state/health.ts";
import { closeView } from "../../state/layout.ts";
import { select } from "../../state/selection.ts";
import { Button, Notice } from "../../ui/index.ts";
import { openImport } from "../import/open-import.ts";
import { ChartView } from "../studies/ChartView.tsx";
import { CauseAndWarnings } from "./NodeCheck.tsx";
import { DayStrip, FRAME_LOOKS, HealthStatus, PeriodFields, VerdictMark } from "./parts.tsx";
import { useRankedNodes } from "./state.ts";

const ROWS_AT_A_TIME = 100;
const CHART_PX = 270;
const MAX_TICKS = 6;

export default function TimelineView() {
  const { work } = useHealthWork();
  const health = work?.value;
  return (
    <div className="check" aria-busy={work?.running}>
      {health && (
        <div className="row wrap">
          <h3 className="grow">{summariseVerdicts(health)}</h3>
          <PeriodFields health={health} />
        </div>
      )}
      <HealthStatus />
      {health && <Timeline health={health} stale={work.stale} />}
      {work && !health && !work.running && !work.error && (
        <div className="row">
          The project has no logs yet.
          <Button onClick={() => openImport()}>Import a log</Button>
        </div>
      )}
    </div>
  );
}

function Timeline({ health, stale }: { health: Health; stale: boolean }) {
  const { ranked, awaited } = useRankedNodes(health);
  const nodes = [...ranked, ...awaited];
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const [pickedName, pick] = useState(nodes.find(({ cause }) => cause)?.name);
  const picked = nodes.find(({ name }) => name === pickedName);
  const prediction = useMemo(() => predictionChart(health), [health]);
  const step = Math.ceil(health.days.length / MAX_TICKS);
  return (
    <div className={`check-body ${stale ? "stale" : ""}`}>
      <div className="check-rows">
        <ul className="check-legend">
          {FRAME_LOOKS.map(({ key, label, fill }) => (
            <li key={key}>
              <i className={key} style={{ background: fill }} />
              {label}
            </li>
          ))}
          <li>
            <i />
            Nothing heard
          </li>
        </ul>
        <table className="data-table">
          <thead>
            <tr>
              <th>Name</th>
              <th>Verdict</th>
              <th>
                <span className="visually-hidden">By day</span>
                <div className="check-axis" aria-hidden>
                  {health.days.map(
                    (date, i) =>
                      i % step === 0 &&
                      i < 0.9 * health.days.length && (
                        <span key={date} style={{ left: `${(100 * i) / health.days.length}%` }}>
                          {formatDate(date).slice(0, -5)}
                        </span>
                      ),
                  )}
                </div>
              </th>
              <th className="numeric">Delivery</th>
              <th className="numeric">Headroom</th>
            </tr>
          </thead>
          <tbody>
            {health.gateways.map((gateway) => (
              <GatewayRow key={gateway.name} health={health} gateway={gateway} />
            ))}
            {nodes.slice(0, shown).map((node) => (
              <tr key={node.name} className={node === picked ? "picked" : ""} onClick={() => pick(node.name)}>
                <th scope="row">
                  <Button variant="quiet" size="small" aria-pressed={node === picked}>
                    <span className="truncate">{node.name}</span>
                  </Button>
                </th>
                <td>
                  <VerdictMark verdict={node.verdict} />
                </td>
                <td>
                  <DayStrip health={health} node={node} />
                </td>
                <td className="numeric">{formatDelivery(node.delivery)}</td>
                <td className="numeric">
                  {node.headroomDb === null ? "–" : `${formatMargin(node.headroomDb)} dB`}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {nodes.length > shown && (
          <Button onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            Show more of the {formatNumber(nodes.length)}
          </Button>
        )}
      </div>
      <div className="check-side stack" tabIndex={0} role="group" aria-label="Details and charts">
        {picked && <PickedNode health={health} node={picked} />}
        {prediction && <ChartView chart={prediction} heightPx={CHART_PX} />}
        {!picked && (
          <p className="muted">Pick a node to see its cause and remedy, and its signal against moisture.</p>
        )}
        {health.notes.slice(Number(health.simulated)).map((note) => (
          <Notice key={note}>{note}</Notice>
        ))}
      </div>
    </div>
  );
}

function GatewayRow({ health: { days }, gateway }: { health: Health; gateway: GatewayHealth }) {
  const { name, outages, canTellOutages } = gateway;
  const dayOf = (time: string) => (Date.parse(time) - Date.parse(days[0])) / DAY_MS;
  return (
    <tr>
      <th scope="row">
        <span className="check-gateway truncate">{name}</span>
      </th>
      <td className="muted">Gateway</td>
      <td>
        <svg
          className="check-strip"
          viewBox={`0 0 ${days.length || 1} 1`}
          preserveAspectRatio="none"
          aria-hidden
        >
          {canTellOutages && (
            <path d={`M0 .3h${days.length}v.4H0z`} fill={FRAME_LOOKS[0].fill} opacity={0.55} />
          )}
          {outages.map((outage) => (
            <rect
              key={outage.from}
              x={dayOf(outage.from)}
              width={dayOf(outage.to) - dayOf(outage.from)}
              height={1}
            >
              <title>{`Out from ${formatOutage(outage)}`}</title>
            </rect>
          ))}
        </svg>
      </td>
      <td colSpan={2} className="numeric">
        {!canTellOutages
          ? "Too few nodes to tell"
          : outages.length > 0
            ? counted(outages.length, "outage")
            : "No outage"}
      </td>
    </tr>
  );
}

function PickedNode({ health, node }: { health: Health; node: NodeHealth }) {
  const chart = useMemo(() => moistureChart(health, node), [health, node]);
  function show() {
    closeView();
    openStage("check");
    select("nodes", [node.name]);
  }
  return (
    <>
      <div className="row">
        <h3 className="truncate">{node.name}</h3>
        <span className="grow">
          <VerdictMark verdict={node.verdict} />
        </span>
        <Button size="small" icon={MapPin} onClick={show}>
          Show on the map
        </Button>
      </div>
      <CauseAndWarnings node={node} />
      {chart && <ChartView chart={chart} heightPx={CHART_PX} />}
    </>
  );
}
