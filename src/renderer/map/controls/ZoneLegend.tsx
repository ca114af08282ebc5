import { useMemo } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import { setPreference } from "../../state/preferences.ts";
import { usePlan } from "../../state/project.ts";
import { Checkbox } from "../../ui/index.ts";
import { useShowZones } from "../layers/zones.ts";
import { MapLegend, MapReadout } from "../MapSlots.tsx";
import { useCursor } from "../map-state.ts";

export function ZoneLegend({ count }: { count: number }) {
  const title = (
    <Checkbox
      label={`Soil zones (${formatNumber(count)})`}
      checked={useShowZones()}
      onChange={(on) => setPreference("showZones", on)}
    />
  );
  return <MapLegend title={title} />;
}

/** Names the soil under the pointer. Zones are too long and winding to carry labels. */
export function SoilReadout() {
  const plan = usePlan();
  const site = useMemo(() => new SiteSoils(plan), [plan]);
  const cursor = useCursor();
  const soil = cursor && site.nameAt(cursor);
  return soil && <MapReadout label="Soil">{shortened(soil, 40)}</MapReadout>;
}
