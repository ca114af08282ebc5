import { formatNumber } from "../../../sim/base/units.ts";
import type { GatewayResult } from "../../../sim/network/result.ts";
import { useResults } from "../../state/results.ts";
import { Fact, Facts, Section } from "../../ui/index.ts";
import { formatPercent } from "./LossCauses.tsx";

function AirtimeTable({ gateways }: { gateways: GatewayResult[] }) {
  return (
    <table className="data-table gateway-airtime">
      <thead>
        <tr>
          <th scope="col">Gateway</th>
          {["Received", "ACKs", "Airtime"].map((title) => (
            <th key={title} scope="col" className="numeric">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {gateways.map(({ name, received, downlinks, airtimePct }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td className="numeric">{formatNumber(received)}</td>
            <td className="numeric">{formatNumber(downlinks)}</td>
            <td className="numeric">{formatPercent(airtimePct)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function OneGateway({ gateway }: { gateway: GatewayResult }) {
  return (
    <Facts>
      <Fact label="Uplinks received" term="uplink">
        {formatNumber(gateway.received)}
      </Fact>
      <Fact label="Lost to collisions" term="collision">
        {formatNumber(gateway.collisions)}
      </Fact>
      <Fact label="Missed while busy">{formatNumber(gateway.missedBusy)}</Fact>
      <Fact label="ACKs sent" term="ack">
        {formatNumber(gateway.downlinks)}
      </Fact>
      {gateway.acksNotSent > 0 && (
        <Fact label="ACKs it had no time for" term="dutyCycle">
          {formatNumber(gateway.acksNotSent)}
        </Fact>
      )}
      <Fact label="Airtime" term="airtime">
        {formatNumber(gateway.airtimeS, 1)} s, {formatPercent(gateway.airtimePct)} of the time
      </Fact>
    </Facts>
  );
}

export function GatewayTraffic({ names }: { names: string[] }) {
  const { result, stale } = useResults();
  const gateways = result?.gateways.filter(({ name }) => names.includes(name));
  if (!gateways?.length) return null;
  return (
    <Section title="Traffic" stale={stale}>
      {gateways.length === 1 ? <OneGateway gateway={gateways[0]} /> : <AirtimeTable gateways={gateways} />}
    </Section>
  );
}

export function PlanTraffic() {
  const { result, stale } = useResults();
  if (!result) return null;
  return (
    <Section title="Gateway airtime" term="airtime" collapsed stale={stale}>
      <AirtimeTable gateways={result.gateways} />
    </Section>
  );
}
