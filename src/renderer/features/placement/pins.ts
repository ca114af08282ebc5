import { divIcon, layerGroup, marker, type Layer, type Map as LeafletMap } from "leaflet";
import { formatLength, type UnitSystem } from "../../../sim/base/units.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { createLabelSpace } from "../../../sim/display/labels.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";

const PIN_PX = 16;
const NODE_RADIUS_PX = 7;
const LABEL = { letterPx: 7, paddingPx: 10, heightPx: 18 };

/** The new gateways' pins. Each has its label where that covers none of `symbols` as the map stands, or has none. */
export function pinsOf(
  map: LeafletMap,
  { gateways }: Placement,
  symbols: readonly LatLon[],
  { units, opacity }: { units: UnitSystem; opacity: number },
): Layer {
  const pixelOf = ({ lat, lon }: LatLon) => map.latLngToContainerPoint([lat, lon]);
  const space = createLabelSpace({ width: map.getSize().x, height: map.getSize().y });
  for (const symbol of symbols) space.reserve(pixelOf(symbol), NODE_RADIUS_PX);
  for (const gateway of gateways) space.reserve(pixelOf(gateway), PIN_PX / 2);
  return layerGroup(
    gateways.map((gateway) => {
      const text = `${gateway.name} · ${formatLength(gateway.mastM, "height", units)}`;
      const widthPx = LABEL.letterPx * text.length + LABEL.paddingPx;
      const pin = pixelOf(gateway);
      const centre = space.place(pin, widthPx, LABEL.heightPx, { besidePx: PIN_PX / 2, whole: true });
      const label = Object.assign(document.createElement("span"), { textContent: text, hidden: !centre });
      if (centre) label.style.margin = `${centre.y - pin.y}px 0 0 ${centre.x - pin.x}px`;
      const icon = divIcon({ html: label, className: "placement-pin", iconSize: [PIN_PX, PIN_PX] });
      return marker([gateway.lat, gateway.lon], { icon, interactive: false, keyboard: false, opacity });
    }),
  );
}
