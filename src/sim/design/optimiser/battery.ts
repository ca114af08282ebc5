import { linkBudget } from "../../link/budget.ts";
import { DER_THRESHOLD } from "../../link/status.ts";
import { batteryYears, currentDraw } from "../../lorawan/energy.ts";
import { batteriesOf, devicesOf, presetNamed } from "../../lorawan/presets.ts";
import { uplinkAirtimeS } from "../../network/fleet.ts";
import type { NodeSetup, Plan } from "../../plan/plan.ts";

/**
 * Finds the slowest rate at which a node's battery lasts the plan's target: its own setting if all of its rates
 * do, and null if none does. A confirmed node is taken to repeat as many frames as a reliable link may lose.
 */
export function affordableRateFinder(plan: Plan): (node: NodeSetup) => NodeSetup["sf"] | null {
  const { settings } = plan;
  const [devices, batteries] = [devicesOf(plan), batteriesOf(plan)];
  return (node) => {
    const { sfs, highestSf, txDbm } = linkBudget(settings, node);
    const battery = presetNamed(batteries, node.battery);
    const slowest = sfs.findLast((sf) => {
      const use = {
        intervalS: node.intervalS,
        sf,
        txDbm,
        airtimeS: uplinkAirtimeS(settings, node, sf),
        uplinks: node.confirmed ? 1 / DER_THRESHOLD : 1,
        acksInRx1: Number(node.confirmed),
        acksInRx2: 0,
      };
      const draw = currentDraw(settings, use, presetNamed(devices, node.device), battery);
      return batteryYears(battery, draw) >= settings.targetLifeYears;
    });
    return slowest === highestSf ? node.sf : ((slowest as NodeSetup["sf"] | undefined) ?? null);
  };
}
