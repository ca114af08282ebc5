import { useMemo } from "react";
import { counted } from "../../../sim/base/words.ts";
import { formatCost } from "../../../sim/design/cost.ts";
import type { NodeChange } from "../../../sim/design/placement/result.ts";
import { changeInWords } from "../../../sim/design/placement/words.ts";
import { usePlan } from "../../state/project.ts";
import { Section, useUnits } from "../../ui/index.ts";

const MAX_ROWS = 200;

export function NodeChanges({ changes }: { changes: NodeChange[] }) {
  const units = useUnits();
  const { nodes, prices } = usePlan();
  const before = useMemo(() => new Map(nodes.map((node) => [node.name, node])), [nodes]);
  return (
    <Section title="Changes to nodes" collapsed>
      <table className="data-table" aria-label="Changes to nodes">
        <tbody>
          {changes.slice(0, MAX_ROWS).map((change) => (
            <tr key={change.name}>
              <th scope="row">{change.name}</th>
              <td>{changeInWords(change, before.get(change.name) ?? change, units)}</td>
              <td className="numeric">{formatCost(change.cost, prices.currency)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {changes.length > MAX_ROWS && (
        <p className="muted">The map shows the other {counted(changes.length - MAX_ROWS, "change")}.</p>
      )}
    </Section>
  );
}
