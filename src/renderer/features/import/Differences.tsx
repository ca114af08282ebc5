import type { PartReport } from "../../../main/import/report.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { describeDifference, describeGroup } from "../../../sim/plan/differences.ts";
import { useUnits } from "../../ui/index.ts";

/** With no more changes than this, all are in view at once. */
const FEW_CHANGES = 6;

/** The stored values that a part changes, each with its value before and after. */
export function Differences({ part: { differences } }: { part: PartReport }) {
  const units = useUnits();
  if (differences.length === 0) return null;
  const areFew = differences.reduce((sum, { count }) => sum + count, 0) <= FEW_CHANGES;
  return (
    <section className="import-changes" aria-label="What will change">
      <h4>What will change</h4>
      {differences.map((group, index) => (
        <details key={index} open={areFew}>
          <summary>{describeGroup(group)}</summary>
          <ul>
            {group.items.map((item) => (
              <li key={item.name}>
                <strong>{item.name}</strong> {describeDifference(group.key, item, units)}
              </li>
            ))}
            {group.count > group.items.length && (
              <li>And {formatNumber(group.count - group.items.length)} more.</li>
            )}
          </ul>
        </details>
      ))}
    </section>
  );
}
