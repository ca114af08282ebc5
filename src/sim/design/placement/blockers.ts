import { formatNumber } from "../../base/units.ts";
import { counted, listed } from "../../base/words.ts";
import type { Blocker } from "./result.ts";
import type { Shortfall } from "./shortfalls.ts";

/** One blocker for each cause. `areaPoints` is the number of sample points when an area is covered. */
export function blockersOf(
  shortfalls: readonly Shortfall[],
  context: {
    areaPoints: number | null;
    insideAllowed: boolean;
    gatewaysPerNode: number;
    targetLifeYears: number;
  },
): Blocker[] {
  const { areaPoints, insideAllowed, gatewaysPerNode, targetLifeYears } = context;
  const who = (group: readonly Shortfall[]) =>
    areaPoints === null
      ? `${counted(group.length, "node")} (${listed(group.map(({ name }) => name))})`
      : `${formatNumber((100 * group.length) / areaPoints, 1)}% of the area`;

  const cureFor = (group: readonly Shortfall[]) => {
    const inside = group.filter((shortfall) => shortfall.reachableFromInside);
    const otherwise = "try a taller mast, a shallower depth or a raised antenna";
    if (insideAllowed) return `To reach further, ${otherwise}.`;
    if (inside.length === 0) return `Sites inside the fields would not help: ${otherwise}.`;
    if (inside.length === group.length) return "Sites inside the fields would.";
    return `Sites inside the fields would reach ${who(inside)}; for the rest, ${otherwise}.`;
  };
  const messages: Record<Blocker["code"], (group: Shortfall[]) => string> = {
    noSite: (group) =>
      `${gatewaysPerNode === 1 ? "No allowed site reaches" : "No two allowed sites reach"} ${who(group)}. ${cureFor(group)}`,
    terrainGap: (group) =>
      `The terrain has gaps on the way to ${who(group)}, so the signal there is not sure. Import terrain that covers the whole site.`,
    congestion: (group) =>
      `The air is too busy for ${who(group)}: the signal is strong enough, but too many readings are lost. Report less often, or ask for fewer acknowledgements.`,
    fading: (group) =>
      `Fading takes too many readings from ${who(group)}. Raise the required margin, so that nodes keep more signal in hand.`,
    noReadings: (group) =>
      `The simulated time is too short to hold a reading from ${who(group)}. Simulate a longer time.`,
    battery: (group) =>
      `The battery of ${who(group)} would not last the target of ${counted(targetLifeYears, "year")}. Choose a larger battery, report less often, or lower the target.`,
    outOfTime: (group) =>
      `The time limit ended before a link was confirmed for ${who(group)}. Allow more time.`,
    moreGateways: (group) => `It would take more gateways, or taller masts, to reach ${who(group)}.`,
  };
  return (Object.keys(messages) as Blocker["code"][]).flatMap((code) => {
    const group = shortfalls.filter((shortfall) => shortfall.code === code);
    const nodes = areaPoints === null ? group.map(({ name }) => name) : [];
    return group.length > 0 ? [{ code, message: messages[code](group), nodes }] : [];
  });
}
