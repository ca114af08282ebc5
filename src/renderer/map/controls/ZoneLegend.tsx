import { useMemo } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { SiteSoils } from "../../../sim/link/site-soils.ts";
import { setPreference } from "../../state/preferences.ts";
import { usePlan } from "../../state/project.ts";
import { Checkbox } from "../../ui/index.ts";
import { soilTints, useShowZones } from "../layers/zones.ts";
import { MapLegend, MapReadout } from "../MapSlots.tsx";
import { useCursor } from "../map-state.ts";

const MAX_SOILS_LISTED = 10;

export function ZoneLegend({ count, tinted }: { count: number; tinted: boolean }) {
  const { zones, soils } = usePlan();
  const used = new Set(zones.map(({ soil }) => soil));
  const tints = [...soilTints(soils)].filter(([name]) => used.has(name));
  const title = (
    <Checkbox
      label={`Soil zones (${formatNumber(count)})`}
      checked={useShowZones()}
      onChange={(on) => setPreference("showZones", on)}
    />
  );
  return (
    <MapLegend title={title}>
      {tinted && tints.length <= MAX_SOILS_LISTED && (
        <ul className="map-node-classes" aria-label="Soils on the map">
          {tints.map(([name, fill]) => (
            <li key={name} title={name}>
              <svg viewBox="0 0 1 1" aria-hidden>
                <rect width={1} height={1} style={{ fill }} />
              </svg>
              <span className="grow truncate">{name}</span>
            </li>
          ))}
        </ul>
      )}
    </MapLegend>
  );
}

/** Names the soil under the pointer. Zones are too long and winding to carry labels. */
export function SoilReadout() {
  const plan = usePlan();
  const site = useMemo(() => new SiteSoils(plan), [plan]);
  const cursor = useCursor();
  const soil = cursor && site.nameAt(cursor);
  return soil && <MapReadout label="Soil">{shortened(soil, 40)}</MapReadout>;
}
