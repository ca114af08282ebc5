import { linkBudget } from "../link/budget.ts";
import { MOUNTING_BY_FORM } from "../lorawan/presets.ts";
import { MOUNTING_LABELS, mountingValues } from "../plan/mounting.ts";
import type { Device, NodeSetup, Settings } from "../plan/plan.ts";
import type { NodeFault } from "./region.ts";

/** Uses of a device that its maker does not provide for. */
export function deviceFaults(settings: Settings, setup: NodeSetup, device?: Device): NodeFault[] {
  const { region } = settings;
  const faults: NodeFault[] = [];
  if (device?.form && device.form !== "buried" && !setup.antennaHeightM) {
    const mounting = MOUNTING_BY_FORM[device.form];
    const label = MOUNTING_LABELS[mounting].toLowerCase();
    faults.push({
      code: "deviceBuried",
      severity: "warning",
      text: `the ${device.name} is not made to be buried. Its radio belongs ${label}.`,
      fixes: [{ label: `Mount it ${label}`, values: mountingValues(mounting) }],
    });
  }
  if (device?.regions && !(region in device.regions))
    faults.push({
      code: "deviceRegion",
      severity: "warning",
      text: `the ${device.name} is not listed for ${region}. Ask its maker, or choose another device.`,
      fixes: [],
    });
  const statedDbm = device?.regions?.[region] ?? Infinity;
  // A better antenna is the user's to fit, so only the radio's own power is held to the maker's figure.
  if (device?.regions && linkBudget(settings, setup).txDbm + Math.min(0, setup.gainDbi) > statedDbm + 1e-9)
    faults.push({
      code: "devicePower",
      severity: "warning",
      text: `the ${device.name} sends ${statedDbm} dBm at most in ${region}, but is simulated with more.`,
      fixes: [{ label: `Send at ${statedDbm} dBm`, values: { txDbm: statedDbm } }],
    });
  return faults;
}
