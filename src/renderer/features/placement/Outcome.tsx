import { formatMargin, formatWorking } from "../../../sim/base/figures.ts";
import { formatLength } from "../../../sim/base/units.ts";
import { formatCost } from "../../../sim/design/cost.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import {
  boundInWords,
  missesTarget,
  outcomeInWords,
  standingInWords,
} from "../../../sim/design/placement/words.ts";
import { usePlan } from "../../state/project.ts";
import { Button, Fact, Facts, Notice, Section, useUnits } from "../../ui/index.ts";
import { Curve } from "./Curve.tsx";
import { NodeChanges } from "./NodeChanges.tsx";
import { choose, findPlacement } from "./state.ts";

export function Outcome({
  title,
  placement,
  stale,
}: {
  title: string;
  placement: Placement;
  stale: boolean;
}) {
  const units = useUnits();
  const { currency } = usePlan().prices;
  const { gateways, blockers, notes, reachableFromInside, worstMarginDb, cost, curve, nodeChanges, working } =
    placement;

  function allowInside() {
    choose({ sites: "anywhere" });
    return findPlacement(units);
  }

  return (
    <>
      <Section title={stale ? `${title} (outdated)` : title} stale={stale}>
        <div role="status">
          <Notice severity={missesTarget(placement) ? "warning" : "success"}>
            <b>{outcomeInWords(placement)}</b>
          </Notice>
        </div>
        {gateways.length + nodeChanges.length > 0 && (
          <p className="muted">{boundInWords(placement, currency)}</p>
        )}
        {blockers.map(({ code, message }) => (
          <p key={code}>{message}</p>
        ))}
        {reachableFromInside.length > 0 && (
          <div className="row">
            <Button size="small" onClick={allowInside}>
              Try sites inside the fields
            </Button>
          </div>
        )}
        {curve.length > 1 && <Curve placement={placement} />}
        {gateways.length > 0 && (
          <>
            <table className="data-table" aria-label="New gateways">
              <thead>
                <tr>
                  <th>Gateway</th>
                  <th className="numeric">Mast</th>
                  <th className="numeric">Cost</th>
                </tr>
              </thead>
              <tbody>
                {gateways.map((gateway) => (
                  <tr key={gateway.name}>
                    <td>
                      {gateway.name} <span className="muted">{standingInWords(gateway)}</span>
                    </td>
                    <td className="numeric">{formatLength(gateway.mastM, "height", units)}</td>
                    <td className="numeric">{formatCost(gateway.cost, currency)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
            {placement.costLowerBound === null && (
              <Facts>
                <Fact label="Cost of the new gateways">{formatCost(cost, currency)}</Fact>
                <Fact label="Least headroom" term="headroom">
                  {formatMargin(worstMarginDb)} dB{placement.reliable < placement.total && ", where reliable"}
                </Fact>
                {working && <Fact label="Expect">{formatWorking(working, placement.total)}</Fact>}
              </Facts>
            )}
          </>
        )}
        {notes.map((note) => (
          <Notice key={note}>{note}</Notice>
        ))}
      </Section>
      {nodeChanges.length > 0 && <NodeChanges changes={nodeChanges} />}
    </>
  );
}
