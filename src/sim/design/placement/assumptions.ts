import { formatLength } from "../../base/units.ts";
import { counted, listed } from "../../base/words.ts";
import { Outlines } from "../../geo/outlines.ts";
import type { Plan } from "../../plan/plan.ts";
import { isAimed } from "./reach.ts";
import type { Brief } from "./task.ts";

const namesOf = (items: readonly { name: string }[]) => listed(items.map(({ name }) => name));

/** What a search takes for granted, and what applying it does besides adding gateways. `given` is the plan before. */
export function assumptionsOf({ options, site, basis, nodes }: Omit<Brief, "notes">, given: Plan): string[] {
  const { plan } = site;
  const { mastM, moisture } = options;
  const noGoAreas = new Outlines(plan.noGoAreas);
  const barred = plan.sites.filter((marked) => noGoAreas.at(marked));
  const tooLow = plan.sites.filter(
    (marked) => (marked.mastM ?? Infinity) < (mastM ?? 0) && !noGoAreas.at(marked),
  );
  const kept = new Set(plan.gateways.map(({ name }) => name));
  const removed = given.gateways.filter(({ name }) => !kept.has(name));
  const height = (heightM: number | null) => formatLength(heightM, "height", options.units);
  return [
    basis === "area" &&
      `The plan has no nodes, so the fields were sampled at ${counted(nodes.length, "point")}, each with a new node clear of the tillage. Traffic was not simulated.`,
    plan.fields.length === 0 &&
      options.sites !== "marked" &&
      "The plan has no fields, so gateways may stand anywhere around the nodes. Add the fields to keep gateways on their edges.",
    options.sites === "marked" &&
      plan.sites.length === 0 &&
      "The plan has no marked sites. Mark some, or allow the fields' edges.",
    barred.length > 0 && `Not used, being in a no-go area: ${namesOf(barred)}.`,
    tooLow.length > 0 &&
      `A mast of ${height(mastM)} would exceed ${listed(tooLow.map((marked) => `${marked.name} (${height(marked.mastM)})`))}. A marked site is tried at its own height.`,
    site.terrain.length === 0 &&
      "The plan has no terrain, so the ground is taken as level. Hills can block these links.",
    moisture !== given.settings.moisture &&
      `The plan is set to ${given.settings.moisture} soil. Applying these gateways sets it to ${moisture}.`,
    moisture !== "wet" && `These gateways suit ${moisture} soil. Nodes may fail when it is wetter.`,
    removed.length > 0 && `Applying this removes ${namesOf(removed)}.`,
    !options.keepExisting && kept.size > 0 && `Kept, being installed: ${namesOf(plan.gateways)}.`,
    options.gatewaysPerNode > 1 &&
      plan.nodes.some(isAimed) &&
      "An antenna can aim at only one gateway, so horizontal antennas without a bearing are counted as vertical.",
  ].filter((note) => note !== false);
}
