import { formatNumber } from "../../sim/base/units.ts";
import type { NodeStatus } from "../../sim/link/status.ts";
import type { NodeResult } from "../../sim/network/result.ts";
import { usePlan } from "../state/project.ts";
import { select } from "../state/selection.ts";
import { Button, NotHeardMark, StatusMark } from "../ui/index.ts";

export const STATUSES: NodeStatus[] = ["reliable", "marginal", "failing"];

/** How many of the nodes have each status, and how many a test did not hear. A click selects them. */
export function StatusCounts({
  nodes,
  statuses = STATUSES,
}: {
  nodes: NodeResult[];
  statuses?: NodeStatus[];
}) {
  const plan = usePlan();
  function selectAll(matching: NodeResult[]) {
    // A scatter's nodes have results, but are not items of the plan.
    const names = new Set(matching.map((node) => node.name));
    select(
      "nodes",
      plan.nodes.map((node) => node.name).filter((name) => names.has(name)),
    );
  }
  const groups = [
    ...statuses.map((status) => ({
      label: status,
      mark: <StatusMark status={status} />,
      matching: nodes.filter((node) => node.status === status),
    })),
    {
      label: "not heard",
      mark: <NotHeardMark />,
      matching: nodes.filter(({ tested }) => tested === "notHeard"),
    },
  ];
  return (
    <div className="status-counts">
      {groups.map(({ label, mark, matching }) => {
        const text = `${formatNumber(matching.length)} ${label}`;
        return (
          matching.length > 0 && (
            <Button
              key={label}
              size="small"
              aria-label={`Select ${text}`}
              tip="Select these nodes"
              onClick={() => selectAll(matching)}
            >
              {mark}
              {text}
            </Button>
          )
        );
      })}
    </div>
  );
}
