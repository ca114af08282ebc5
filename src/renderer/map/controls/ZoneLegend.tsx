import { formatNumber } from "../../../sim/base/units.ts";
import { setPreference } from "../../state/preferences.ts";
import { Checkbox } from "../../ui/index.ts";
import { useShowZones } from "../layers/zones.ts";
import { MapLegend } from "../MapSlots.tsx";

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
