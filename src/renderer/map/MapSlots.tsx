import type { ReactNode } from "react";
import { createPortal } from "react-dom";
import { useMapState, type Corner, type SlotName } from "./map-state.ts";

function InSlot({ slot, children }: { slot: SlotName; children: ReactNode }) {
  const element = useMapState((state) => state.slots[slot]);
  return element ? createPortal(children, element) : null;
}

/** A block of the map's legend, which is about 190 px wide. Give the unit in the title. */
export function MapLegend({ title, children }: { title: ReactNode; children?: ReactNode }) {
  return (
    <InSlot slot="legend">
      <div className="map-legend-block">
        <div className="map-legend-title">{title}</div>
        {children}
      </div>
    </InSlot>
  );
}

/** A short value beside the cursor's coordinates. See `useCursor`. */
export function MapReadout({ label, children }: { label: string; children: ReactNode }) {
  return (
    <InSlot slot="readout">
      <span className="map-readout-item">
        {label} <b>{children}</b>
      </span>
    </InSlot>
  );
}

/** A card in a corner of the map. */
export function MapControl({ corner = "topRight", children }: { corner?: Corner; children: ReactNode }) {
  return (
    <InSlot slot={corner}>
      <div className="map-card map-control">{children}</div>
    </InSlot>
  );
}

/** Credit for data on the map, shown as plain text. */
export function MapAttribution({ text }: { text: string }) {
  return (
    <InSlot slot="attribution">
      <span title={text}>{text}</span>
    </InSlot>
  );
}

/** The card at the top right, whose controls choose what the map shows. */
export function MapViewControls({ children }: { children: ReactNode }) {
  return <InSlot slot="view">{children}</InSlot>;
}
