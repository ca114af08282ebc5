import { MOUNTING_BY_FORM } from "../lorawan/presets.ts";
import { mountingValues } from "../plan/mounting.ts";
import type { Device, Gateway, GatewayModel, NodeSetup, Settings } from "../plan/plan.ts";
import { maxNodeTxDbm } from "./budget.ts";

/** The values that picking a device gives a node. What its maker does not state stays as the node has it. */
export function deviceValues(settings: Settings, device: Device): Partial<NodeSetup> {
  const { name, form, regions, payloadBytes, intervalS, battery } = device;
  const eirpDbm = regions?.[settings.region] ?? null;
  return {
    device: name,
    ...(form !== null && mountingValues(MOUNTING_BY_FORM[form])),
    // The figure is radiated power, so the antenna's gain is already in it.
    ...(eirpDbm !== null && { txDbm: Math.min(eirpDbm, maxNodeTxDbm(settings, 0)), gainDbi: 0 }),
    ...(payloadBytes !== null && { payloadBytes }),
    ...(intervalS !== null && { intervalS }),
    ...(battery !== null && { battery }),
  };
}

/** The values that picking a model gives a gateway. */
export function gatewayModelValues({ name, gainDbi }: GatewayModel): Partial<Gateway> {
  return { model: name, ...(gainDbi !== null && { gainDbi }) };
}
