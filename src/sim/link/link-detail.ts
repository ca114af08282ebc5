import { InputError } from "../base/errors.ts";
import type { Moisture } from "../plan/plan.ts";
import { MOISTURES } from "../plan/schema/values.ts";
import type { Site } from "../plan/site.ts";
import type { BudgetTerm } from "./budget.ts";
import { createLinkEngine } from "./engine.ts";
import type { LinkLoss, LossTerm } from "./link-types.ts";
import { nodeLinks } from "./node-links.ts";
import { pathSection, type PathSection } from "./path-section.ts";

export interface LinkDetail extends LinkLoss {
  node: string;
  gateway: string;
  /** Each gateway's margin at the node's spreading factor, the best first. */
  gateways: { name: string; marginDb: number }[];
  sf: number;
  /** The direction with less margin. The downlink counts only for a confirmed node. */
  direction: "uplink" | "downlink";
  /** Signed, in the order that the signal meets them. They add up to `marginDb`. */
  terms: (Omit<BudgetTerm, "key"> & Omit<LossTerm, "lossDb">)[];
  marginDb: number;
  /** The margin at `slowestSf`, the slowest rate that the node may use. */
  headroomDb: number;
  slowestSf: number;
  byMoisture: Record<Moisture, { marginDb: number; headroomDb: number; sf: number }>;
  soil: string;
  section: PathSection;
}

/** A node's link to the named gateway, or else to its best. Null if the plan has no gateway. */
export function linkDetail(site: Site, nodeName: string, gatewayName?: string | null): LinkDetail | null {
  const { plan } = site;
  const { settings, gateways } = plan;
  const node = plan.nodes.find(({ name }) => name === nodeName);
  if (!node) throw new InputError(`There is no node named "${nodeName}".`);
  const engine = createLinkEngine(site);
  const { budget, losses, best } = nodeLinks(engine, settings, node, gateways);
  if (!best) return null;
  const named = gateways.findIndex(({ name }) => name === gatewayName);
  const index = named < 0 ? best.gateway : named;
  const gateway = gateways[index];
  const loss = losses[index];
  const link = budget.link([gateway], [loss])!;

  const direction = link.marginDb < link.uplinkMarginDb ? "downlink" : "uplink";
  const path = engine
    .terms(node, gateways, index)
    .map(({ lossDb, ...term }) => ({ ...term, db: 0 - lossDb, unit: "dB" as const }));
  if (direction === "downlink") path.reverse();
  const inSoil = (moisture: Moisture) => {
    const changed = { ...site, plan: { ...plan, settings: { ...settings, moisture } } };
    const { marginDb, headroomDb, sf } = budget.link(
      [gateway],
      [createLinkEngine(changed).losses(node, gateways)[index]],
    )!;
    return [moisture, { marginDb, headroomDb, sf }];
  };
  return {
    ...loss,
    node: node.name,
    gateway: gateway.name,
    gateways: gateways
      .map((each, i) => ({
        name: each.name,
        marginDb: budget.maxLossDb(each, best.sf) - losses[i].pathLossDb,
      }))
      .sort((a, b) => b.marginDb - a.marginDb),
    sf: link.sf,
    direction,
    terms: budget
      .terms(gateway, loss.pathLossDb)
      [direction].flatMap((term): LinkDetail["terms"] => (term.key === "pathLoss" ? path : [term])),
    marginDb: link.marginDb,
    headroomDb: link.headroomDb,
    slowestSf: budget.highestSf,
    byMoisture: Object.fromEntries(MOISTURES.map(inSoil)),
    soil: engine.soilAt(node).name,
    section: pathSection(site, node, gateway, loss.distanceM),
  };
}
