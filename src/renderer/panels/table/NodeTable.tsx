import { Search } from "lucide-react";
import { useDeferredValue, useMemo, useState } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import type { TableColumn } from "../../feature.ts";
import { useOverdue } from "../../state/overdue.ts";
import { usePlan } from "../../state/project.ts";
import { useResults } from "../../state/results.ts";
import { Select, STATUS_LABELS, type Option } from "../../ui/index.ts";
import { STATUSES } from "../StatusCounts.tsx";
import { NodeGrid } from "./NodeGrid.tsx";
import { filterRows, sortRows, type Filter, type Sort } from "./rows.ts";
import "./table.css";

const STATUS_OPTIONS: Option<Filter["status"]>[] = [
  { value: null, label: "Any status" },
  { value: "notReliable", label: "Not reliable" },
  ...STATUSES.map((value) => ({ value, label: STATUS_LABELS[value] })),
];

export function NodeTable({ columns: allColumns }: { columns: TableColumn[] }) {
  const plan = usePlan();
  const { nodes } = plan;
  const { result, byName, stale } = useResults();
  // Each outdated cell has a transition of its own, which is too much for every step of a drag.
  const outdated = useOverdue(stale, byName, 150);
  const [filter, setFilter] = useState<Filter>({ text: "", status: null });
  const [sort, setSort] = useState<Sort | null>(null);
  const applied = useDeferredValue(filter);

  const rows = useMemo(() => {
    const all = nodes.map((node) => ({ node, result: byName.get(node.name) }));
    const kept = filterRows(all, allColumns, applied);
    const column = allColumns.find(({ id }) => id === sort?.id);
    return column && sort ? sortRows(kept, column, sort.descending) : kept;
  }, [nodes, byName, allColumns, applied, sort]);

  return (
    <>
      <div className="table-tools">
        <span className="text-box">
          <Search aria-hidden />
          <input
            type="search"
            aria-label="Filter nodes"
            placeholder="Filter by name or gateway"
            value={filter.text}
            onChange={({ target }) => setFilter({ ...filter, text: target.value })}
          />
        </span>
        <Select
          label="Filter by status"
          layout="bare"
          value={filter.status}
          options={STATUS_OPTIONS}
          onChange={(status) => setFilter({ ...filter, status })}
        />
        <span className="muted grow">
          {rows.length < nodes.length && `${formatNumber(rows.length)} of `}
          {counted(nodes.length, "node")}
        </span>
      </div>
      <NodeGrid
        rows={rows}
        columns={allColumns.filter((column) => column.shown?.(plan, result) ?? true)}
        stale={outdated}
        sort={sort}
        onSort={setSort}
      />
      {rows.length === 0 && <p className="table-empty muted">No node matches the filter.</p>}
    </>
  );
}
