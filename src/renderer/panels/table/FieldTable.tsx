import { useMemo, useState } from "react";
import type { routes } from "../../../main/api/routes/coverage.ts";
import { formatFloor } from "../../../sim/base/figures.ts";
import { formatArea, formatNumber } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import { fieldRows } from "../../../sim/results/by-field.ts";
import { client } from "../../state/api.ts";
import { useComputed } from "../../state/computed.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { select, useSelectedNames } from "../../state/selection.ts";
import { useUnits } from "../../ui/index.ts";

const ROWS_AT_A_TIME = 100;

const api = client<typeof routes>();

/** The results of each field. */
export function FieldTable() {
  const plan = usePlan();
  const units = useUnits();
  const { result, stale } = useResults();
  const selected = new Set(useSelectedNames("fields"));
  const coverage = useComputed((options) => api.fieldCoverage({}, options));
  const shares = coverage.value;
  const rows = useMemo(
    () => fieldRows(plan, result?.nodes, new Map(shares?.map(({ name, share }) => [name, share]))),
    [plan, result, shares],
  );
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const figure = `numeric ${stale ? "stale" : ""}`;
  return (
    <div className="field-table">
      <table className="data-table" aria-label="Fields">
        <thead>
          <tr>
            <th>Field</th>
            <th className="numeric">Area</th>
            <th>Soils</th>
            <th className="numeric">Nodes</th>
            <th className="numeric">Reliable</th>
            <th className="numeric" data-tip="The share of its area where a new node would be reliable">
              Covered
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map(({ name, areaM2, soils, soilAssumed, nodes, reliable, coveredShare }) => (
            <tr key={name} className={selected.has(name) ? "selected" : undefined}>
              <th scope="row">
                <button type="button" className="list-row" onClick={() => select("fields", [name])}>
                  {name}
                </button>
              </th>
              <td className="numeric">{formatArea(areaM2, units)}</td>
              <td data-tip={soils.length > 2 ? listed(soils, 20) : undefined}>
                {listed(soils, 2)}{" "}
                {soilAssumed && (
                  <span className="tag">{soils.length > 1 ? "partly assumed" : "assumed"}</span>
                )}
              </td>
              <td className="numeric">{formatNumber(nodes)}</td>
              <td className={figure}>{formatNumber(reliable)}</td>
              <td className={`numeric ${coverage.stale ? "stale" : ""}`} data-tip={coverage.error}>
                {coveredShare === null ? "–" : `${formatFloor(100 * coveredShare, 0)}%`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button type="button" className="list-row link" onClick={() => setShown(4 * shown)}>
          Show more of the {formatNumber(rows.length)}
        </button>
      )}
    </div>
  );
}
