import { Map as MapIcon, WifiOff } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../../feature.ts";
import { MapControl } from "../../map/map-feature.ts";
import { closePanel, openPanel, useLayout } from "../../state/layout.ts";
import { Button } from "../../ui/index.ts";
import { BaseMaps } from "./BaseMaps.tsx";
import { useOnline } from "./state.ts";

const PANEL = { id: "maps", title: "Maps and terrain", Component: lazy(() => import("./MapsPanel.tsx")) };
const HINT = "Terrain, offline maps and online maps";

function MapsButton() {
  const open = useLayout((state) => state.panel?.id === PANEL.id);
  const fault = useOnline((state) => state.fault);
  return (
    <MapControl>
      <Button
        variant="quiet"
        icon={fault ? WifiOff : MapIcon}
        tip={fault ?? HINT}
        pressed={open}
        onClick={() => (open ? closePanel() : openPanel(PANEL))}
      >
        Maps
      </Button>
    </MapControl>
  );
}

export default {
  commands: [
    {
      id: PANEL.id,
      label: PANEL.title,
      hint: HINT,
      icon: MapIcon,
      stage: "site",
      run: () => openPanel(PANEL),
    },
  ],
  map: () => (
    <>
      <BaseMaps />
      <MapsButton />
    </>
  ),
} satisfies Feature;
