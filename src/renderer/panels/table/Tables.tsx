import { useState } from "react";
import type { TableColumn } from "../../feature.ts";
import { usePlan } from "../../state/project.ts";
import { Segmented } from "../../ui/index.ts";
import { FieldTable } from "./FieldTable.tsx";
import { NodeTable } from "./NodeTable.tsx";

const VIEWS = [
  { value: "nodes", label: "By node" },
  { value: "fields", label: "By field" },
] as const;

/** The results by node or by field. */
export function Tables({ columns }: { columns: TableColumn[] }) {
  const { fields, nodes } = usePlan();
  const [chosen, choose] = useState<"nodes" | "fields">("nodes");
  const view = fields.length === 0 ? "nodes" : nodes.length === 0 ? "fields" : chosen;
  const switcher = fields.length > 0 && nodes.length > 0 && (
    <Segmented label="Rows of the table" value={view} options={VIEWS} onChange={choose} />
  );
  return (
    <>
      <div className="table-view">{switcher}</div>
      {view === "nodes" ? <NodeTable columns={columns} /> : <FieldTable />}
    </>
  );
}
