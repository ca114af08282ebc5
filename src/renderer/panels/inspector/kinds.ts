import {
  Ban,
  BatteryMedium,
  CircleDot,
  Cpu,
  LandPlot,
  Layers,
  MapPin,
  Pentagon,
  RadioTower,
  Shuffle,
  Trees,
  type LucideIcon,
} from "lucide-react";
import { LISTS } from "../../../sim/plan/plan.ts";
import type { SelectionKind } from "../../state/selection.ts";

export const KIND_ICONS: Record<SelectionKind, LucideIcon> = {
  fields: Pentagon,
  soils: Layers,
  zones: LandPlot,
  gateways: RadioTower,
  nodes: CircleDot,
  obstacles: Trees,
  sites: MapPin,
  noGoAreas: Ban,
  scatter: Shuffle,
  devices: Cpu,
  gatewayModels: RadioTower,
  batteries: BatteryMedium,
};

export const nounOf = (kind: SelectionKind) => (kind === "scatter" ? "scatter" : LISTS[kind].noun);

export const pluralOf = (kind: SelectionKind) => (kind === "batteries" ? kind : `${nounOf(kind)}s`);

export const titleOf = (kind: SelectionKind, name: string) =>
  kind === "scatter" ? `Scatter ${Number(name) + 1}` : name;
