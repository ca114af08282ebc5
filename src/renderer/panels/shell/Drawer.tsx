import { ChevronDown, ChevronUp } from "lucide-react";
import { useState, type ComponentType } from "react";
import type { TableColumn, Command } from "../../feature.ts";
import { usePlan } from "../../state/project.ts";
import { Button } from "../../ui/index.ts";
import { SummaryStrip } from "../summary/SummaryStrip.tsx";
import { Tables } from "../table/Tables.tsx";
import { Mounted } from "./Slot.tsx";
import { setTableHeight, toggleTable, useTableLayout } from "./table-layout.ts";

const MIN_HEIGHT_PX = 112;
/** What the top bar, the summary strip and a usable map need. */
const RESERVED_PX = 300;
const ROW_PX = 26;

interface DrawerProps {
  columns: TableColumn[];
  summary: ComponentType[];
  commands: Command[];
}

/** The summary strip, and under it the table, which folds away and can be resized. */
export function Drawer({ columns, summary, commands }: DrawerProps) {
  const { nodes, fields } = usePlan();
  const hasRows = nodes.length + fields.length > 0;
  const table = useTableLayout();
  const [draggedPx, setDraggedPx] = useState<number | null>(null);
  const open = table.open && hasRows;
  const maxHeightPx = Math.max(MIN_HEIGHT_PX, innerHeight - RESERVED_PX);
  const clampHeight = (px: number) => Math.round(Math.max(MIN_HEIGHT_PX, Math.min(maxHeightPx, px)));
  const heightPx = clampHeight(draggedPx ?? table.heightPx);

  return (
    <>
      <SummaryStrip commands={commands} extras={<Mounted components={summary} />}>
        <Button
          size="small"
          variant="quiet"
          icon={open ? ChevronDown : ChevronUp}
          aria-expanded={open}
          tip={`${open ? "Hide" : "Show"} the table (L)`}
          disabledReason={!hasRows && "The plan has no fields or nodes yet."}
          onClick={toggleTable}
        >
          Table
        </Button>
      </SummaryStrip>
      {open && (
        <section className="drawer" aria-label="Node table" style={{ height: heightPx }}>
          <div
            className="drawer-grip"
            role="separator"
            aria-label="Height of the table"
            aria-valuemin={MIN_HEIGHT_PX}
            aria-valuemax={maxHeightPx}
            aria-valuenow={heightPx}
            tabIndex={0}
            onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
            onPointerMove={({ currentTarget, pointerId, clientY }) =>
              currentTarget.hasPointerCapture(pointerId) && setDraggedPx(innerHeight - clientY)
            }
            onLostPointerCapture={() => {
              setTableHeight(heightPx);
              setDraggedPx(null);
            }}
            onKeyDown={(event) => {
              const stepPx = { ArrowUp: ROW_PX, ArrowDown: -ROW_PX }[event.key];
              if (stepPx === undefined) return;
              event.preventDefault();
              setTableHeight(clampHeight(heightPx + stepPx));
            }}
          />
          <Tables columns={columns} />
        </section>
      )}
    </>
  );
}
