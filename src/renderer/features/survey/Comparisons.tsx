import { Trash2 } from "lucide-react";
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { isDisproved } from "../../../sim/checks/survey.ts";
import { linkBudget } from "../../../sim/link/budget.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import { restateEnds, reviseMeasurements } from "../../../sim/survey/surveys.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { attempt, Button, IconButton, Notice, useUnits } from "../../ui/index.ts";
import { editMeasurements, useComparisons, useMeasurements, type Compared } from "./state.ts";
import "./survey.css";

const inDbm = (dbm: number) => `${formatNumber(dbm)} dBm`;
const inMargin = (db: number) => `${formatMargin(db)} dB headroom`;

/** A node's measurements beside their predictions, the latest first. */
export function Comparisons({ node, editable = false }: { node: PlanNode; editable?: boolean }) {
  const { value, stale, running, error } = useComparisons();
  const isMeasured = useMeasurements().some((each) => each.node === node.name);
  const { settings } = usePlan();
  const result = useResults().byName.get(node.name);
  const rows = (value ?? []).filter((row) => row.node === node.name).toReversed();
  if (error) return <Notice severity="error">{error}</Notice>;
  if (rows.length === 0)
    return running && isMeasured ? <p className="muted">Comparing…</p> : <Expected node={node} />;

  const changed = rows.filter(({ changedSince }) => changedSince).map(({ measurement }) => measurement);
  const disproved = result && isDisproved(result, rows, settings);
  return (
    <>
      {disproved && (
        <Notice severity="warning">
          The plan predicts a safe margin here, and the survey did not find one. Do not rely on this node as
          it is.
        </Notice>
      )}
      <table className={`survey-comparisons ${stale ? "stale" : ""}`}>
        <thead>
          <tr>
            <th>Link to</th>
            <th>Predicted</th>
            <th>Measured</th>
            {editable && (
              <th>
                <span className="visually-hidden">Remove</span>
              </th>
            )}
          </tr>
        </thead>
        {rows.map((row) => (
          <Row key={row.index} row={row} editable={editable} />
        ))}
      </table>
      <p className="field-help">
        Predicted for the soil of that day. Headroom is the margin at SF{rows[0].marginSf}, its slowest rate.
      </p>
      {editable && changed.length > 0 && (
        <Notice>
          <p>
            The node or its gateway has changed since the marked readings, which are compared as things stood
            then.
          </p>
          <Button
            tip="For when you only corrected the plan, and nothing moved in the field"
            onClick={() =>
              editMeasurements("Correct measurements", (all, plan) => restateEnds(all, changed, plan))
            }
          >
            It was already like this
          </Button>
        </Notice>
      )}
    </>
  );
}

function Row({ row, editable }: { row: Compared; editable: boolean }) {
  const units = useUnits();
  const { measurement, measuredDbm, measuredMarginDb } = row;
  const { survey, sf, moisture, packets, lost, rssiDbm, snrDb, vwcPct } = measurement;
  const details = [
    vwcPct === null ? `${moisture} soil` : `${formatNumber(vwcPct)}% water`,
    sf && `SF${sf}`,
    packets > 1 && counted(packets, "packet"),
    packets > 0 && lost > 0 && `${formatNumber(lost)} lost`,
    survey,
    row.changedSince && `before a change, ${formatLength(row.depthM, "depth", units)} deep`,
  ];
  const remove = () =>
    editMeasurements("Remove a measurement", (all) =>
      reviseMeasurements(all, (each) => (each === measurement ? null : each)),
    );
  return (
    <tbody>
      <tr>
        <th scope="row">{row.gateway}</th>
        <td>
          <b>{inDbm(row.predictedDbm)}</b>
          <small>{inMargin(row.predictedMarginDb)}</small>
        </td>
        <td>
          <b>{measuredDbm === null ? "Not heard" : `${formatNumber(rssiDbm, 1)} dBm`}</b>
          {measuredDbm !== null && snrDb !== null && <small>SNR {formatNumber(snrDb, 2)} dB</small>}
          {measuredDbm !== null && inDbm(measuredDbm) !== inDbm(rssiDbm!) && (
            <small>{inDbm(measuredDbm)} without noise</small>
          )}
          {measuredMarginDb !== null && <small>{inMargin(measuredMarginDb)}</small>}
        </td>
        {editable && (
          <td rowSpan={2}>
            <IconButton
              icon={Trash2}
              label={`Remove this measurement to ${row.gateway}`}
              onClick={() => attempt(remove)}
            />
          </td>
        )}
      </tr>
      <tr>
        <td colSpan={3}>
          <small>{details.filter(Boolean).join(" · ")}</small>
        </td>
      </tr>
    </tbody>
  );
}

function Expected({ node }: { node: PlanNode }) {
  const { settings, gateways } = usePlan();
  const { byName, stale } = useResults();
  const result = byName.get(node.name);
  const gateway = gateways.find(({ name }) => name === result?.gateway);
  if (!gateway || result?.pathLossDb == null) return <p className="muted">Not measured yet.</p>;
  return (
    <p className={stale ? "stale" : ""}>
      Not measured yet. In {settings.moisture} soil, {gateway.name} should hear it at{" "}
      <b>{inDbm(linkBudget(settings, node).rxDbm(gateway, result.pathLossDb))}</b>.
    </p>
  );
}
