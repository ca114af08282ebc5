import { Upload } from "lucide-react";
import { edit, usePlan, useProject } from "../../state/project.ts";
import { attempt, Button } from "../../ui/index.ts";
import { openImport } from "../import/open-import.ts";

const SAMPLE = [
  ["2026-03-01", "34.1"],
  ["2026-03-02", "36.8"],
  ["2026-03-03", "35.9"],
];

/** What a season is, and the ways to get one. */
export function NoSeason() {
  const { soils } = usePlan();
  const scenarios = useProject((state) => state.open?.project.scenarios) ?? [];
  const offers = scenarios
    .map(({ name, plan }) => ({
      name,
      days: plan.season.filter(({ soil }) => soil === null || soils.some((own) => own.name === soil)),
    }))
    .filter(({ days }) => days.length > 0);
  return (
    <div className="season-empty stack">
      <h3>See the plan through a year</h3>
      <p>
        Wet soil weakens the signal, so a node that works in August can fail in March. Import a dated series
        of water content by volume, from a probe or a model, to see which nodes get through on each day.
      </p>
      <table className="data-table">
        <thead>
          <tr>
            <th>Date</th>
            <th className="numeric">Water content (%)</th>
          </tr>
        </thead>
        <tbody>
          {SAMPLE.map(([date, vwcPct]) => (
            <tr key={date}>
              <td>{date}</td>
              <td className="numeric">{vwcPct}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="muted">
        A CSV or Excel file like this will do, as will fractions, hourly readings and gaps. For soils that
        differ, head a column with each soil's name.
      </p>
      <div className="row wrap">
        <Button variant="primary" icon={Upload} onClick={() => openImport()}>
          Import a series
        </Button>
        {offers.map(({ name, days }) => (
          <Button
            key={name}
            onClick={() =>
              attempt(() =>
                edit(`Copy the season of ${name}`, [{ kind: "set", part: "season", value: days }]),
              )
            }
          >
            <span className="truncate">Copy from "{name}"</span>
          </Button>
        ))}
      </div>
    </div>
  );
}
