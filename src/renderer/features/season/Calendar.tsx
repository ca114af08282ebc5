import { useMemo, useState } from "react";
import { formatRange } from "../../../sim/base/dates.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import { nodeSeasons, spellsOf, worstFirst, type Season } from "../../../sim/season/result.ts";
import { closePanel, closeView } from "../../state/layout.ts";
import { getPlan } from "../../state/project.ts";
import { select } from "../../state/selection.ts";
import { Button } from "../../ui/index.ts";
import { Strip, StripAxis, StripLegend } from "./Strip.tsx";

const ROWS_AT_A_TIME = 100;

function showNode(name: string): void {
  closeView();
  closePanel();
  // A scatter's nodes have results, but are not items of the plan.
  if (getPlan().nodes.some((node) => node.name === name)) select("nodes", [name]);
}

/** Every node's strip, the worst first. */
export function Calendar({ season }: { season: Season }) {
  const nodes = useMemo(() => nodeSeasons(season).sort(worstFirst), [season]);
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  return (
    <section className="season-calendar stack">
      <div>
        <h3>When each node would be failing</h3>
        <p className="muted">Failing means that under {100 * DER_THRESHOLD}% of its readings get through.</p>
      </div>
      <StripLegend />
      <div className="season-rows">
        <table className="data-table">
          <thead>
            <tr>
              <th>Node</th>
              <th>
                <span className="visually-hidden">Calendar</span>
                <StripAxis season={season} maxTicks={12} />
              </th>
              <th className="numeric">Failing days</th>
            </tr>
          </thead>
          <tbody>
            {nodes.slice(0, shown).map((node) => (
              <tr key={node.name}>
                <th scope="row">
                  <Button
                    variant="quiet"
                    size="small"
                    tip={`Show ${node.name} on the map`}
                    onClick={() => showNode(node.name)}
                  >
                    <span className="truncate">{node.name}</span>
                  </Button>
                </th>
                <td>
                  <Strip node={node} />
                </td>
                <td
                  className="numeric"
                  data-tip={listed(spellsOf(node, "silent").map(formatRange), 8) || undefined}
                >
                  {node.days.unknown === season.days.length ? "unknown" : formatNumber(node.days.silent)}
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
    </section>
  );
}
