import { ChevronDown, ListTree } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button, IconButton } from "../../ui/index.ts";
import { useMapState, type SlotName } from "../map-state.ts";
import { nodeTool } from "../tools/place.ts";
import { useTool } from "../tools/tool.ts";
import { fillTool } from "../tools/tools.ts";
import { FillCard } from "./FillCard.tsx";
import { Navigation } from "./Navigation.tsx";
import { Prompt } from "./Prompt.tsx";
import { Coordinates, HoverCard, ScaleBar } from "./Readouts.tsx";
import { Toolbar } from "./Toolbar.tsx";

/** Where the components of `MapSlots.tsx` put their content. */
function Slot({ name, className }: { name: SlotName; className: string }) {
  const [register] = useState(
    () => (element: HTMLElement | null) =>
      useMapState.setState(({ slots }) => ({ slots: { ...slots, [name]: element } })),
  );
  return <div ref={register} className={className} />;
}

function Legend() {
  const [open, setOpen] = useState(true);
  const toggle = { "aria-expanded": open, size: "small", onClick: () => setOpen(!open) } as const;
  return (
    <div className={`map-card map-legend ${open ? "open" : ""}`} role="group" aria-label="Legend">
      {open ? (
        <IconButton {...toggle} label="Hide the legend" icon={ChevronDown} />
      ) : (
        <Button {...toggle} variant="quiet" icon={ListTree}>
          Legend
        </Button>
      )}
      <Slot name="legend" className="map-legend-blocks" />
    </div>
  );
}

function Crosshair() {
  return useTool((state) => state.crosshair) && <div className="map-crosshair" />;
}

/** All that lies over the map and does not move with it. */
export function Chrome({ newNodeFields }: { newNodeFields: ReactNode }) {
  const tool = useTool((state) => state.tool);
  return (
    <div className="map-chrome">
      <Crosshair />
      <div className="map-side left">
        <Toolbar />
        {tool === fillTool && <FillCard>{newNodeFields}</FillCard>}
        {tool === nodeTool && (
          <div className="map-card map-new-node stack" role="group" aria-label="New nodes">
            {newNodeFields}
          </div>
        )}
        <Slot name="topLeft" className="map-corner" />
        <span className="grow" />
        <Slot name="bottomLeft" className="map-corner" />
        <Legend />
      </div>
      <div className="map-side right">
        <Slot name="view" className="map-card map-control row" />
        <Slot name="topRight" className="map-corner" />
        <span className="grow" />
        <Slot name="bottomRight" className="map-corner" />
        <Navigation />
      </div>
      <Prompt />
      <div className="map-status">
        <ScaleBar />
        <Coordinates />
        <Slot name="readout" className="map-readout" />
        <Slot name="attribution" className="map-attribution" />
      </div>
      <HoverCard />
    </div>
  );
}
