import type { ReactNode } from "react";
import { formatFloor } from "../../../sim/base/figures.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import type { Losses, NodeResult } from "../../../sim/network/result.ts";
import { useResults } from "../../state/results.ts";
import { Fact, Facts, Section } from "../../ui/index.ts";
import { CAUSE_KEYS, LossCauses } from "./LossCauses.tsx";
import { useNodeRows, useScatterRows } from "./rows.ts";

type Traffic = Pick<NodeResult, "readings" | "uplinks" | "collisions" | "losses">;

function LostReadings({ traffic, children }: { traffic: Traffic; children?: ReactNode }) {
  const { stale } = useResults();
  const { readings, uplinks, collisions, losses } = traffic;
  const lost = CAUSE_KEYS.reduce((sum, cause) => sum + losses[cause], 0);
  return (
    <Section title="Lost readings" collapsed={false} stale={stale}>
      <p>
        {readings === 0
          ? "No reading falls in the simulated time, so the link alone gives the DER."
          : `${lost === 0 ? "None" : formatNumber(lost)} of ${formatNumber(readings)} simulated.`}
      </p>
      <LossCauses losses={losses} readings={readings} />
      <Facts>
        <Fact label="Uplinks sent" term="uplink">
          {formatNumber(uplinks)}
        </Fact>
        <Fact label="Uplinks that collided" term="collision">
          {formatNumber(collisions)}
        </Fact>
        {children}
      </Facts>
    </Section>
  );
}

function OfRows({ rows }: { rows: NodeResult[] }) {
  if (rows.length === 0) return null;
  const sum = (read: (row: NodeResult) => number) => rows.reduce((total, row) => total + read(row), 0);
  const losses: Losses = { ...rows[0].losses };
  for (const cause of CAUSE_KEYS) losses[cause] = sum((row) => row.losses[cause]);
  const readings = sum((row) => row.readings);
  const traffic = {
    readings,
    losses,
    uplinks: sum((row) => row.uplinks),
    collisions: sum((row) => row.collisions),
  };
  return (
    <LostReadings traffic={traffic}>
      {readings > 0 && rows.some((row) => row.confirmed) && (
        <Fact label="Delivered" term="delivered">
          {formatShare(sum((row) => row.delivered * row.readings) / readings)}
        </Fact>
      )}
    </LostReadings>
  );
}

export const NodeLosses = ({ names }: { names: string[] }) => <OfRows rows={useNodeRows(names)} />;
export const ScatterLosses = ({ names }: { names: string[] }) => <OfRows rows={useScatterRows(names)} />;

const formatShare = (share: number) => formatFloor(share, 3);

function ShareFacts(props: {
  label: string;
  term: "der" | "delivered";
  share: number;
  interval: number[] | null;
}) {
  const { label, term, share, interval } = props;
  return (
    <Fact label={label} term={term}>
      {formatShare(share)}
      {interval && <small className="muted"> (95%: {interval.map(formatShare).join("–")})</small>}
    </Fact>
  );
}

export function PlanLosses() {
  const { result } = useResults();
  if (!result) return null;
  return (
    <LostReadings traffic={result}>
      <ShareFacts label="DER" term="der" share={result.der} interval={result.derInterval} />
      <ShareFacts
        label="Delivered"
        term="delivered"
        share={result.delivered}
        interval={result.deliveredInterval}
      />
    </LostReadings>
  );
}
