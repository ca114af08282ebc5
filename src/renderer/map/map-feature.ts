/**
 * How a feature takes part in the map. Its components and hooks work inside `<MapView>`;
 * `pickPoint`, `fitBounds`, `startMapTool` and `chooseNodeColouring` work from anywhere.
 */
export {
  chooseNodeColouring,
  useChosenColouring,
  useNodeColouring,
  type NodeColouring,
} from "./colouring.ts";
export { useLeafletLayer, useLeafletMap } from "./context.ts";
export { GridImage } from "./GridImage.tsx";
export { fitBounds, leafletBounds, pickPoint, useCursor } from "./map-state.ts";
export { MapAttribution, MapControl, MapLegend, MapReadout } from "./MapSlots.tsx";
export { PANES } from "./panes.ts";
export { MAP_SHORTCUTS, startMapTool } from "./tools/tools.ts";
