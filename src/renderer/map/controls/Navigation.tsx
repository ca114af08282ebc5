import { LocateFixed, Minus, Plus, Scan } from "lucide-react";
import { usePlan } from "../../state/project.ts";
import { IconButton } from "../../ui/index.ts";
import { useLeafletMap } from "../context.ts";
import { planBounds } from "../items.ts";
import { fitBounds } from "../map-state.ts";
import { GoTo } from "./GoTo.tsx";

export function Navigation() {
  const map = useLeafletMap();
  const plan = usePlan();
  const showAll = () => {
    const bounds = planBounds(plan);
    if (bounds) fitBounds(bounds);
    else map.fitWorld();
  };
  return (
    <div className="map-card map-navigation" role="group" aria-label="Map view">
      <GoTo trigger={(props) => <IconButton {...props} label="Go to coordinates" icon={LocateFixed} />} />
      <IconButton label="Show the whole plan" icon={Scan} onClick={showAll} />
      <IconButton label="Zoom in" icon={Plus} repeats onClick={() => map.zoomIn()} />
      <IconButton label="Zoom out" icon={Minus} repeats onClick={() => map.zoomOut()} />
    </div>
  );
}
