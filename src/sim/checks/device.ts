import { MOUNTING_BY_FORM } from "../lorawan/presets.ts";
import { MOUNTING_LABELS, mountingValues } from "../plan/mounting.ts";
import type { Device, NodeSetup, Settings } from "../plan/plan.ts";
import type { NodeFault } from "./region.ts";

/** Uses of a device that its maker does not provide for. */
export function deviceFaults({ region }: Settings, setup: NodeSetup, device?: Device): NodeFault[] {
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
  return faults;
}
