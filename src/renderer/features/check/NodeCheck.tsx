import { formatMargin } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { formatDelivery, formatTime } from "../../../sim/display/health.ts";
import type { Health, NodeHealth } from "../../../sim/survey/health/result.ts";
import { useHealthWork } from "../../state/health.ts";
import { Fact, Facts, Notice, Section } from "../../ui/index.ts";
import { DayStrip, VerdictMark } from "./parts.tsx";

export function CauseAndWarnings({ node: { cause, warnings } }: { node: NodeHealth }) {
  return (
    <>
      {cause && (
        <Notice severity="warning">
          <strong>{cause.text}</strong> {cause.remedy}
        </Notice>
      )}
      {warnings.map(({ code, message }) => (
        <Notice key={code}>{message}</Notice>
      ))}
    </>
  );
}

/** What the logs show of the selected node. */
export default function NodeCheck({ health, node }: { health: Health; node: NodeHealth }) {
  const stale = useHealthWork(({ work }) => work?.stale);
  const { batteryV, batteryPct, missedInOutages } = node;
  return (
    <Section title={health.simulated ? "In the simulated logs" : "In the logs"} stale={stale}>
      <strong>
        <VerdictMark verdict={node.verdict} />
      </strong>
      <CauseAndWarnings node={node} />
      {node.received > 0 && (
        <>
          {health.days.length > 1 && <DayStrip health={health} node={node} />}
          <Facts>
            <Fact label="Delivery">{formatDelivery(node.delivery)}</Fact>
            <Fact label="Received">{formatNumber(node.received)}</Fact>
            <Fact label="Missed">
              {formatNumber(node.missed)}
              {missedInOutages > 0 && `, ${formatNumber(missedInOutages)} in outages`}
            </Fact>
            {Boolean(node.resets) && <Fact label="Restarts">{formatNumber(node.resets)}</Fact>}
            <Fact label="Last heard">{node.lastHeard ? `${formatTime(node.lastHeard)} UTC` : "–"}</Fact>
            {node.headroomDb !== null && (
              <Fact label="Measured headroom">
                {formatMargin(node.headroomDb)} dB
                {node.vwcPct !== null && ` at ${formatNumber(node.vwcPct)}% water`}
              </Fact>
            )}
            {node.predictedHeadroomDb !== null && (
              <Fact label="Predicted then">{formatMargin(node.predictedHeadroomDb)} dB</Fact>
            )}
            {(batteryV ?? batteryPct) !== null && (
              <Fact label="Battery">
                {batteryV === null ? `${formatNumber(batteryPct)}%` : `${formatNumber(batteryV, 2)} V`}
              </Fact>
            )}
          </Facts>
        </>
      )}
    </Section>
  );
}
