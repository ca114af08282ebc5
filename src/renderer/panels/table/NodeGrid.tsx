import { useVirtualizer } from "@tanstack/react-virtual";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useEffect, useEffectEvent, useMemo, useRef, useState, type KeyboardEvent } from "react";
import { formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { boundsOf } from "../../../sim/geo/boundary.ts";
import type { NodeRow, TableColumn } from "../../feature.ts";
import { fitBounds } from "../../map/map-feature.ts";
import { afterPaint } from "../../state/after-paint.ts";
import { select, toggleSelected, useSelectedNames } from "../../state/selection.ts";
import { GLOSSARY } from "../../ui/glossary.ts";
import { useUnits } from "../../ui/index.ts";
import type { Sort } from "./rows.ts";

const ROW_PX = 26;

interface NodeGridProps {
  rows: NodeRow[];
  columns: TableColumn[];
  stale: boolean;
  sort: Sort | null;
  onSort(sort: Sort | null): void;
}

function cellOf(column: TableColumn, row: NodeRow, units: UnitSystem) {
  if (column.cell) return column.cell(row, units);
  const value = column.value(row);
  return typeof value === "string" ? value : formatNumber(value, 1);
}

function Heading({ column, sort, onSort }: { column: TableColumn } & Pick<NodeGridProps, "sort" | "onSort">) {
  const sorted = sort?.id === column.id ? sort : null;
  return (
    <div
      role="columnheader"
      className={column.numeric ? "numeric" : undefined}
      aria-sort={sorted ? (sorted.descending ? "descending" : "ascending") : undefined}
    >
      <button
        type="button"
        data-tip={column.term && GLOSSARY[column.term].text}
        onClick={() => onSort(sorted?.descending ? null : { id: column.id, descending: sorted !== null })}
      >
        <span className="truncate">{column.title}</span>
        {sorted && (sorted.descending ? <ArrowDown aria-hidden /> : <ArrowUp aria-hidden />)}
      </button>
    </div>
  );
}

/** Draws only the rows in view. The grid itself holds the focus, and names the row that the keys act on. */
export function NodeGrid({ rows, columns, stale, sort, onSort }: NodeGridProps) {
  const units = useUnits();
  const names = useSelectedNames("nodes");
  const selected = useMemo(() => new Set(names), [names]);
  const scroller = useRef<HTMLDivElement>(null);
  /** The row that the keys act on, and the one from which Shift extends. */
  const [cursor, setCursor] = useState<{ at?: string; anchor?: string }>({});
  // oxlint-disable-next-line react/incompatible-library -- the rule is about React Compiler, which is not used
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    paddingStart: ROW_PX,
    scrollPaddingStart: ROW_PX,
    overscan: 6,
  });
  const indexOf = (name?: string) => rows.findIndex(({ node }) => node.name === name);
  const selectRange = (from: number, to: number) =>
    select(
      "nodes",
      rows.slice(Math.min(from, to), Math.max(from, to) + 1).map(({ node }) => node.name),
    );

  const followSelection = useEffectEvent((wanted: Set<string>) => {
    if (scroller.current?.contains(document.activeElement)) return;
    const index = rows.findIndex(({ node }) => wanted.has(node.name));
    if (index < 0) return;
    virtualizer.scrollToIndex(index);
    setCursor({ at: rows[index].node.name, anchor: rows[index].node.name });
  });
  useEffect(() => {
    let current = true;
    void afterPaint().then(() => current && followSelection(selected));
    return () => void (current = false);
  }, [selected]);

  function choose(index: number, how: "only" | "extend" | "toggle" | "pass") {
    const { name } = rows[index].node;
    const anchor = indexOf(cursor.anchor);
    if (how === "extend" && anchor >= 0) {
      selectRange(anchor, index);
      return setCursor({ ...cursor, at: name });
    }
    if (how === "toggle") toggleSelected("nodes", name);
    else if (how !== "pass") select("nodes", [name]);
    setCursor({ at: name, anchor: name });
  }

  const at = indexOf(cursor.at);
  const show = (index: number) => fitBounds(boundsOf([rows[index].node]));

  function onKeyDown(event: KeyboardEvent) {
    if (event.target !== event.currentTarget || rows.length === 0) return;
    const mod = event.ctrlKey || event.metaKey;
    const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / ROW_PX) - 2);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (step !== undefined) {
      const index = Math.max(0, Math.min(rows.length - 1, at + step));
      choose(index, event.shiftKey ? "extend" : mod ? "pass" : "only");
      virtualizer.scrollToIndex(index);
    } else if (event.key === "a" && mod) selectRange(0, rows.length - 1);
    else if (event.key === " " && at >= 0) choose(at, "toggle");
    else if (event.key === "Enter" && at >= 0) show(at);
    else return;
    event.preventDefault();
  }

  const allSelected = useMemo(
    () => rows.length > 0 && rows.every(({ node }) => selected.has(node.name)),
    [rows, selected],
  );
  const widths = columns.map(({ widthPx = 90 }) => widthPx);
  const template = `36px ${widths.map((px) => `minmax(${px}px, ${px}fr)`).join(" ")}`;
  const inView = virtualizer.getVirtualItems();
  return (
    <div
      ref={scroller}
      className="node-grid"
      role="grid"
      aria-label="Nodes"
      aria-multiselectable
      aria-rowcount={rows.length + 1}
      aria-activedescendant={inView.some(({ index }) => index === at) ? `node-row-${at}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div
        role="rowgroup"
        style={{ height: virtualizer.getTotalSize(), minWidth: widths.reduce((sum, px) => sum + px, 36) }}
      >
        <div role="row" aria-rowindex={1} className="node-row head" style={{ gridTemplateColumns: template }}>
          <div role="columnheader" className="tick">
            <input
              type="checkbox"
              aria-label="Select all rows"
              checked={allSelected}
              onChange={() => (allSelected ? select("nodes", []) : selectRange(0, rows.length - 1))}
            />
          </div>
          {columns.map((column) => (
            <Heading key={column.id} column={column} sort={sort} onSort={onSort} />
          ))}
        </div>
        {inView.map(({ index, start }) => {
          const row = rows[index];
          return (
            <div
              key={row.node.name}
              id={`node-row-${index}`}
              role="row"
              aria-rowindex={index + 2}
              aria-selected={selected.has(row.node.name)}
              className={`node-row ${index === at ? "at" : ""}`}
              style={{ gridTemplateColumns: template, top: start }}
              onClick={({ target, shiftKey, ctrlKey, metaKey, detail }) => {
                if (detail > 1) return;
                const toggles = ctrlKey || metaKey || (target as Element).closest(".tick");
                choose(index, shiftKey ? "extend" : toggles ? "toggle" : "only");
              }}
              onDoubleClick={() => show(index)}
            >
              <div role="gridcell" className="tick">
                <input
                  type="checkbox"
                  tabIndex={-1}
                  aria-label="Selected"
                  checked={selected.has(row.node.name)}
                  readOnly
                />
              </div>
              {columns.map((column) => (
                <div
                  key={column.id}
                  role="gridcell"
                  className={`truncate ${column.numeric ? "numeric" : ""} ${stale && column.fromResult ? "stale" : ""}`}
                >
                  {cellOf(column, row, units)}
                </div>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
