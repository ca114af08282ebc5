import type { InspectorSection } from "../../feature.ts";
import { SoilEditor } from "../soil/SoilEditor.tsx";
import { FieldNodes, FieldSettings, NoGoSettings, ObstacleSettings, ZoneSettings } from "./area-sections.tsx";
import { DesignContents, SensorContents, SiteContents } from "./Contents.tsx";
import {
  GatewayAdvanced,
  GatewayHardware,
  GatewayNodes,
  GatewaySettings,
  SiteSettings,
} from "./gateway-sections.tsx";
import {
  NewNodeSettings,
  NodeAdvanced,
  NodePosition,
  NodeSettings,
  ScatterAdvanced,
  ScatterSettings,
} from "./node-sections.tsx";
import { NodeOutcome } from "./NodeOutcome.tsx";
import { PlanAdvanced } from "./plan-advanced.tsx";
import { MarginSettings, RegionSettings } from "./plan-sections.tsx";

export const BUILT_IN_SECTIONS: InspectorSection[] = [
  { id: "site-contents", kind: "site", order: 10, Component: SiteContents },
  { id: "region", kind: "site", order: 30, Component: RegionSettings },
  { id: "new-nodes", kind: "sensors", order: 10, Component: NewNodeSettings },
  { id: "sensor-contents", kind: "sensors", order: 30, Component: SensorContents },
  { id: "design-contents", kind: "design", order: 10, Component: DesignContents },
  { id: "margin", kind: "design", order: 30, Component: MarginSettings },
  { id: "plan-advanced", kind: "design", order: 100, Component: PlanAdvanced },
  { id: "zone-settings", kind: "zones", order: 30, Component: ZoneSettings },
  { id: "node-outcome", kind: "nodes", order: 10, Component: NodeOutcome },
  // Above the advice, which comes and goes as the depth is changed and would move the field being typed in.
  { id: "node-settings", kind: "nodes", order: 15, Component: NodeSettings },
  { id: "node-position", kind: "nodes", order: 90, Component: NodePosition },
  { id: "node-advanced", kind: "nodes", order: 100, Component: NodeAdvanced },
  { id: "gateway-settings", kind: "gateways", order: 30, Component: GatewaySettings },
  { id: "gateway-hardware", kind: "gateways", order: 32, Component: GatewayHardware },
  { id: "gateway-nodes", kind: "gateways", order: 35, Component: GatewayNodes },
  { id: "gateway-advanced", kind: "gateways", order: 100, Component: GatewayAdvanced },
  { id: "field-settings", kind: "fields", order: 30, Component: FieldSettings },
  { id: "field-nodes", kind: "fields", order: 35, Component: FieldNodes },
  { id: "soil-editor", kind: "soils", order: 30, Component: SoilEditor },
  { id: "obstacle-settings", kind: "obstacles", order: 30, Component: ObstacleSettings },
  { id: "site-settings", kind: "sites", order: 30, Component: SiteSettings },
  { id: "no-go-settings", kind: "noGoAreas", order: 30, Component: NoGoSettings },
  { id: "scatter-settings", kind: "scatter", order: 15, Component: ScatterSettings },
  { id: "scatter-advanced", kind: "scatter", order: 100, Component: ScatterAdvanced },
];
